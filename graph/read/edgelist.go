package read

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// edgeList reads rows that have no header, or only one in a comment.
type edgeList struct {
	*layout
	draft    *draft
	ends     [2]int
	columns  []*attribute // nil at the two ends
	first    row
	record   record
	loneLine int // the first that names a single node
}

func parseEdgeList(text string, l *layout, comment header, d *draft) error {
	if l.width == 0 {
		if len(l.sample) == 0 && (comment.commented || d.options.Format == edgeListFormat) && !hasContent(text) {
			return nil
		}
		return errors.New("found no row with two nodes; write an edge as \"a,b,5\" or \"a b 5\", or name the file's format with --format")
	}
	if at := slices.IndexFunc(l.sample, isMarkup); at >= 0 && d.options.Format == "" {
		return lineError{l.sample[at].line, errors.New("this looks like GML, DOT, JSON or XML, but the file does not start as they do; remove what stands above the graph, or pass --format")}
	}
	start := l.skipTitle()
	e := edgeList{layout: l, draft: d, first: l.sample[start]}
	if e.startsWithHeader(l.sample[start+1:]) {
		return e.readUnderHeader(text)
	}
	d.format, d.decimalComma = edgeListFormat, l.delimiter == ';'
	if err := cmp.Or(e.checkShape(l.sample[start:]), e.nameColumns(comment)); err != nil {
		return err
	}
	previous := e.first.line
	for number, line := range contentLines(text) {
		r, err := l.split(line, number)
		if err == nil && number < e.first.line {
			if len(d.warnings) == 0 && !strings.HasPrefix(line, "sep=") {
				d.warn(fmt.Sprintf("skipped line %d, above the first edge on line %d", number, e.first.line))
			}
			continue
		}
		if err == nil && number > previous+1 && startsTable(r.cells) {
			err = lineError{number, errSecondTable}
		}
		if previous = number; err == nil {
			err = e.add(r)
		}
		if err != nil {
			return err
		}
	}
	return e.checkDoubts(text)
}

// isMarkup finds the brackets of another format, whose "key value" lines would otherwise pass for edges.
func isMarkup(r row) bool {
	return len(r.cells) > 0 && strings.HasPrefix(r.cells[0], "</") || slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && strings.Trim(cell, "[]{};,") == "" })
}

func hasContent(text string) bool {
	for range contentLines(text) {
		return true
	}
	return false
}

func (e *edgeList) nameColumns(comment header) (err error) {
	d := e.draft
	var byNumber bool
	e.ends, byNumber = endPositions(d.options.Ends)
	names := withoutEmptyEnd(comment.names)
	if len(names) == e.width && !byNumber {
		e.ends = [2]int{comment.source, comment.target}
	}
	if max(e.ends[0], e.ends[1]) >= e.width {
		return lineError{e.first.line, fmt.Errorf("the rows have %d columns; give --ends two numbers from 1 to %[1]d", e.width)}
	}
	e.columns = make([]*attribute, e.width)
	for i := range e.columns {
		name := numberedColumn + strconv.Itoa(i+1)
		if len(names) == e.width && d.options.Weight != strconv.Itoa(i+1) {
			name = names[i]
		}
		if i != e.ends[0] && i != e.ends[1] {
			if e.columns[i], err = d.attribute(name, e.first.line); err != nil {
				return err
			}
		}
	}
	if len(names) == e.width || d.options.Weight != "" || e.width == 2 {
		return nil
	}
	if e.width > 3 {
		return lineError{e.first.line, fmt.Errorf("the rows have %d columns and no header; pass --weight with a column's number, or %s, and --ends if the nodes are not in columns 1 and 2. For a matrix, --format matrix says what is amiss", e.width, hopsCure)}
	}
	third := 3 - e.ends[0] - e.ends[1]
	if !slices.ContainsFunc(e.sample, func(r row) bool { return len(r.cells) == 3 && looksNumeric(r.cells[third]) }) {
		return lineError{e.first.line, fmt.Errorf("column %d holds no numbers; pass %s, and --ends if the nodes are not in columns %d and %d", third+1, hopsCure, e.ends[0]+1, e.ends[1]+1)}
	}
	d.prefer(e.columns[third], formatsOwn)
	return nil
}

func (e *edgeList) add(r row) error {
	d := e.draft
	switch {
	case len(r.cells) == 1 && !strings.ContainsAny(r.cells[0], " \t,;|"):
		if e.loneLine == 0 {
			e.loneLine = r.line
		}
		_, err := d.node(r.cells[0], r.line)
		return err
	case len(r.cells) <= max(e.ends[0], e.ends[1]), len(r.cells) != e.width && !d.options.hasEnds():
		return lineError{r.line, fmt.Errorf("the row has %s, but most have %d, separated by %q; give each edge a row like the others, quote names that hold the separator, or pass --ends 1,2 to allow rows of any length",
			count(len(r.cells), "cell"), e.width, e.delimiter)}
	}
	link, err := d.addLink(wholeID(r.cells[e.ends[0]]), wholeID(r.cells[e.ends[1]]), r.line)
	if err != nil {
		return err
	}
	for i, cell := range r.cells[:min(len(r.cells), e.width)] {
		if e.columns[i] != nil {
			e.columns[i].set(value{link, r.line, cell})
		}
	}
	if r.attributes == "" {
		return nil
	}
	s := jsonScanner{cursor: cursor{r.attributes, r.line}}
	err = e.record.read(&s)
	for _, f := range e.record.fields {
		if err == nil {
			err = d.setAttribute(f.name, value{link, r.line, f.text})
		}
	}
	return err
}

// wholeID turns 7.0000000e+00, as NumPy and MATLAB save every number of an array, back into 7.
func wholeID(cell string) string {
	if len(cell) < len("1.000000e+00") || cell[1] != '.' || !strings.EqualFold(cell[len(cell)-4:len(cell)-2], "e+") {
		return cell
	}
	if number, err := strconv.ParseFloat(cell, 64); err == nil && number < 1<<53 && number == float64(int64(number)) {
		return strconv.FormatInt(int64(number), 10)
	}
	return cell
}
