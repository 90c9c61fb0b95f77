package algotest

import (
	"math/rand/v2"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// ConnectedParts splits a graph into parts by random walks that never cross themselves,
// so that parts are long and thin. It returns each node's part.
func ConnectedParts(g *graph.Graph, random *rand.Rand) []int {
	parts, taken := make([]int, g.N()), make([]bool, g.N())
	longest := 1 + random.IntN(g.N())
	for _, first := range random.Perm(g.N()) {
		for id, size := first, 0; !taken[id] && size < longest; size++ {
			parts[id], taken[id] = first, true
			arcs := g.Arcs(id)
			for _, port := range random.Perm(len(arcs)) {
				if !taken[arcs[port].To] {
					id = arcs[port].To
				}
			}
		}
	}
	return parts
}

// SubgraphOf returns the inputs for the edges that keep accepts. It asks once for each, lesser id first.
func SubgraphOf(g *graph.Graph, keep func(low, high int) bool) []algos.Input {
	inputs := make([]algos.Input, g.N())
	for id := range inputs {
		for _, arc := range g.Arcs(id) {
			kept := arc.To < id && inputs[arc.To].Subgraph[arc.Back] || arc.To > id && keep(id, arc.To)
			inputs[id].Subgraph = append(inputs[id].Subgraph, kept)
		}
	}
	return inputs
}

// RandomSubgraph keeps none, some or all of the edges.
func RandomSubgraph(g *graph.Graph, random *rand.Rand) []algos.Input {
	share := []float64{0, 0.2, 0.5, 0.7, 0.9, 1}[random.IntN(6)]
	return SubgraphOf(g, func(int, int) bool { return random.Float64() < share })
}
