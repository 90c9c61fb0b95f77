package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/graph"
)

// details holds a node's label and coordinates as written. Bad coordinates are an error only if they decide the weights.
type details struct {
	label, name         string // the label is preferred
	latitude, longitude value
	x, y                string
}

// longestPair holds any two coordinates, written out in full.
const longestPair = 1000

// set keeps a node attribute if it is a label or a coordinate.
func (about *details) set(attribute string, v value) {
	if v.text = strings.TrimSpace(v.text); v.text == "" {
		return
	}
	switch fold(attribute) {
	case "label":
		about.label = v.text
	case "name":
		about.name = v.text
	case "hostname":
		about.name = cmp.Or(about.name, v.text)
	case "latitude", "lat":
		about.latitude = v
	case "longitude", "lon", "long", "lng":
		about.longitude = v
	case "x":
		about.x = v.text
	case "y":
		about.y = v.text
	case "pos", "position":
		// Graphviz writes "1,2!", Python "(1, 2)" and NumPy "[1. 2.]".
		numbers := strings.FieldsFunc(v.text[:min(len(v.text), longestPair)], func(r rune) bool { return strings.ContainsRune(" ,!()[]", r) })
		if len(numbers) >= 2 {
			about.x, about.y = numbers[0], numbers[1]
		}
	}
}

// flipped turns a screen's y, which grows downwards, into a map's.
func flipped(y string) string {
	if rest, negative := strings.CutPrefix(y, "-"); negative || y == "" {
		return rest
	}
	return "-" + y
}

func (d *draft) setDetails(node int, about details) {
	if about == (details{}) {
		return
	}
	if node >= len(d.details) {
		d.details = append(d.details, make([]details, node+1-len(d.details))...)
	}
	d.details[node] = about
}

func parseCoordinate(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(strings.Replace(text, "\u2212", "-", 1), ",", ".", 1), 64)
}

func (about details) position(geographic bool) (p graph.Position, known bool) {
	x, y := about.x, about.y
	if geographic {
		x, y = about.longitude.text, about.latitude.text
	}
	if x == "" || y == "" {
		return p, false
	}
	var errX, errY error
	p.X, errX = parseCoordinate(x)
	p.Y, errY = parseCoordinate(y)
	p.Geographic = geographic
	return p, errX == nil && errY == nil
}

// describeNodes gives all nodes the same kind of position, so that they fit one picture.
func (d *draft) describeNodes(builder *graph.Builder) error {
	geographic := slices.ContainsFunc(d.details, func(about details) bool {
		_, known := about.position(true)
		return known
	})
	// Writers that have no layout put every node at the origin.
	laidOut := slices.ContainsFunc(d.details, func(about details) bool {
		p, known := about.position(geographic)
		return known && (p.X != 0 || p.Y != 0)
	})
	for i, about := range d.details {
		name := d.nodes[i].name
		if p, known := about.position(geographic); known && laidOut {
			_ = builder.SetPosition(name, p) // a node with impossible coordinates stays unplaced
		}
		label := about.label
		if label == "" || label == name {
			label = about.name
		}
		if err := builder.SetLabel(name, label); err != nil {
			return err
		}
	}
	return nil
}
