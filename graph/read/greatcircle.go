package read

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/torpor/graph"
)

const earthRadiusKm = 6371

// globePoint is in radians, and NaN where unknown.
type globePoint struct{ latitude, longitude float64 }

func radians(v value, what string, limit float64) (float64, error) {
	if slices.Contains([]string{"", "none", "null", "na", "n/a"}, strings.ToLower(v.text)) {
		return math.NaN(), nil
	}
	degrees, err := parseCoordinate(v.text) // igraph writes NaN for a missing value
	if err != nil || math.Abs(degrees) > limit {
		return 0, lineError{v.line, fmt.Errorf("%s %.40q is not in degrees from -%g to %g; correct it, or pass %s", what, v.text, limit, limit, hopsCure)}
	}
	return degrees * math.Pi / 180, nil
}

// kmTo is the haversine formula.
func (p globePoint) kmTo(q globePoint) float64 {
	north, east := math.Sin((q.latitude-p.latitude)/2), math.Sin((q.longitude-p.longitude)/2)
	haversine := north*north + math.Cos(p.latitude)*math.Cos(q.latitude)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}

func (d *draft) globePoints() (points []globePoint, err error) {
	points = slices.Repeat([]globePoint{{math.NaN(), math.NaN()}}, len(d.nodes))
	for v, about := range d.details {
		if points[v].latitude, err = radians(about.latitude, "latitude", 90); err != nil {
			return nil, err
		}
		if points[v].longitude, err = radians(about.longitude, "longitude", 360); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// greatCircleWeights returns nil if no link has coordinates at both ends.
func (d *draft) greatCircleWeights() ([]graph.Decimal, error) {
	if !slices.ContainsFunc(d.details, func(about details) bool { return about.latitude.text+about.longitude.text != "" }) {
		return nil, nil
	}
	positions, err := d.globePoints()
	if err != nil {
		return nil, err
	}
	lengths := make([]float64, d.links.Len())
	var known []float64
	unknown := 0
	counted := map[[2]int]bool{} // so that parallel links do not move the median
	for i, l := range d.links.All() {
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
	if known[len(known)-1] == 0 {
		d.warn("every edge is shorter than 500 m, so all weigh 0 km; give the edges a length, or pass " + hopsCure)
	}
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
