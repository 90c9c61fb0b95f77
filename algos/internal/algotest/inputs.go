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

// NodeWeights returns a task that gives each node a weight.
func NodeWeights(g *graph.Graph, seed uint64, weight func(id int) int64) algos.Task {
	task := algos.Task{Seed: seed}
	for id := range g.N() {
		task.Inputs = append(task.Inputs, algos.Input{Value: weight(id)})
	}
	return task
}

// RandomNodeWeights gives weights that may be equal, zero, or as large as the model allows.
func RandomNodeWeights(g *graph.Graph, random *rand.Rand) algos.Task {
	return NodeWeights(g, random.Uint64(), []func(int) int64{
		func(int) int64 { return 0 },
		func(int) int64 { return 1 },
		func(int) int64 { return random.Int64N(4) },
		func(int) int64 { return 1 + random.Int64N(100) },
		func(int) int64 { return 1 << random.IntN(8) },
		func(int) int64 { return 1 << 61 / int64(g.N()) >> random.IntN(50) },
	}[random.IntN(6)])
}
