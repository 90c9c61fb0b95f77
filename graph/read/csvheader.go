package read

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

const maxPreambleLines = 1000

// header is the row that names a table's columns.
type header struct {
	names          []string
	source, target int
	line           int
	delimiter      byte
	body           string
	preamble       string
	numbered       string // "station", if the ends are station1 and station2
}

// endNames are the folded names of a link's two ends, the likeliest first.
var endNames = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"from", "to"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"origin", "destination"}, {"origin", "dest"}, {"tail", "head"}, {"start", "end"}, {"u", "v"},
}

// endAffixes turn "source" into "source_id", "Source Node" and so on.
var endAffixes = [][2]string{{"", ""}, {"", "id"}, {"", "nodeid"}, {"", "node"}, {"node", ""}, {"id", ""}, {"", "name"}}

// endNouns name the ends with 1 and 2, or A and B.
var endNouns = []string{"node", "nodeid", "vertex", "id", "end", "endpoint", "station", "site", "city", "router", "switch", "host", "device"}

// findHeader skips any title and comments. A header that is itself a comment, as NumPy
// writes it, counts only if there is no other; so does one set apart by spaces.
func findHeader(text string) (header, error) {
	var fallback *header
	lines := rowScanner{rest: text, line: 1}
	sawContent := false
	for lines.rest != "" && lines.line <= maxPreambleLines {
		number, line, preamble := lines.line, lines.peekLine(), text[:len(text)-len(lines.rest)]
		lines.skipLine()
		line, commented := cutCommentMark(line)
		h, ok := parseHeader(line)
		h.line, h.preamble, h.body = number, preamble, lines.rest
		switch {
		case ok && !commented && h.delimiter != ' ' && (fallback == nil || h.numbered == ""):
			return h, nil
		case ok && !sawContent:
			fallback = &h
		}
		sawContent = sawContent || !commented && strings.TrimSpace(line) != ""
	}
	if fallback != nil {
		return *fallback, nil
	}
	return header{}, errNoHeader
}

var errNoHeader = errors.New("found no header that names the two ends of an edge; an edge list needs a first line such as " +
	"source,target,weight with the separator of its rows. Matrices are not supported; GraphML and GML are")

func cutCommentMark(line string) (rest string, commented bool) {
	trimmed := strings.TrimSpace(line)
	for _, mark := range []string{"#", "%", "//"} {
		if rest, commented = strings.CutPrefix(trimmed, mark); commented {
			// "#,source,target" is a header whose first column numbers the rows.
			if strings.IndexAny(rest, ",;|\t") == 0 {
				return line, false
			}
			return rest, true
		}
	}
	return line, false
}

// splitHeader yields a line's names under each delimiter that it holds.
func splitHeader(line string) iter.Seq[header] {
	return func(yield func(header) bool) {
		for _, delimiter := range []byte(",;\t| ") {
			if len(line) > sniffBytes || strings.IndexByte(line, delimiter) < 0 {
				continue
			}
			scanner := rowScanner{rest: line, delimiter: delimiter}
			if delimiter == ' ' {
				scanner.rest = strings.TrimSpace(line)
			}
			if names, err := scanner.next(); err == nil && !yield(header{names: names, delimiter: delimiter}) {
				return
			}
		}
	}
}

func parseHeader(line string) (header, bool) {
	for h := range splitHeader(line) {
		// Prose may hold "from" and "to" as well.
		if h.findEnds() && (h.delimiter != ' ' || h.source == 0 && h.target == 1) {
			return h, true
		}
	}
	return header{}, false
}

func (h *header) findEnds() bool {
	folded := make([]string, len(h.names))
	for i, name := range h.names {
		folded[i] = fold(name)
	}
	// "source,target,5" is an edge of a flow network, but "source,target,weight,2024" is a header.
	if slices.ContainsFunc(h.names[:min(len(h.names), 3)], looksNumeric) {
		return false
	}
	found := func(source, target string) bool {
		if h.source = slices.Index(folded, source); h.source < 0 {
			return false
		}
		h.target = slices.Index(folded, target)
		return h.target >= 0
	}
	for _, ends := range endNames {
		for _, affix := range endAffixes {
			if found(affix[0]+ends[0]+affix[1], affix[0]+ends[1]+affix[1]) {
				return true
			}
		}
	}
	for _, noun := range endNouns {
		if found(noun+"1", noun+"2") || found(noun+"a", noun+"b") {
			h.numbered = noun
			return true
		}
	}
	return false
}

// rowAbove returns the number of a line above the header that has the shape of a row, or 0.
func (h header) rowAbove() int {
	for i, line := range strings.Split(h.preamble, "\n") {
		scanner := rowScanner{rest: line, delimiter: h.delimiter}
		cells, err := scanner.next()
		if _, commented := cutCommentMark(line); !commented && err == nil && filledCells(cells) >= filledCells(h.names) {
			return i + 1
		}
	}
	return 0
}

// check refuses a header that leaves the ends in doubt, given the nodes named under it.
func (h header) check(nodes []node) error {
	for i, name := range h.names {
		if i != h.source && i != h.target && (fold(name) == fold(h.names[h.source]) || fold(name) == fold(h.names[h.target])) {
			return lineError{h.line, fmt.Errorf("two columns are called %q; rename one", name)}
		}
	}
	// With nodes such as router3 or u, the line "router1,router2" or "u,v" may be an edge.
	looksLikeHeader := func(n node) bool {
		if h.numbered != "" {
			number, ok := strings.CutPrefix(fold(n.name), h.numbered)
			return ok && (len(number) == 1 || looksNumeric(number))
		}
		return n.name == h.names[h.source] || n.name == h.names[h.target]
	}
	hasWeight := slices.ContainsFunc(h.names, func(name string) bool { return roleOf(name, "") != unrelated })
	doubtful := h.numbered != "" || fold(h.names[h.source]) == "u" || fold(h.names[h.source]) == "start"
	if doubtful && !hasWeight && slices.ContainsFunc(nodes, looksLikeHeader) {
		return lineError{h.line, errors.New("this line could be the header or an edge; start the file with the header source,target")}
	}
	return nil
}
