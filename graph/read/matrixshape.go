package read

import (
	"slices"
	"strconv"
	"strings"
)

// matrix is a square block of entries at the end of a file, perhaps with names above it and to its left.
type matrix struct {
	*layout
	rows              []textLine
	rowNames, columns []string // nil if there are none
	corner            string
	smallEntries      [][]string // kept only if there are so few columns that it could be an edge list
	namedTwice        bool       // rows and columns have the same names
}

type textLine struct {
	number int
	text   string
}

// widestEdgeList is a source, a target, a weight and two more, such as a time.
const widestEdgeList = 5

// findMatrix returns nil unless the text has the shape of a matrix.
func findMatrix(text string, l *layout) *matrix {
	var lines []textLine
	widest := 0
	for _, r := range l.sample {
		widest = max(widest, len(r.cells))
	}
	for number, line := range contentLines(text) {
		// A triangle widens by one with each row.
		if lines = append(lines, textLine{number, line}); len(lines) > widest+maxTitleLines && (widest <= maxTitleLines || len(lines) > maxAttributes) {
			return nil
		}
	}
	if len(lines) == 0 {
		return nil
	}
	last, err := l.allCells(lines[len(lines)-1].text, 0)
	if err != nil {
		return nil
	}
	// Empty cells at the end of a row may be entries, or padding.
	filled := len(withoutEmptyEnd(last))
	for _, width := range slices.Compact([]int{len(last), max(len(last)-1, filled), filled}) {
		for _, named := range []int{1, 0} {
			if m := l.tryMatrix(lines, width-named, named); m != nil {
				return m
			}
		}
	}
	return nil
}

// tryMatrix tests whether the last n lines hold n entries each, after named (0 or 1) cells.
func (l *layout) tryMatrix(lines []textLine, n, named int) *matrix {
	if n < 1 || n > len(lines) || len(lines)-n > maxTitleLines {
		return nil
	}
	m := &matrix{layout: l, rows: lines[len(lines)-n:]}
	for i, line := range m.rows {
		cells, err := l.allCells(line.text, line.number)
		if err != nil || len(withoutEmptyEnd(cells)) > n+named || len(cells) < n+named && len(cells) != i+1+named || slices.ContainsFunc(cells[named:], isNoEntry) {
			return nil
		}
		if named == 1 {
			m.rowNames = append(m.rowNames, cells[0])
		}
		if n <= widestEdgeList {
			m.smallEntries = append(m.smallEntries, append(slices.Clone(cells[named:]), make([]string, n)...)[:n])
		}
	}
	above := lines[:len(lines)-n]
	if len(above) > 0 && m.takeHeader(above[len(above)-1]) {
		above = above[:len(above)-1]
	}
	if named == 1 && (slices.Contains(m.rowNames, "") || m.columns == nil && !slices.ContainsFunc(m.rowNames, isNoEntry) && (n <= widestEdgeList || !areSerial(m.rowNames))) {
		return nil
	}
	if slices.ContainsFunc(above, func(title textLine) bool { return l.isRow(title, n+named) }) {
		return nil
	}
	return m
}

// isRow tells one more row of the table, perhaps with a faulty cell, from a title.
func (l *layout) isRow(line textLine, width int) bool {
	cells, _ := l.allCells(line.text, line.number)
	cells = withoutEmptyEnd(cells)
	words := 0
	for _, cell := range cells {
		if isNoEntry(cell) {
			words++
		}
	}
	return len(cells) == width && width <= widestEdgeList+1 && (l.delimiter != ' ' || words < width || width == 2) || len(cells) > 2 && 2*words < len(cells)
}

func (m *matrix) takeHeader(line textLine) bool {
	cells, _ := m.allCells(line.text, line.number)
	names, corner := withoutEmptyEnd(cells), ""
	if m.rowNames != nil && len(names) == len(m.rows)+1 && !looksNumeric(names[0]) {
		corner, names = names[0], names[1:]
	}
	if len(names) != len(m.rows) || slices.Contains(names, "") {
		return false
	}
	m.namedTwice = slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(m.rowNames)))
	if m.namedTwice || areSerial(names) || !slices.ContainsFunc(names, looksNumeric) {
		m.columns, m.corner = slices.Clone(names), corner
	}
	return m.columns != nil
}

// areSerial is true of the names that tools give to what has none: 0, 1, 2 or V1, V2, V3.
func areSerial(names []string) bool {
	stem := strings.TrimRight(names[0], "01")
	first, err := strconv.Atoi(names[0][len(stem):])
	for i, name := range names {
		if name != stem+strconv.Itoa(first+i) {
			return false
		}
	}
	return err == nil && first <= 1 && containsFold([]string{"", "V", "X", "Var", "Column"}, stem)
}

// isNoLink is true of the ways to say that two nodes are not linked.
func isNoLink(entry string) bool {
	if looksNumeric(entry) {
		return isZero(entry)
	}
	return containsFold([]string{"", "-", ".", "inf", "+inf", "infinity", "∞", "nan", "na", "n/a", "#n/a", "none", "null", "false"}, entry)
}

func isNoEntry(cell string) bool {
	return !looksNumeric(cell) && !isNoLink(cell) && !strings.EqualFold(cell, "true") && !looksNumeric(without(cell, groupMarks+"\u2212"))
}
