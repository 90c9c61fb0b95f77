package check_test

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/wbfs"
	"example.com/torpor/graph"
)

func TestWeightedTreesRejectsWrongRecords(t *testing.T) {
	record := func(hops, weight int64, parent algos.Value) algos.Value {
		return algos.Record(algos.Field{Name: "hops", Value: algos.Int(hops)},
			algos.Field{Name: "weight", Value: algos.Distance(weight)}, algos.Field{Name: "parent", Value: parent})
	}
	// From 0 to 3, the way through 1 weighs 2 and that through 2 weighs 6.
	g := algotest.Build(t, 4,
		algotest.Edge{From: 0, To: 1, Weight: graph.One}, algotest.Edge{From: 1, To: 3, Weight: graph.One},
		algotest.Edge{From: 0, To: 2, Weight: 5 * graph.One}, algotest.Edge{From: 2, To: 3, Weight: graph.One})
	for name, fake := range map[string]struct {
		params     algos.Params
		id, source int
		record     algos.Value
	}{
		"a missing source":         {nil, 3, 0, algos.Value{}},
		"the heavier path":         {nil, 3, 0, record(2, 6, algos.Neighbour(1))},
		"a parent off the path":    {nil, 3, 0, record(2, 2, algos.Neighbour(1))},
		"lighter, with more hops":  {nil, 2, 0, record(3, 3, algos.Neighbour(1))},
		"a source with a parent":   {nil, 0, 0, record(0, 0, algos.Neighbour(0))},
		"a source beyond max-hops": {algos.Params{"max-hops": 1}, 3, 0, record(2, 2, algos.Neighbour(0))},
		"a source beyond nearest":  {algos.Params{"nearest": 1}, 3, 0, record(2, 2, algos.Neighbour(0))},
	} {
		task := algos.Task{Sources: []int{0, 3}, Params: fake.params}
		outputs := algotest.Run(t, g, wbfs.Pipelined, task, check.WeightedTrees).Outputs()
		trees := map[int]algos.Value{fake.source: fake.record}
		for i, source := range outputs[fake.id].Get("trees").Nodes {
			if source != fake.source {
				trees[source] = outputs[fake.id].Get("trees").Items[i]
			}
		}
		outputs[fake.id] = algos.Output{{Name: "trees", Value: algos.ByNode(trees)}}
		if check.WeightedTrees(g, task, outputs) == nil {
			t.Errorf("accepted %s", name)
		}
	}
}
