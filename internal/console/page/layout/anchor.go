package layout

import (
	"math"
	"slices"

	"example.com/torpor/graph"
)

// project puts the known positions on a plane, with about one node to a unit square.
// It places none if too few are known, or if they all coincide.
func project(known []*graph.Position) (points []Point, placed []bool) {
	points, placed = make([]Point, len(known)), make([]bool, len(known))
	var ids []int
	var flat []Point
	geographic, largest := true, math.SmallestNonzeroFloat64
	for id, p := range known {
		if p != nil {
			ids, flat = append(ids, id), append(flat, Point{p.X, p.Y})
			geographic, largest = geographic && p.Geographic && math.Abs(p.Y) <= 90, max(largest, math.Abs(p.X), math.Abs(p.Y))
		}
	}
	if len(ids) == 0 || 2*len(ids) < len(known) {
		return points, placed
	}
	if geographic {
		flatten(flat)
	} else {
		for i, p := range flat {
			flat[i] = Point{p.X / largest, p.Y / largest} // so that no difference overflows
		}
	}
	b := around(flat)
	extent := max(b.width(), b.height())
	if extent < 1e-12 {
		return points, placed
	}
	scale := 1.5 * math.Sqrt(float64(len(known))) / extent
	for i, id := range ids {
		points[id], placed[id] = Point{(flat[i].X - b.low.X) * scale, (flat[i].Y - b.low.Y) * scale}, true
	}
	return points, placed
}

// flatten is the equirectangular projection, true at the middle latitude and cut along the emptiest meridian.
func flatten(places []Point) {
	longitudes := make([]float64, len(places))
	for i, p := range places {
		longitudes[i] = math.Mod(math.Mod(p.X, 360)+360, 360)
		places[i].X = longitudes[i]
	}
	slices.Sort(longitudes)
	west, widestGap := longitudes[0], longitudes[0]+360-longitudes[len(longitudes)-1]
	for i := 1; i < len(longitudes); i++ {
		if gap := longitudes[i] - longitudes[i-1]; gap > widestGap {
			west, widestGap = longitudes[i], gap
		}
	}
	b := around(places)
	squeeze := math.Cos((b.low.Y + b.high.Y) / 2 * math.Pi / 180)
	for i, p := range places {
		places[i].X = math.Mod(p.X-west+360, 360) * squeeze
	}
}

// anchor puts each node that a placed one can reach among its neighbours, and marks it. It returns all marked nodes.
func anchor(points []Point, placed []bool, neighbours [][]int) []int {
	const passes = 30
	var members []int
	for id, is := range placed {
		if is {
			members = append(members, id)
		}
	}
	fixed := len(members)
	for i := 0; i < len(members); i++ {
		for _, next := range neighbours[members[i]] {
			if !placed[next] {
				points[next], placed[next], members = points[members[i]], true, append(members, next)
			}
		}
	}
	for range passes {
		for _, id := range members[fixed:] {
			var sum Point
			for _, next := range neighbours[id] {
				sum = Point{sum.X + points[next].X, sum.Y + points[next].Y}
			}
			points[id] = Point{sum.X / float64(len(neighbours[id])), sum.Y / float64(len(neighbours[id]))}
		}
	}
	separate(points, members)
	return members
}

// separate fans out the nodes that share a spot, like the seeds of a sunflower. The first stays where it is.
func separate(points []Point, members []int) {
	const spot, spacing, goldenAngle = 0.01, 0.16, 2.399963229728653
	crowd := map[Point]int{}
	for _, id := range members {
		p := points[id]
		cell := Point{math.Round(p.X / spot), math.Round(p.Y / spot)}
		earlier := float64(crowd[cell])
		crowd[cell]++
		sin, cos := math.Sincos(earlier * goldenAngle)
		points[id] = Point{p.X + spacing*math.Sqrt(earlier)*cos, p.Y + spacing*math.Sqrt(earlier)*sin}
	}
}
