package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// parseTabular reads whatever is only rows and columns: a table under a header, a bare edge list, or a matrix.
func parseTabular(text string, d *draft) error {
	h, found := findHeader(text, d.options.Ends)
	l := surveyLayout(text)
	if !d.options.hasEnds() && d.options.Format != edgeListFormat {
		m := findMatrix(text, l)
		if m != nil && (!found || m.overrules(h)) {
			if isMatrix, err := m.verdict(d); err != nil {
				return err
			} else if isMatrix {
				return m.read(d)
			}
		}
	}
	if _, byNumber := endPositions(d.options.Ends); !found && d.options.hasEnds() && !byNumber {
		return fmt.Errorf("found no header with the columns %q and %q; check --ends against %s, or give numbers from 1",
			d.options.Ends[0], d.options.Ends[1], quoteSome(l.firstCells()))
	}
	switch {
	case !found:
		return parseEdgeList(text, l, header{}, d)
	case h.commented:
		return parseEdgeList(text, l, h, d)
	}
	if err := parseCSV(h, d); err != nil || d.options.Format == csvFormat || d.options.hasEnds() {
		return err
	}
	// Sorting a file moves its header among the rows; and in a network of words, "from,to" is an edge.
	edgeAbove := h.rowAbove(func(cells []string) bool {
		return slices.ContainsFunc([]int{h.source, h.target}, func(end int) bool { return end < len(cells) && (d.has(cells[end]) || cells[end] == h.names[h.source]) })
	})
	switch mayBeEdge := h.mayBeEdge(d); {
	case edgeAbove > 0 && !mayBeEdge:
		return lineError{h.line, fmt.Errorf("this looks like the header, but line %d above it looks like an edge; move the header to the top, "+
			"or pass --format csv to skip what is above it, or --format edgelist if it is an edge", edgeAbove)}
	case !mayBeEdge:
		return nil
	case d.options.Format == "" && h.delimiter != ' ' && edgeAbove == 0:
		return lineError{h.line, errors.New("this line could be the header or an edge; pass --format csv for a header, or --format edgelist for an edge")}
	}
	*d = *newDraft(d.options)
	if d.options.Format == "" {
		d.warn(fmt.Sprintf("read line %d as an edge; if it is the header, pass --format csv", h.line))
		d.options.Format = edgeListFormat
	}
	return parseEdgeList(text, l, header{}, d)
}

// endPositions returns the columns, from 0, if --ends gives numbers.
func endPositions(ends [2]string) (positions [2]int, ok bool) {
	for i, end := range ends {
		number, err := strconv.Atoi(end)
		if err != nil || number < 1 {
			return [2]int{0, 1}, false
		}
		positions[i] = number - 1
	}
	return positions, true
}

// mayBeEdge tells, from the nodes read under it, whether a header such as "router1,router2" or "u,v" may be no header.
func (h header) mayBeEdge(d *draft) bool {
	first := fold(h.names[h.source])
	doubtful := h.numbered != "" || first == "u" || first == "start" || d.options.Format == edgeListFormat
	if !doubtful || slices.ContainsFunc(h.names, isWeightName) {
		return false
	}
	return slices.ContainsFunc(d.nodes, func(n node) bool { return h.resembles(n.name) }) || h.rowAbove(anyRow) > 0 && d.options.Format == edgeListFormat
}

func isWeightName(name string) bool { return roleOf(name, "") != unrelated }
