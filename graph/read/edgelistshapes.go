package read

import (
	"errors"
	"slices"
	"strings"
)

// Some notations split into cells as an edge list does, though the first two are not the ends.

var (
	// joinedEnds matches a->b, a-b, a:b and (a, b).
	joinedEnds = lazily(`^([^-:]+[-:–—→][^-:]+|.+(--|->|=>).+|\(.+,.+\)|\[.+,.+\]):?$`)
	// relations holds SIF's usual kinds of interaction.
	relations = []string{"to", "pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
)

func isArrow(cell string) bool { return cell != "" && strings.Trim(cell, "-=<>–—→←↔") == "" }

// checkShape refuses such notations, unless --ends has settled the matter.
func (e *edgeList) checkShape(rows []row) error {
	if e.draft.options.hasEnds() {
		return nil
	}
	most := func(test func(cells []string) bool) bool {
		passed, all := 0, 0
		for _, r := range rows {
			if len(r.cells) > 1 {
				if all++; test(r.cells) {
					passed++
				}
			}
		}
		return 2*passed > all
	}
	const (
		rewrite  = `write each edge as "a,b" or "a,b,5", or pass --ends 1,2 if the names are as meant`
		relation = "column 2 could be a relation between columns 1 and 3; if so, pass --ends 1,3 and " + hopsCure + "; if it names nodes, pass --ends 1,2"
	)
	var doubt string
	switch {
	case most(splitsBrackets):
		doubt = "the rows are in brackets, which would become part of the names; " + rewrite
	case most(func(cells []string) bool {
		return len(cells) == 2 && looksNumeric(cells[1]) && joinedEnds().MatchString(cells[0])
	}):
		doubt = "column 1 seems to hold both ends of an edge, and column 2 its weight; " + rewrite
	case most(hasColon):
		doubt = "a colon follows a name, as in an adjacency list, which is not supported; " + rewrite
	case most(func(cells []string) bool { return len(cells) > 2 && isArrow(cells[1]) }):
		doubt = relation
	case !most(isWordBetweenIDs):
	case most(func(cells []string) bool { return slices.Contains(relations, strings.ToLower(cells[1])) }):
		doubt = relation
	default:
		e.draft.warn("took columns 1 and 2 as the ends, but " + relation)
	}
	if doubt == "" {
		return nil
	}
	return lineError{e.first.line, errors.New(doubt)}
}

func isWordBetweenIDs(cells []string) bool {
	return len(cells) > 2 && isWhole(cells[0]) && isText(cells[1]) && isWhole(cells[2])
}

// splitsBrackets is true of "(0" and "1)".
func splitsBrackets(cells []string) bool {
	closes := func(cell string) bool { return strings.ContainsAny(cell, ")]}") }
	return strings.IndexAny(cells[0], "([{") == 0 && !closes(cells[0]) && slices.ContainsFunc(cells[1:], closes)
}

// hasColon is true of "A: B", "A: B, C" and "A B: 5", but not of an IPv6 prefix.
func hasColon(cells []string) bool {
	ends := func(cell string) bool { return strings.HasSuffix(cell, ":") && !strings.HasSuffix(cell, "::") }
	return ends(cells[0]) != ends(cells[1]) || strings.Contains(cells[0], ": ") != strings.Contains(cells[1], ": ")
}
