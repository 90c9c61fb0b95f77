package graph

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Position is where a node lies. X grows to the right and Y upwards, in any unit.
type Position struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	// Geographic means that X is a longitude and Y a latitude, in degrees.
	Geographic bool `json:"geographic,omitempty"`
}

// detail is what people want to know about a node, and algorithms do not.
type detail struct {
	label    string
	position Position
	placed   bool
}

// Label returns what people call node id, or "" if it has only its name. Labels need not be unique.
func (g *Graph) Label(id int) string { return g.detail(id).label }

// Position returns where node id lies, if that is known.
func (g *Graph) Position(id int) (Position, bool) {
	d := g.detail(id)
	return d.position, d.placed
}

func (g *Graph) detail(id int) detail {
	if g.details == nil {
		return detail{}
	}
	return g.details[id]
}

// SetLabel adds a node if it is new, and labels it. The label is made fit to print: one line
// of at most [MaxNameBytes]. One that only repeats the name is dropped.
func (b *Builder) SetLabel(name, label string) error {
	if label = printable(label); label != "" && label == printable(name) {
		label = ""
	}
	return b.describe(name, func(d *detail) { d.label = label })
}

// SetPosition adds a node if it is new, and places it.
func (b *Builder) SetPosition(name string, p Position) error {
	switch {
	case !(math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64):
		return fmt.Errorf("node %q lies at %g, %g; give it finite coordinates", name, p.X, p.Y)
	case p.Geographic && (math.Abs(p.X) > 360 || math.Abs(p.Y) > 90):
		return fmt.Errorf("node %q has longitude %g and latitude %g; give them in degrees", name, p.X, p.Y)
	}
	return b.describe(name, func(d *detail) { d.position, d.placed = p, true })
}

// CopyNode adds node id of another graph, with its label and position but without its edges.
func (b *Builder) CopyNode(g *Graph, id int) error {
	return b.describe(g.Name(id), func(d *detail) { *d = g.detail(id) })
}

func (b *Builder) describe(name string, change func(*detail)) error {
	i, err := b.node(name)
	if err != nil {
		return err
	}
	var d detail
	if i < len(b.details) {
		d = b.details[i]
	}
	if change(&d); d != (detail{}) && i >= len(b.details) {
		b.details = append(b.details, make([]detail, i+1-len(b.details))...)
	}
	if i < len(b.details) {
		b.details[i] = d
	}
	return nil
}

// attachDetails takes the id of each node, in the order in which they were added.
func (g *Graph) attachDetails(details []detail, ids []int32) {
	if len(details) == 0 {
		return
	}
	g.details = make([]detail, g.N())
	for i, d := range details {
		if g.details[ids[i]] = d; d.label != "" {
			g.byLabel = append(g.byLabel, int(ids[i]))
		}
	}
	slices.SortFunc(g.byLabel, func(a, b int) int {
		if order := strings.Compare(g.Label(a), g.Label(b)); order != 0 {
			return order
		}
		return a - b
	})
}

// printable also drops the marks that would reverse the text after a label.
func printable(label string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(label, "\uFFFD"), func(r rune) bool {
		return r == ' ' || isControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
	})
	label = strings.Join(words, " ")
	return strings.Clone(strings.TrimSpace(strings.ToValidUTF8(label[:min(len(label), MaxNameBytes)], "")))
}
