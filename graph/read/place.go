package read

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/graph"
)

const earthRadiusKm = 6371

// place holds a node's coordinates as written. They are checked only if they decide the weights.
type place struct{ latitude, longitude, label value }

// set keeps a node attribute if it is a coordinate.
func (p *place) set(name string, v value) {
	switch fold(name) {
	case "label":
		p.label = v
	case "latitude", "lat":
		p.latitude = v
	case "longitude", "lon", "long", "lng":
		p.longitude = v
	}
}

func (d *draft) setPlace(node int, p place) {
	if p != (place{}) {
		d.places[node] = p
	}
}

func (d *draft) describeNode(builder *graph.Builder, i int) error {
	name, at := d.nodes[i].name, d.places[i]
	x, errX := strconv.ParseFloat(at.longitude.text, 64)
	y, errY := strconv.ParseFloat(at.latitude.text, 64)
	if errX == nil && errY == nil {
		_ = builder.SetPosition(name, graph.Position{X: x, Y: y, Geographic: true}) // a bad one matters only to weights
	}
	return builder.SetLabel(name, at.label.text)
}

// position is in radians, and NaN where unknown.
type position struct{ latitude, longitude float64 }

func radians(v value, what string, limit float64) (float64, error) {
	text := strings.Replace(strings.TrimSpace(v.text), ",", ".", 1)
	if slices.Contains([]string{"", "none", "null", "na", "n/a"}, strings.ToLower(text)) {
		return math.NaN(), nil
	}
	degrees, err := strconv.ParseFloat(text, 64) // igraph writes NaN for a missing value
	if err != nil || math.Abs(degrees) > limit {
		return 0, lineError{v.line, fmt.Errorf("%s %.40q is not in degrees from -%g to %g; correct it, or pass %s", what, v.text, limit, limit, hopsCure)}
	}
	return degrees * math.Pi / 180, nil
}

// kmTo is the haversine formula.
func (p position) kmTo(q position) float64 {
	north, east := math.Sin((q.latitude-p.latitude)/2), math.Sin((q.longitude-p.longitude)/2)
	haversine := north*north + math.Cos(p.latitude)*math.Cos(q.latitude)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}

func (d *draft) positions() (positions []position, err error) {
	positions = make([]position, len(d.nodes))
	for v := range positions {
		if positions[v].latitude, err = radians(d.places[v].latitude, "latitude", 90); err != nil {
			return nil, err
		}
		if positions[v].longitude, err = radians(d.places[v].longitude, "longitude", 360); err != nil {
			return nil, err
		}
	}
	return positions, nil
}

// greatCircleWeights returns nil if no link has coordinates at both ends.
func (d *draft) greatCircleWeights() ([]graph.Decimal, error) {
	if !slices.ContainsFunc(slices.Collect(maps.Values(d.places)), func(p place) bool { return p.latitude.text != "" }) {
		return nil, nil
	}
	positions, err := d.positions()
	if err != nil {
		return nil, err
	}
	lengths := make([]float64, len(d.links))
	var known []float64
	unknown := 0
	counted := map[[2]int]bool{} // so that parallel links do not move the median
	for i, l := range d.links {
		lengths[i] = math.Round(positions[l.from].kmTo(positions[l.to]))
		pair := [2]int{min(l.from, l.to), max(l.from, l.to)}
		switch {
		case l.from == l.to || counted[pair]:
		case math.IsNaN(lengths[i]):
			unknown++
		default:
			known = append(known, lengths[i])
		}
		counted[pair] = true
	}
	if len(known) == 0 {
		if unknown > 0 {
			d.warn("no edge has coordinates at both ends, so every edge counts 1")
		}
		return nil, nil
	}
	slices.Sort(known)
	median := math.Round((known[(len(known)-1)/2] + known[len(known)/2]) / 2)
	if unknown > 0 {
		d.warn(fmt.Sprintf("gave the median length, %g km, to %s with no coordinates at an end", median, count(unknown, "edge")))
	}
	weights := make([]graph.Decimal, len(lengths))
	for i, km := range lengths {
		if math.IsNaN(km) {
			km = median
		}
		weights[i] = graph.Decimal(km) * graph.One
	}
	return weights, nil
}
