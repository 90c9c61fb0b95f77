package check

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// largestSearched is the most nodes whose subsets are all tried.
const largestSearched = 16

// ConnectedDominating checks that the members of each component are connected and dominate it.
// Up to 16 nodes, they may weigh 3 times the optimum. Beyond, where that is out of reach, they may
// weigh log2(n) times a set that a simple heuristic finds. No method is proved to meet those limits.
func ConnectedDominating(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	member, err := truths(g, outputs, "member")
	if err != nil {
		return err
	}
	for _, component := range g.Components() {
		var members []int
		var weight int64
		for _, id := range component {
			if member[id] {
				members, weight = append(members, id), weight+task.Inputs[id].Value
			} else if !slices.ContainsFunc(g.Arcs(id), func(arc graph.Arc) bool { return member[arc.To] }) {
				return fmt.Errorf("node %q: member: expected true here or at a neighbour, found neither", g.Name(id))
			}
		}
		reached := hopsWithin(g, members[:1], int64(g.N()), func(id int) bool { return member[id] })
		for _, id := range members {
			if _, ok := reached[id]; !ok {
				return fmt.Errorf("node %q: member: expected a path of members to %q, found none", g.Name(id), g.Name(members[0]))
			}
		}
		factor, rival, name := int64(3), int64(0), "the optimum"
		if len(component) <= largestSearched {
			rival = lightestConnectedDominating(g, task, component)
		} else {
			factor, rival, name = int64(bits.Len(uint(len(component)-1))), innerTreeWeight(g, task, component), "a heuristic's set"
		}
		if (weight+factor-1)/factor > rival {
			return fmt.Errorf("node %q: member: the set is connected and dominates, but weighs %d in this component, over %d times the %d of %s "+
				"(scaled to whole numbers); that factor is only measured, not proved", g.Name(component[0]), weight, factor, rival, name)
		}
	}
	return nil
}

// lightestConnectedDominating returns the optimum's weight in a small component, by trying every subset.
func lightestConnectedDominating(g *graph.Graph, task algos.Task, component []int) int64 {
	// By subset: its weight, and the nodes within one hop of it.
	weight, covered := make([]int64, 1<<len(component)), make([]uint, 1<<len(component))
	for i, id := range component {
		around := uint(1) << i
		for _, arc := range g.Arcs(id) {
			around |= 1 << slices.Index(component, arc.To)
		}
		for rest := range 1 << i {
			weight[1<<i|rest], covered[1<<i|rest] = weight[rest]+task.Inputs[id].Value, covered[rest]|around
		}
	}
	least, all := int64(math.MaxInt64), uint(len(weight)-1)
	for set := uint(1); set <= all; set++ {
		if covered[set] != all || weight[set] >= least {
			continue
		}
		reached := set & -set
		for range component {
			reached = covered[reached] & set
		}
		if reached == set {
			least = weight[set]
		}
	}
	return least
}

// innerTreeWeight weighs the inner nodes of a spanning tree that takes the edges of nodes
// in order of their weight per neighbour. In three nodes or more, they are connected and dominate.
func innerTreeWeight(g *graph.Graph, task algos.Task, component []int) (weight int64) {
	perNeighbour := func(id int) float64 { return float64(task.Inputs[id].Value) / float64(len(g.Arcs(id))) }
	order := slices.SortedStableFunc(slices.Values(component), func(a, b int) int { return cmp.Compare(perNeighbour(a), perNeighbour(b)) })
	sets, degree := make(partition, g.N()), make([]int, g.N())
	for _, id := range order {
		for _, arc := range g.Arcs(id) {
			if sets.join(id, arc.To) {
				degree[id]++
				degree[arc.To]++
			}
		}
	}
	for _, id := range component {
		if degree[id] > 1 {
			weight += task.Inputs[id].Value
		}
	}
	return weight
}
