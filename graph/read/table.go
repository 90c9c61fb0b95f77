package read

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Column is a column that [Table] looks for.
type Column struct {
	// Names are the headings that it may have, the usual one first, in lower case and without punctuation.
	Names []string
	// Numeric cells come back with a decimal point and no grouping.
	Numeric bool
}

// Row holds the cells of one line, in the order of the columns asked for. None is empty.
type Row struct {
	Line  int
	Cells []string
}

// Table reads some columns of a CSV file that is not a graph, such as one with a value for each node.
// It takes the encodings, separators, titles and comments that [File] takes.
func Table(path string, columns ...Column) (rows []Row, warnings []string, err error) {
	data, err := readBounded(path)
	if err == nil {
		rows, warnings, err = parseTable(data, columns)
	}
	if err != nil {
		return nil, nil, locate(path, err)
	}
	return rows, warnings, nil
}

func parseTable(data []byte, columns []Column) (rows []Row, warnings []string, err error) {
	text, warning, err := decode(data)
	if err != nil {
		return nil, nil, err
	}
	if warning != "" {
		warnings = append(warnings, warning)
	}
	h, positions, err := findColumns(text, columns)
	if err != nil {
		return nil, nil, err
	}
	err = h.eachRow(func(warning string) { warnings = append(warnings, warning) }, func(cells []string, line int) error {
		if len(rows) == maxNodes {
			return lineError{line, fmt.Errorf("the table is over the limit of %d rows", maxNodes)}
		}
		row := Row{Line: line}
		for i, at := range positions {
			if at >= len(cells) || cells[at] == "" {
				return lineError{line, fmt.Errorf("the row %.40q has no %s; fill it in, and separate cells with %q as the header does", cells[0], columns[i].Names[0], h.delimiter)}
			}
			row.Cells = append(row.Cells, cells[at])
		}
		rows = append(rows, row)
		return nil
	})
	for i, column := range columns {
		if column.Numeric && err == nil {
			var doubt string
			if doubt, err = plainNumbers(rows, i, h.delimiter == ';'); doubt != "" {
				warnings = append(warnings, doubt)
			}
		}
	}
	return rows, warnings, err
}

// findColumns skips any title, up to the first line that names all the columns.
func findColumns(text string, columns []Column) (header, []int, error) {
	lines := rowScanner{rest: text, line: 1}
	for lines.rest != "" && lines.line <= maxPreambleLines {
		number := lines.line
		line, _ := cutCommentMark(lines.peekLine())
		lines.skipLine()
		for h := range splitHeader(line) {
			h.line, h.body, h.quoted = number, lines.rest, strings.HasPrefix(line, `"`)
			if positions, err := h.positions(columns); err != nil || positions != nil && h.isNoProse(positions) {
				return h, positions, err
			}
		}
	}
	var usual []string
	for _, column := range columns {
		usual = append(usual, column.Names[0])
	}
	return header{}, nil, errors.New("found no header; the file needs a first line such as " + strings.Join(usual, ","))
}

// isNoProse tells a header set apart by spaces from a title that happens to use its words.
func (h header) isNoProse(positions []int) bool {
	return h.delimiter != ' ' || len(h.names) == len(positions)
}

// positions returns nil unless the header has every column.
func (h header) positions(columns []Column) ([]int, error) {
	folded := make([]string, len(h.names))
	for i, name := range h.names {
		folded[i] = fold(name)
	}
	var positions []int
	for _, column := range columns {
		best := slices.IndexFunc(column.Names, func(name string) bool { return slices.Contains(folded, name) })
		if best < 0 {
			return nil, nil
		}
		positions = append(positions, slices.Index(folded, column.Names[best]))
	}
	for _, at := range positions {
		if slices.Contains(folded[at+1:], folded[at]) {
			return nil, lineError{h.line, fmt.Errorf("two columns are called %q; rename one", h.names[at])}
		}
	}
	return positions, nil
}

func plainNumbers(rows []Row, column int, decimalComma bool) (doubt string, err error) {
	values := make([]value, len(rows))
	for i, row := range rows {
		values[i] = value{line: row.Line, text: strings.Replace(row.Cells[column], "\u2212", "-", 1)}
	}
	style := numberStyleOf(slices.All(values), decimalComma)
	for i, v := range values {
		if rows[i].Cells[column], err = style.plain(v.text); err != nil {
			return "", lineError{v.line, err}
		}
	}
	return style.doubt, nil
}
