package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func parseMatrix(text string, d *draft) error {
	l := surveyLayout(text)
	if m := findMatrix(text, l); m != nil {
		return m.read(d)
	}
	return whyNoMatrix(text, l)
}

func whyNoMatrix(text string, l *layout) error {
	rows := 0
	for number, line := range contentLines(text) {
		cells, err := l.allCells(line, number)
		if err != nil {
			return err
		}
		if rows++; rows == 1 {
			continue
		}
		if at := slices.IndexFunc(cells[1:], isNoEntry); at >= 0 {
			return lineError{number, fmt.Errorf("%.40q is not a number; write a weight, or 0 for no link", cells[1+at])}
		}
		if len(cells) < l.width || len(withoutEmptyEnd(cells)) > l.width {
			return lineError{number, fmt.Errorf("the row has %s, but most have %d; give every row an entry for each node", count(len(cells), "cell"), l.width)}
		}
	}
	return fmt.Errorf("%s of %s are not a square matrix; give each node a row and a column, and remove any others", count(rows, "row"), count(l.width, "cell"))
}

// overrules is true if what seemed the header of an edge list names the matrix's columns.
func (m *matrix) overrules(h header) bool {
	return h.commented && len(m.rows) > widestEdgeList || m.namedTwice && (m.corner == "" || h.source > 0) ||
		h.numbered != "" && len(m.columns) > 2 && h.resembles(m.columns[2])
}

// verdict weighs the matrix against the other reading of the same cells, as an edge list.
func (m *matrix) verdict(d *draft) (isMatrix bool, err error) {
	n := len(m.rows)
	if n > widestEdgeList || m.namedTwice && (n > 2 || isText(m.columns[0]) || m.delimiter != ' ') {
		return true, nil
	}
	hollow, symmetric, binary, wholeEnds := true, n > 2, true, true
	for i, entries := range m.smallEntries {
		hollow = hollow && isNoLink(entries[i])
		for j, entry := range entries {
			symmetric = symmetric && entry == m.smallEntries[j][i]
			binary = binary && (isNoLink(entry) || entry == "1")
			wholeEnds = wholeEnds && (j > 1 || isWhole(strings.TrimSuffix(wholeID(entry), ".0")))
		}
	}
	named := m.rowNames != nil || m.columns != nil
	switch likely := hollow || symmetric || binary; {
	case n == 1:
		return false, nil
	case likely && (n > 3 || !wholeEnds || m.columns != nil && m.rowNames != nil):
		return true, nil
	case likely, n > 3 && !named && d.options.Weight == "":
		return false, lineError{m.rows[0].number, errors.New("the numbers could be a matrix or a list of edges; pass --format matrix or --format edgelist")}
	case !named:
		d.warn("read the rows as edges; if they are a matrix, pass --format matrix")
	}
	return false, nil
}

// names returns the node of each row and of each column. With none given, nodes are numbered from 0.
func (m *matrix) names() (rows, columns []string, err error) {
	rows, columns = m.rowNames, m.columns
	// R turns "New York" into New.York, and 7 into X7.
	mangled := func(row, column string) bool { return fold(row) == fold(column) || "x"+fold(row) == fold(column) }
	switch {
	case rows == nil && columns == nil:
		for i := range m.rows {
			rows = append(rows, strconv.Itoa(i))
		}
		return rows, rows, nil
	case m.namedTwice:
		return rows, columns, nil
	case rows == nil:
		return columns, columns, nil
	case columns == nil || areSerial(columns) || slices.EqualFunc(rows, columns, mangled):
		return rows, rows, nil
	case areSerial(rows):
		return columns, columns, nil
	}
	for i, name := range rows {
		if !slices.Contains(columns, name) {
			return nil, nil, lineError{m.rows[i].number, fmt.Errorf("the row %.40q has no column of that name; name the rows and the columns alike", name)}
		}
	}
	return rows, columns, nil // a name is repeated, which declaring it will say
}

func (m *matrix) read(d *draft) error {
	d.format, d.decimalComma = matrixFormat, m.delimiter == ';'
	rows, columns, err := m.names()
	if err != nil {
		return err
	}
	for i, name := range rows {
		if _, err := d.declareNode(name, m.rows[i].number); err != nil {
			return err
		}
	}
	nodes := make([]int, len(columns))
	for j, name := range columns {
		nodes[j], _ = d.find(name)
	}
	values, _ := d.attribute(matrixValue, 1) // the first is within the limit
	d.prefer(values, formatsOwn)
	for i, line := range m.rows {
		entries, _ := m.allCells(line.text, line.number) // it was split before
		if m.rowNames != nil {
			entries = entries[1:]
		}
		for j, entry := range entries {
			if isNoLink(entry) {
				continue
			}
			link, err := d.join(i, nodes[j], line.number)
			if err != nil {
				return err
			}
			if strings.EqualFold(entry, "true") {
				entry = "1"
			}
			values.set(value{link, line.number, entry})
		}
	}
	return nil
}
