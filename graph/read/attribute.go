package read

import (
	"strings"
	"unicode"

	"example.com/torpor/graph/internal/pile"
)

// attribute is a column of a table, or a named property of edges.
type attribute struct {
	name      string
	role      role
	fallback  value            // for links with no value of their own
	values    pile.Pile[value] // kept only if the attribute may become the weight, or is a condition
	filled    bool             // some link has a value
	condition bool             // it gives a delay or a loss
	textual   bool             // some value is not a number, with or without a unit
	numeric   bool             // some value is a bare number
	measured  bool             // some value has a unit
	implied   bool             // the format has a place for it, which the file need not use
	assumed   bool             // the fallback is the format's, not the file's
}

type value struct {
	link, line int
	text       string
}

// role is an attribute's claim to be the weight. The highest wins.
type role int

const (
	unrelated   role = iota
	drawnOnLink      // a drawing's text, which counts if there are numbers among it
	lengthLike
	weightLike
	namedWeight
	formatsOwn // the format defines it as the weight
	requestedLoosely
	requested
)

// Where a format has no names for its numbers, they go by these.
const (
	numberedColumn = "column "
	matrixValue    = "matrix value"
)

const units = `(km|m|metres|meters|mi|miles|ms|us|s|sec|seconds|min|minutes)`

var (
	weightName = lazily(`^(e|edge|link)?(weights?|wt|w)` + units + `?$`)
	// Gephi and d3 call the weight "value".
	lengthName = lazily(`^(edge|link)?((dist|distance|length|len|cost|metric|delay|latency|rtt|time|traveltime|duration|etx|value)` + units + `?|km|miles)$`)
)

func roleOf(name, wanted string) role {
	switch {
	case wanted != "" && name == wanted:
		return requested
	case fold(wanted) != "" && (fold(name) == fold(wanted) || name == numberedColumn+wanted):
		return requestedLoosely
	case wanted != "":
		return unrelated
	case strings.EqualFold(name, "weight"):
		return namedWeight
	case weightName().MatchString(fold(name)):
		return weightLike
	case lengthName().MatchString(fold(name)):
		return lengthLike
	}
	return unrelated
}

// fold keeps a name's letters and digits, in lower case: "Length (km)" becomes "lengthkm".
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// attribute returns the link attribute of this name, adding it if it is new.
func (d *draft) attribute(name string, line int) (*attribute, error) {
	if a, ok := d.byName[name]; ok {
		return a, nil
	}
	if len(d.attributes) == maxAttributes {
		return nil, lineError{line, errTooManyAttributes}
	}
	a := &attribute{name: name, role: roleOf(name, d.options.Weight)}
	delay, loss := isCondition(name)
	a.condition, d.byName[name] = delay || loss, a
	d.attributes = append(d.attributes, a)
	return a, nil
}

func (d *draft) columns(names []string, line int) (columns []*attribute, err error) {
	columns = make([]*attribute, len(names))
	for i, name := range names {
		if columns[i], err = d.attribute(name, line); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// prefer raises an attribute's claim before it gets values, unless the user has chosen.
func (d *draft) prefer(a *attribute, claim role) {
	if a.implied = true; d.options.Weight == "" {
		a.role = max(a.role, claim)
	}
}

// setAttribute gives a link a value under this name.
func (d *draft) setAttribute(name string, v value) error {
	a, err := d.attribute(name, v.line)
	if err == nil {
		a.set(v)
	}
	return err
}

func (a *attribute) set(v value) {
	if v.text = strings.TrimSpace(v.text); v.text == "" {
		return
	}
	a.filled = true
	numeric := looksNumeric(v.text)
	measured := !numeric && !a.textual && hasUnit(v.text)
	a.numeric, a.measured, a.textual = a.numeric || numeric, a.measured || measured, a.textual || !numeric && !measured
	if a.role != unrelated || a.condition {
		a.values.Add(v)
	}
}
