package sssp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/layers"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph"
)

func TestMethodsMatchDijkstra(t *testing.T) {
	for _, program := range []algos.Program{sssp.Sweep, sssp.BellmanFord} {
		t.Run(program.Name, func(t *testing.T) {
			algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
				algotest.RunWithThresholds(t, g, program, check.ShortestPaths, random)
			})
		})
	}
}

func TestBellmanFordEndsWithinTwoEccentricitiesOfItsLastImprovement(t *testing.T) {
	algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		sources := algotest.Sources(g, random)
		lastImproving, _ := textbook(g, sources...)
		result := algotest.Run(t, g, sssp.BellmanFord, algos.Task{Sources: sources}, check.ShortestPaths)
		for id, node := range result.Nodes {
			hops := algotest.Hops(g, id)
			var limit int64
			for _, source := range sources {
				if hops[source] >= 0 {
					eccentricity := algotest.Eccentricity(g, source)
					limit = max(limit, max(lastImproving, eccentricity)+2*eccentricity+2)
				}
			}
			if limit > 0 && node.Cost.MaxAwake > limit {
				t.Fatalf("node %d was awake for %d rounds, want at most %d", id, node.Cost.MaxAwake, limit)
			}
		}
	})
}

func TestBellmanFordDoesNotWaitNRoundsWhereThereIsNoSource(t *testing.T) {
	const n, diameter = 900, 2
	g := algotest.Build(t, n, algotest.Edge{From: 1, To: 2}, algotest.Edge{From: 2, To: 3})
	cost := algotest.Run(t, g, sssp.BellmanFord, algos.Task{Sources: []int{0}}, check.ShortestPaths).Cost
	if limit := int64(2*math.Sqrt(n) + 3*diameter + 2); cost.MaxAwake > limit {
		t.Errorf("awake for %d rounds, want at most %d", cost.MaxAwake, limit)
	}
}

func TestSweepWakesFourTimesACycleAndNeedsAtMostNCycles(t *testing.T) {
	algotest.ForAwkward(t, 300, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		result := algotest.Run(t, g, sssp.Sweep, algos.Task{Sources: algotest.Sources(g, random)}, check.ShortestPaths)
		for id, node := range result.Nodes {
			length := layers.From(node.Kept).CycleLength()
			if cycles := (node.Cost.Rounds + length - 1) / length; node.Cost.MaxAwake > 4*cycles || cycles > int64(g.N()) {
				t.Fatalf("node %d of %d was awake for %d rounds in %d cycles", id, g.N(), node.Cost.MaxAwake, cycles)
			}
		}
	})
}

func TestSweepNeedsOneCycleOnATree(t *testing.T) {
	for _, spec := range []string{"path:300,weights=1..100", "tree:300,weights=1..100"} {
		g := algotest.Generate(t, spec)
		for _, sources := range [][]int{{0}, {299}, {17, 150, 222}} {
			if cost := algotest.Run(t, g, sssp.Sweep, algos.Task{Sources: sources}, check.ShortestPaths).Cost; cost.MaxAwake > 4 {
				t.Errorf("%s from %v: awake for %d rounds, want 4", spec, sources, cost.MaxAwake)
			}
		}
	}
}
