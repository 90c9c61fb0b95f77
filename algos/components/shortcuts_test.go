package components

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestEqualsUnionFind(t *testing.T) {
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		algotest.Run(t, g, Shortcuts, algos.Task{Seed: random.Uint64(), Inputs: algotest.RandomSubgraph(g, random)}, check.ComponentLabels)
	})
}

func TestRowsThatShareShortcutsKeepTheirOwnLabels(t *testing.T) {
	const columns = 50
	g := algotest.Generate(t, "apex:4x50")
	task := algos.Task{Inputs: algotest.SubgraphOf(g, func(low, high int) bool { return low/columns == high/columns })}
	outputs := algotest.Run(t, g, Shortcuts, task, check.ComponentLabels).Outputs()
	for id, output := range outputs {
		if label := output.Get("label").Number; label != int64(id-id%columns) {
			t.Fatalf("node %d has the label %d", id, label)
		}
	}
	if outputs[columns] = outputs[0]; check.ComponentLabels(g, task, outputs) == nil {
		t.Error("the check accepts a label from another row")
	}
}
