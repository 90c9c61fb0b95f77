package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// marketParser reads Matrix Market: a banner, a line of sizes, and the entries.
type marketParser struct {
	*numbering
	banner      []string
	values      *attribute
	zeros       int
	row, column int // of the next entry of a dense matrix
	found       int
}

func (p *marketParser) is(word string) bool { return slices.Contains(p.banner, word) }

func (p *marketParser) oneTriangle() bool {
	return p.is("symmetric") || p.is("hermitian") || p.is("skew-symmetric")
}

func parseMatrixMarket(text string, d *draft) (err error) {
	var p marketParser
	if first, _, _ := strings.Cut(strings.TrimSpace(text[:min(len(text), sniffBytes)]), "\n"); isComment(first) {
		p.banner = strings.Fields(strings.ToLower(first))
	}
	if p.is("complex") && !d.countsHops() {
		return errors.New("a complex number is no weight; pass " + hopsCure)
	}
	// Some collections write values under the banner of a pattern, which says that they are no weights.
	if p.values, err = d.attribute(matrixValue, 1); err == nil && !p.is("pattern") {
		d.prefer(p.values, formatsOwn)
	}
	for line, words := range wordLines(text) {
		switch {
		case p.numbering == nil:
			err = p.start(d, words, line)
		case p.is("array"):
			err = p.denseEntries(words, line)
		default:
			err = p.entry(words, line)
		}
		if err != nil {
			return err
		}
	}
	if p.numbering == nil {
		return errNoSizes
	}
	if p.zeros > 0 && !d.countsHops() {
		d.warn(fmt.Sprintf("read %s as links of weight 0; remove them if they are no links", count(p.zeros, "stored zero")))
	}
	d.directed = !p.oneTriangle() && !p.is("array")
	if err := d.checkCount("value", p.entries, p.found, p.line); err != nil {
		return err
	}
	return p.finish()
}

var errNoSizes = errors.New("a Matrix Market file needs the line \"ROWS COLUMNS ENTRIES\" before its entries; add one, or pass --format edgelist")

func (p *marketParser) start(d *draft, words []string, line int) (err error) {
	if p.is("array") && len(words) == 2 {
		words = append(words, "0")
	}
	if len(words) != 3 {
		return lineError{line, errNoSizes}
	}
	if p.numbering, err = announce(d, words[0], words[2], line); err != nil {
		return err
	}
	if columns, err := strconv.Atoi(words[1]); err != nil || columns != p.nodes {
		return lineError{line, fmt.Errorf("the matrix has %d rows and %.40q columns; give a square one, or pass --format edgelist if this line is an edge", p.nodes, words[1])}
	}
	if p.is("array") {
		p.entries, p.column = p.nodes*p.nodes, 1
		if p.row = p.firstRow(); p.oneTriangle() {
			stored := p.nodes - p.row + 1
			p.entries = stored * (stored + 1) / 2
		}
	}
	return nil
}

func (p *marketParser) firstRow() int {
	switch {
	case p.is("skew-symmetric"):
		return p.column + 1
	case p.oneTriangle():
		return p.column
	}
	return 1
}

func (p *marketParser) entry(words []string, line int) error {
	if len(words) < 2 || len(words) > 3 && !p.is("complex") && p.values.role == formatsOwn {
		return lineError{line, errors.New("an entry has a row, a column and a value; correct this one, or pass " + hopsCure)}
	}
	p.found++
	link, err := p.addLink(words[0], words[1], line)
	if err != nil || len(words) == 2 {
		return err
	}
	text := withoutFortran(words[2])
	if isZero(text) && words[0] != words[1] && p.values.role != unrelated {
		p.zeros++
	}
	p.values.set(value{link, line, text})
	return nil
}

// denseEntries go down each column in turn. A zero is no link.
func (p *marketParser) denseEntries(words []string, line int) error {
	if p.is("complex") && len(words) == 2 {
		if isZero(words[0]) {
			words = words[1:]
		}
		words = words[:1]
	}
	for _, word := range words {
		if p.found++; p.found > p.entries {
			return lineError{line, fmt.Errorf("the matrix is full before this value; correct the sizes on line %d", p.line)}
		}
		if word = withoutFortran(word); !isNoLink(word) {
			link, err := p.addLink(strconv.Itoa(p.row), strconv.Itoa(p.column), line)
			if err != nil {
				return err
			}
			p.values.set(value{link, line, word})
		}
		if p.row++; p.row > p.nodes {
			p.column++
			p.row = p.firstRow()
		}
	}
	return nil
}

// withoutFortran turns 1.5D+02 into 1.5e+02.
func withoutFortran(number string) string {
	if at := strings.IndexAny(number, "dD"); at > 0 && looksNumeric(number[:at]) {
		return number[:at] + "e" + number[at+1:]
	}
	return number
}
