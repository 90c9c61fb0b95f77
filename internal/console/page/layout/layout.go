// Package layout decides where to draw each node. The same input always gives the same picture.
package layout

import (
	"cmp"
	"math"
	"slices"

	"example.com/torpor/graph"
)

// Point is a place in a picture. Y grows upwards.
type Point struct{ X, Y float64 }

// Place returns a point for each node. It keeps to the known positions, of which any may be nil,
// if at least half the nodes have one and they do not all coincide. It returns how many it used.
func Place(known []*graph.Position, edges [][2]int) (points []Point, used int) {
	neighbours := make([][]int, len(known))
	for _, ends := range edges {
		neighbours[ends[0]] = append(neighbours[ends[0]], ends[1])
		neighbours[ends[1]] = append(neighbours[ends[1]], ends[0])
	}
	points, placed := project(known)
	var pieces [][]int
	if used = count(placed); used > 0 {
		pieces = append(pieces, anchor(points, placed, neighbours))
	}
	for _, members := range components(neighbours, placed) {
		share := float64(len(members)) / float64(len(known))
		for i, point := range arrange(restrict(neighbours, members), share) {
			points[members[i]] = point
		}
		pieces = append(pieces, members)
	}
	pack(points, pieces)
	return points, used
}

func count(marks []bool) (marked int) {
	for _, mark := range marks {
		if mark {
			marked++
		}
	}
	return marked
}

// components lists the members of each component that has no marked node, in increasing order.
func components(neighbours [][]int, marked []bool) [][]int {
	var all [][]int
	seen := slices.Clone(marked)
	for first := range neighbours {
		if seen[first] {
			continue
		}
		seen[first] = true
		members := []int{first}
		for i := 0; i < len(members); i++ {
			for _, next := range neighbours[members[i]] {
				if !seen[next] {
					seen[next], members = true, append(members, next)
				}
			}
		}
		slices.Sort(members)
		all = append(all, members)
	}
	return all
}

// restrict numbers a component's nodes from 0.
func restrict(neighbours [][]int, members []int) [][]int {
	local := make([][]int, len(members))
	for i, member := range members {
		for _, next := range neighbours[member] {
			j, _ := slices.BinarySearch(members, next)
			local[i] = append(local[i], j)
		}
	}
	return local
}

// box is the rectangle around some points.
type box struct{ low, high Point }

func (b box) width() float64  { return b.high.X - b.low.X }
func (b box) height() float64 { return b.high.Y - b.low.Y }

func around(points []Point) box {
	b := box{points[0], points[0]}
	for _, p := range points {
		b.low, b.high = Point{min(b.low.X, p.X), min(b.low.Y, p.Y)}, Point{max(b.high.X, p.X), max(b.high.Y, p.Y)}
	}
	return b
}

func pick(points []Point, members []int) []Point {
	picked := make([]Point, len(members))
	for i, member := range members {
		picked[i] = points[member]
	}
	return picked
}

// pack moves the pieces onto shelves, tallest first, in a rectangle wider than high. An edge is about 1 long.
func pack(points []Point, pieces [][]int) {
	const gap, aspect = 2, 1.6
	type crate struct {
		members []int
		box
	}
	var crates []crate
	var area, shelfWidth float64
	for _, members := range pieces {
		c := crate{members, around(pick(points, members))}
		crates, area, shelfWidth = append(crates, c), area+(c.width()+gap)*(c.height()+gap), max(shelfWidth, c.width())
	}
	shelfWidth = max(shelfWidth, math.Sqrt(area*aspect))
	slices.SortStableFunc(crates, func(a, b crate) int { return cmp.Compare(b.height(), a.height()) })
	var left, top, shelfHeight float64
	for _, c := range crates {
		if left > 0 && left+c.width() > shelfWidth {
			left, top, shelfHeight = 0, top-shelfHeight-gap, 0
		}
		for _, member := range c.members {
			points[member] = Point{points[member].X - c.low.X + left, points[member].Y - c.high.Y + top}
		}
		left, shelfHeight = left+c.width()+gap, max(shelfHeight, c.height())
	}
}
