package check

import (
	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// partFolds follows the order of the choices of --op: min, max, sum and xor.
var partFolds = []func(a, b int64) int64{
	func(a, b int64) int64 { return min(a, b) },
	func(a, b int64) int64 { return max(a, b) },
	func(a, b int64) int64 { return a + b },
	func(a, b int64) int64 { return a ^ b },
}

// PartAggregates checks that every node's value is the fold of its part's inputs.
func PartAggregates(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	const sum = 2
	fold := partFolds[task.Params.Get(algos.Param{Name: "op", Default: sum})]
	results := map[int]int64{}
	for _, input := range task.Inputs {
		if earlier, ok := results[input.Part]; ok {
			input.Value = fold(earlier, input.Value)
		}
		results[input.Part] = input.Value
	}
	return expectField(g, outputs, "value", func(id int) algos.Value { return algos.Amount(results[task.Inputs[id].Part]) })
}

// ComponentLabels checks that every node's label is the least id that it can reach in the subgraph.
func ComponentLabels(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	inside, _ := splitBySubgraph(g, task)
	sets := inside.components(g.N())
	least := make([]int, g.N())
	for id := g.N() - 1; id >= 0; id-- {
		least[sets.find(id)] = id
	}
	return expectField(g, outputs, "label", func(id int) algos.Value { return algos.NodeID(least[sets.find(id)]) })
}
