package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/graph/internal/pile"
)

// checkDoubts looks, once the rows are read, for signs that they meant something else.
func (e *edgeList) checkDoubts(text string) error {
	d := e.draft
	if e.loneLine > 0 {
		d.warn(fmt.Sprintf("read line %d, and any other with a single cell, as a node", e.loneLine))
	}
	if slices.ContainsFunc(d.nodes, func(n node) bool { return isComment(n.name) }) && (isComment(text) || strings.Contains(text, "\n#") || strings.Contains(text, "\n%")) {
		d.warn("some names start like comments, and lines that start so were skipped; to read them as edges, quote the names")
	}
	for i, a := range e.columns {
		if a != nil && a.role == formatsOwn && areTimes(&a.values) {
			return lineError{e.first.line, fmt.Errorf("column %d could be a time; pass --weight %[1]d if it is the weight, or %s", i+1, hopsCure)}
		}
	}
	if d.options.Format == "" && e.width == 2 && e.mayBeLGL(text) {
		return errors.New("the comments name nodes, as in the LGL format, which is not supported; export it as GraphML, or pass --format edgelist if the rows are edges")
	}
	return e.checkFirstEdge()
}

// mayBeLGL is true if the file starts with a comment and all comments are one word, some of them a node.
func (e *edgeList) mayBeLGL(text string) (namesNode bool) {
	if !strings.HasPrefix(text, "# ") {
		return false
	}
	for line := range strings.Lines(text) {
		if word, commented := strings.CutPrefix(strings.TrimSpace(line), "# "); commented {
			if strings.ContainsAny(word, " \t") {
				return false
			}
			namesNode = namesNode || e.draft.has(word)
		}
	}
	return namesNode
}

// areTimes is true of years, of dates such as 20240131, and of Unix times from 1985 to 2100 in any usual unit.
func areTimes(values *pile.Pile[value]) bool {
	for _, span := range [][2]float64{{1900, 2100}, {19000101, 21001231}, {4.7e8, 4.1e9}, {4.7e11, 4.1e12}, {4.7e14, 4.1e15}, {4.7e17, 4.1e18}} {
		if !values.Any(0, func(v value) bool {
			number, err := strconv.ParseFloat(v.text, 64)
			return err != nil || number < span[0] || number > span[1] || number < 1e8 && !isWhole(v.text)
		}) {
			return values.Len() > 0
		}
	}
	return false
}
