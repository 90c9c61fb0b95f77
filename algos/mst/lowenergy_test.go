package mst

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestEqualsKruskal(t *testing.T) {
	algotest.ForAwkward(t, 750, func(t *testing.T, g *graph.Graph, _ *rand.Rand) {
		algotest.Run(t, g, LowEnergy, algos.Task{}, check.MinimumForest)
	})
}

func TestEnergy(t *testing.T) {
	within := func(t *testing.T, g *graph.Graph, limit int64) {
		cost := algotest.Run(t, g, LowEnergy, algos.Task{}, check.MinimumForest).Cost
		if t.Logf("%+v", cost); cost.MaxAwake > limit {
			t.Errorf("want at most %d awake rounds", limit)
		}
	}
	for _, spec := range []string{"grid:64x64", "grid:64x64,weights=1..100"} {
		t.Run(spec, func(t *testing.T) { within(t, algotest.Generate(t, spec), 200) })
	}
	t.Run("Geant2012", func(t *testing.T) { within(t, algotest.Published(t, "Geant2012.graphml"), 100) })
}

func TestTheCheckRefusesOtherSubgraphs(t *testing.T) {
	// A triangle whose heaviest edge joins 0 and 2. Each list holds one node's ports.
	g := algotest.Build(t, 3, algotest.Edge{From: 0, To: 1, Weight: 1}, algotest.Edge{From: 1, To: 2, Weight: 1}, algotest.Edge{From: 0, To: 2, Weight: 2})
	for name, ports := range map[string][3][]int{
		"minimum": {{0}, {0, 1}, {1}}, "heavier": {{0, 1}, {0}, {0}}, "cycle": {{0, 1}, {0, 1}, {0, 1}},
		"not spanning": {{0}, {0}, {}}, "one-sided": {{0}, {0, 1}, {}}, "repeated": {{0, 0}, {0, 1}, {1}},
	} {
		outputs := make([]algos.Output, 3)
		for id := range outputs {
			var edges []algos.Value
			for _, port := range ports[id] {
				edges = append(edges, algos.Neighbour(port))
			}
			outputs[id] = algos.Output{{Name: "edges", Value: algos.List(edges...)}}
		}
		if err := check.MinimumForest(g, algos.Task{}, outputs); (err == nil) != (name == "minimum") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
