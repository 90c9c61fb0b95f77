package spanner

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

// measure checks one run, logs its figures, and returns the percentage of edges kept.
func measure(t *testing.T, spec string, task algos.Task) float64 {
	t.Helper()
	g := algotest.Generate(t, spec)
	result := algotest.Run(t, g, Plus6, task, check.AdditiveSpanner(6))
	kept := countEdges(result.Outputs())
	percent := 100 * float64(kept) / float64(g.M())
	t.Logf("%s, seed %d, %v: %d of %d edges (%.1f%%), stretch +%d, %d rounds, %d messages",
		spec, task.Seed, task.Params, kept, g.M(), percent, stretch(t, g, result.Outputs()), result.Cost.Rounds, result.Cost.Messages)
	return percent
}

// stretch returns the least number of extra hops that passes the check.
func stretch(t *testing.T, g *graph.Graph, outputs []algos.Output) int {
	t.Helper()
	for extra := range g.N() {
		if check.AdditiveSpanner(extra)(g, algos.Task{}, outputs) == nil {
			return extra
		}
	}
	t.Fatal("the edges are no spanner")
	return 0
}

func TestTargetsGridOfCliques(t *testing.T) {
	algotest.OnlyForTargets(t)
	for seed := range uint64(3) {
		if measure(t, "cliques:8x8,size=16", algos.Task{Seed: seed + 1}) > 50 {
			t.Error("want at most 50% of the edges")
		}
	}
	if measure(t, "cliques:8x8,size=64", algos.Task{Seed: 1}) > 12 {
		t.Error("want at most 12% of the edges")
	}
}

func TestTargetsStretchAtEveryDensity(t *testing.T) {
	algotest.OnlyForTargets(t)
	for _, spec := range []string{"grid:32x32", "random:1024,degree=16", "random:1024,degree=64"} {
		measure(t, spec, algos.Task{Seed: 1})
	}
	for _, spec := range []string{"random:1024,degree=64", "cliques:8x8,size=16"} {
		measure(t, spec, algos.Task{Seed: 1, Params: algos.Params{centreFactor.Name: 1}})
	}
}
