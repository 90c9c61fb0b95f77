package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/internal/textfile"
)

// table reads the rows under a header into a draft.
type table struct {
	header
	draft   *draft
	columns []*attribute // nil at the two ends
}

func parseCSV(h header, d *draft) (err error) {
	d.format = csvFormat
	if err := h.settleEnds(d); err != nil {
		return err
	}
	if line := h.rowAbove(anyRow); line > 0 {
		d.warn(fmt.Sprintf("skipped line %d, above the header on line %d; if it is an edge, put a header first", line, h.line))
	}
	d.decimalComma = h.delimiter == ';'
	t := table{header: h, draft: d, columns: make([]*attribute, len(h.names))}
	for i, name := range h.names {
		if i != h.source && i != h.target {
			if number := strconv.Itoa(i + 1); d.options.Weight == number && !slices.Contains(h.names, number) {
				name = numberedColumn + number
			}
			if t.columns[i], err = d.attribute(name, h.line); err != nil {
				return err
			}
		}
	}
	return h.eachRow(d.warn, t.addRow)
}

// eachRow passes on the rows under a header, but for comments, rulers, footers, empty rows and repeats of the header.
func (h header) eachRow(warn func(string), add func(cells []string, line int) error) error {
	rows := rowScanner{rest: h.body, line: h.line + 1, delimiter: h.delimiter}
	warned, numbered, afterGap := false, h.quoted, false
	for rows.rest != "" {
		line := rows.line
		if rest, marked := strings.CutPrefix(strings.TrimLeft(rows.peekLine(), " "), "#"); marked {
			// A row such as "#go,#rust,3" names nodes.
			if strings.IndexByte(rest, h.delimiter) < 0 || rest[0] == ' ' || rest[0] == '#' {
				rows.skipLine()
				continue
			}
			if !warned {
				warn(fmt.Sprintf("line %d starts with # but was read as a row; put a space after the # to make it a comment", line))
				warned = true
			}
		}
		if text := rows.peekLine(); isFurniture(text) || isComment(text) && strings.IndexByte(text, h.delimiter) < 0 {
			rows.skipLine()
			continue
		}
		numbered = numbered && strings.HasPrefix(rows.rest, `"`)
		cells, err := rows.next()
		// R's write.table starts each row with its number, in quotes, and gives that column no heading.
		if numbered = numbered && len(cells) == len(h.names)+1 && isWhole(cells[0]) && cells[len(h.names)] != ""; numbered {
			cells = cells[1:]
		}
		switch {
		case err != nil:
		case filledCells(cells) == 0, h.repeatsHeader(cells):
		case afterGap && startsTable(cells):
			err = lineError{line, errSecondTable}
		case h.overflows(cells):
			err = lineError{line, fmt.Errorf("the row has more cells than the header has names; quote any cell that holds %q, and write decimals with a point", h.delimiter)}
		default:
			for i, cell := range cells {
				cells[i] = textfile.Undefuse(cell)
			}
			err = add(cells, line)
		}
		if err != nil {
			return err
		}
		afterGap = filledCells(cells) == 0
	}
	return nil
}

func (t table) addRow(cells []string, line int) error {
	switch {
	case len(cells) <= max(t.source, t.target):
		return lineError{line, fmt.Errorf("the row %.40q lacks an end; separate cells with %q as the header does, and start a comment with \"# \"", cells[0], t.delimiter)}
	case cells[t.source] != "" && cells[t.target] == "":
		if t.hasWeight(cells) {
			return lineError{line, errors.New("the row has a weight but no target; add the target, or clear the weight to get a node with no edges")}
		}
		_, err := t.draft.node(cells[t.source], line)
		return err
	}
	link, err := t.draft.addLink(cells[t.source], cells[t.target], line)
	if err != nil {
		return err
	}
	for i, cell := range cells[:min(len(cells), len(t.columns))] {
		if t.columns[i] == nil {
			continue
		}
		t.columns[i].set(value{link, line, cell})
		// Gephi marks direction in a Type column.
		t.draft.directed = t.draft.directed || strings.EqualFold(cell, "directed")
	}
	return nil
}

// repeatsHeader is true where files were joined end to end.
func (h header) repeatsHeader(cells []string) bool {
	return slices.EqualFunc(cells, h.names, func(cell, name string) bool { return strings.TrimPrefix(cell, "\uFEFF") == name })
}

// overflows finds cells past the header's last name, the sign of a delimiter that was not quoted.
func (h header) overflows(cells []string) bool {
	named := min(len(h.names), len(cells))
	for named > 0 && h.names[named-1] == "" {
		named--
	}
	return filledCells(cells[named:]) > 0
}

func (t table) hasWeight(cells []string) bool {
	for i, cell := range cells[:min(len(cells), len(t.columns))] {
		if t.columns[i] != nil && t.columns[i].role != unrelated && cell != "" {
			return true
		}
	}
	return false
}
