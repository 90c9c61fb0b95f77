package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The work of a layout, over all components. Up to about 800 nodes that is a spring for every pair.
const (
	springBudget = 640_000
	maxPivots    = 32
	epochs       = 30
)

// spring pulls one node to a distance from another. Stiffness falls with the square of the distance.
type spring struct {
	node, other       int32
	length, stiffness float32
}

// arrange draws a connected graph so that distances in the picture follow those in hops.
// It may spend the given share of the budget.
//
// It starts from pivot MDS, and lowers the stress by stochastic gradient descent. Beyond its nearest nodes,
// each node feels only the pivots, which stand for the rest.
func arrange(neighbours [][]int, share float64) []Point {
	n := len(neighbours)
	if n <= 2 {
		return []Point{{0, 0}, {1, 0}}[:n]
	}
	random := rand.New(rand.NewPCG(1, 1))
	pivots, hops := choosePivots(neighbours)
	points := scale(hops, random)
	springs := makeSprings(neighbours, pivots, hops, int(springBudget*share)/n)
	random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	// The first step moves any pair a quarter of the diameter apart to its distance, and the last barely moves neighbours.
	const lastStep = 0.02
	firstStep := max(math.Pow(float64(slices.Max(hops[1]))/4, 2), 4)
	for epoch := range epochs {
		relax(points, springs, firstStep*math.Pow(lastStep/firstStep, float64(epoch)/(epochs-1)))
	}
	level(points)
	coil(points)
	return points
}

// walk visits up to limit nodes in order of hops from start. It needs hops to be -1 everywhere.
func walk(neighbours [][]int, start, limit int, hops []int32) []int {
	hops[start] = 0
	order := []int{start}
	for i := 0; i < len(order); i++ {
		ports := neighbours[order[i]]
		for j := range ports {
			// Each start takes another slice of a hub's neighbours.
			if next := ports[(j+start)%len(ports)]; hops[next] < 0 {
				if len(order) == limit {
					return order
				}
				hops[next], order = hops[order[i]]+1, append(order, next)
			}
		}
	}
	return order
}

// choosePivots takes each pivot as far as can be from those before it, and returns the hops from each to all nodes.
func choosePivots(neighbours [][]int) (pivots []int, hops [][]int32) {
	n := len(neighbours)
	nearest := slices.Repeat([]int32{math.MaxInt32}, n)
	for range min(maxPivots, n) {
		pivot, row := slices.Index(nearest, slices.Max(nearest)), slices.Repeat([]int32{-1}, n)
		walk(neighbours, pivot, n, row)
		for id, h := range row {
			nearest[id] = min(nearest[id], h)
		}
		pivots, hops = append(pivots, pivot), append(hops, row)
	}
	return pivots, hops
}

func makeSprings(neighbours [][]int, pivots []int, pivotHops [][]int32, perNode int) []spring {
	n := len(neighbours)
	perNode = min(max(perNode, 12), n)
	farPerPivot := float32(n-perNode) / float32(len(pivots))
	hops := slices.Repeat([]int32{-1}, n)
	var springs []spring
	add := func(node, other int, hops int32, standsFor float32) {
		springs = append(springs, spring{int32(node), int32(other), float32(hops), standsFor / float32(hops) / float32(hops)})
	}
	for node := range n {
		near := walk(neighbours, node, perNode, hops)
		for _, other := range near[1:] {
			add(node, other, hops[other], 1)
		}
		for i, pivot := range pivots {
			if h := pivotHops[i][node]; hops[pivot] < 0 {
				add(node, pivot, h, min(farPerPivot, float32(h)))
			}
		}
		for _, other := range near {
			hops[other] = -1
		}
	}
	return springs
}

func relax(points []Point, springs []spring, step float64) {
	for _, s := range springs {
		p, q := &points[s.node], points[s.other]
		dx, dy := p.X-q.X, p.Y-q.Y
		if distance := math.Sqrt(dx*dx + dy*dy); distance > 0 {
			pull := min(step*float64(s.stiffness), 1) * (distance - float64(s.length)) / distance / 2
			p.X, p.Y = p.X-pull*dx, p.Y-pull*dy
		}
	}
}
