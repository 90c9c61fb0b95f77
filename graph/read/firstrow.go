package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// What stands at the top of a file with no known header may be a title, a header in
// other words, a count of nodes and edges, or simply the first edge.

const maxTitleLines = 20

// skipTitle returns the index in the sample of the first row that is no title.
func (l *layout) skipTitle() int {
	first := slices.IndexFunc(l.sample, func(r row) bool { return len(r.cells) == l.width })
	for first > 0 && l.isFaultyEdge(l.sample[first-1].cells, l.sample[first:]) {
		first--
	}
	return first
}

// isFaultyEdge tells a row of the wrong width, which reading will refuse, from a title or a line of counts.
func (l *layout) isFaultyEdge(cells []string, below []row) bool {
	switch {
	case len(cells) < 2:
		return false
	case isCounts(cells) && (len(cells) == 2 || len(cells) == 3 && cells[0] == cells[1]) && countsRows(cells[len(cells)-1], len(below)):
		return false
	}
	known := func(name string) bool { return namedIn(below, name) }
	// A name with spaces widens the row, and the other end stays first, or last before the numbers.
	if target := len(cells) - l.width + 1; target > 1 && !slices.ContainsFunc(cells[target+1:], isText) &&
		slices.ContainsFunc([]string{cells[0], cells[target]}, func(end string) bool { return isText(end) && known(end) }) {
		return true
	}
	if slices.ContainsFunc(cells[2:], isText) {
		return len(cells) < maxTitleLines && known(cells[1]) && slices.ContainsFunc(cells[2:], known)
	}
	return known(cells[0]) || known(cells[1]) && isText(cells[0]) == isText(cells[1])
}

func isCounts(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isWhole(cell) })
}

// countsRows allows for a sample that holds only the first rows.
func countsRows(cell string, sampled int) bool {
	number, _ := strconv.Atoi(cell)
	return number == sampled || number > sampled && sampled > maxPreambleLines-maxTitleLines
}

func namedIn(rows []row, name string) bool {
	return slices.ContainsFunc(rows, func(r row) bool { return slices.Contains(r.cells[:min(len(r.cells), 2)], name) })
}

// startsWithHeader looks for words that stand over columns of numbers.
func (e *edgeList) startsWithHeader(below []row) bool {
	cells := e.first.cells
	overNumbers := func(column int) bool {
		numbers := 0
		for _, r := range below {
			if column < len(r.cells) && r.cells[column] != "" {
				if !looksNumeric(r.cells[column]) {
					return false
				}
				numbers++
			}
		}
		return numbers > 0 && !looksNumeric(cells[column])
	}
	if len(cells) != e.width {
		return false
	}
	fresh := !namedIn(below, cells[0]) && !namedIn(below, cells[1])
	for column := 0; column < len(cells) && len(cells) > 2; column++ {
		if isWeightName(cells[column]) && (column >= 2 || fresh) && (overNumbers(column) || len(below) == 0) && !slices.ContainsFunc(cells[:3], looksNumeric) {
			return true
		}
		if column >= 2 && fresh && overNumbers(column) && !isNoLink(cells[column]) {
			return true
		}
	}
	switch e.draft.options.Format {
	case edgeListFormat:
		return false
	case csvFormat:
		if fresh && len(below) > 0 && !slices.ContainsFunc(cells, looksNumeric) {
			return true
		}
	}
	return fresh && overNumbers(0) && overNumbers(1) || cells[0] == "" && len(below) > 0 && slices.Index(below[0].cells, "") != 0 && !e.draft.options.hasEnds() && slices.ContainsFunc(cells[1:], isText)
}

// readUnderHeader takes as the ends the columns that --ends numbers, or the only two that are not named like a weight.
func (e *edgeList) readUnderHeader(text string) error {
	h := header{names: e.first.cells, line: e.first.line, delimiter: e.delimiter, body: afterLine(text, e.first.line)}
	if _, byNumber := endPositions(e.draft.options.Ends); !byNumber {
		var others []int
		for i, name := range h.names {
			if name != "" && !isWeightName(name) {
				others = append(others, i)
			}
		}
		if len(others) > 2 && h.names[0] == "" && e.namesRows(h.names[1:]) {
			return whyNoMatrix(text, e.layout)
		}
		if len(others) != 2 {
			return lineError{h.line, fmt.Errorf("cannot tell which of %s are the two ends of an edge; name them with --ends A,B, or put # before this line if it is a title", quoteSome(h.names))}
		}
		h.source, h.target = others[0], others[1]
		e.draft.warn(fmt.Sprintf("took line %d as the header, and %.40q and %.40q as the ends; if that is wrong, pass --ends A,B", h.line, h.names[h.source], h.names[h.target]))
	}
	return parseCSV(h, e.draft)
}

// namesRows is true of the header of a matrix, even a faulty one.
func (l *layout) namesRows(names []string) bool {
	matched := 0
	for _, r := range l.sample {
		if len(r.cells) > 0 && slices.Contains(names, r.cells[0]) {
			matched++
		}
	}
	return 2*matched > min(len(names), len(l.sample))
}

// checkFirstEdge refuses a first row that stands apart from the rest of the graph.
func (e *edgeList) checkFirstEdge() error {
	d, cells := e.draft, e.first.cells
	if d.options.Format == edgeListFormat || d.links.Len() < 2 {
		return nil
	}
	if e.width == 2 && e.countsTheRest() {
		return lineError{e.first.line, errors.New("this line could count the nodes and edges, or be an edge; put # before it, or pass --format edgelist for an edge")}
	}
	first := d.links.At(0)
	apart := !d.links.Any(1, func(l link) bool { return min(l.from, l.to) <= max(first.from, first.to) })
	// A data frame with no names for its columns numbers them.
	numbersColumns := cells[0] == "0" && cells[1] == "1" && isText(d.nodes[len(d.nodes)-1].name)
	switch {
	case apart && !numbersColumns && countsFromZero(cells) && e.first.attributes == "":
		d.warn(fmt.Sprintf("read line %d as an edge, but no other row names its nodes; if it numbers the columns, as pandas does, put # before it", e.first.line))
	case !apart || slices.ContainsFunc(cells, looksNumeric) && !numbersColumns || e.first.attributes != "":
	case len(d.nodes) < 2*d.links.Len():
		return lineError{e.first.line, errors.New("this line could be a header or an edge, and no other row names its nodes; " +
			"put # before a header or name its columns with --ends A,B, or pass --format edgelist for an edge")}
	default:
		d.warn(fmt.Sprintf("read line %d as an edge; if it is a header, name its columns with --ends A,B", e.first.line))
	}
	return nil
}

func countsFromZero(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

func (e *edgeList) countsTheRest() bool {
	d, cells := e.draft, e.first.cells
	nodes, err := strconv.Atoi(cells[0])
	return err == nil && cells[1] == strconv.Itoa(d.links.Len()-1) && !d.links.Any(1, func(l link) bool {
		from, errFrom := strconv.Atoi(d.nodes[l.from].name)
		to, errTo := strconv.Atoi(d.nodes[l.to].name)
		return errFrom != nil || errTo != nil || max(from, to) > nodes
	})
}
