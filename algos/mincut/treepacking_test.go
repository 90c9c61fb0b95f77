package mincut

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// run checks a run, and returns the value of its cut and its notes.
func run(t *testing.T, g *graph.Graph, seed uint64, params algos.Params) (value int64, notes string) {
	t.Helper()
	first := algotest.Run(t, g, TreePacking, algos.Task{Seed: seed, Params: params}, check.NearMinimumCut).Nodes[0]
	return first.Output.Get("value").Number, strings.Join(first.Notes, "\n")
}

// cliques returns count cliques of one size and weight, numbered one after another.
func cliques(count, size int, weight graph.Decimal) (edges []algotest.Edge) {
	for a := range count * size {
		for b := a - a%size; b < a; b++ {
			edges = append(edges, algotest.Edge{From: a, To: b, Weight: weight})
		}
	}
	return edges
}

// ringOfCliques links each clique to the next by 7 edges, but by 5 at two opposite places.
func ringOfCliques(t *testing.T, count int, weight graph.Decimal) *graph.Graph {
	const size = 16
	edges := cliques(count, size, weight)
	for i := range count {
		links := 7
		if i%(count/2) == 0 {
			links = 5
		}
		for j := range links {
			edges = append(edges, algotest.Edge{From: i*size + j, To: (i+1)%count*size + size - 1 - j, Weight: weight})
		}
	}
	return algotest.Build(t, count*size, edges...)
}

// clustered returns a dense graph of a few groups, so that its minimum cut is seldom a bridge or one node.
func clustered(t *testing.T, random *rand.Rand) *graph.Graph {
	n, groups, across := 4+random.IntN(24), 2+random.IntN(2), random.Float64()/8
	unit, spread := int64(1)<<(10*random.IntN(5)), 1+random.Int64N(9)
	var edges []algotest.Edge
	for a := range n {
		for b := range a {
			if a%groups == b%groups || random.Float64() < across {
				edges = append(edges, algotest.Edge{From: a, To: b, Weight: graph.Decimal(unit + random.Int64N(unit*spread))})
			}
		}
	}
	return algotest.Build(t, n, edges...)
}

func TestCutsAreWithinEpsilonOfStoerWagner(t *testing.T) {
	algotest.ForAwkward(t, 50, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		params := algos.Params{"epsilon": []int64{1, algos.Whole / 100, algos.Whole / 10, algos.Whole}[random.IntN(4)]}
		if g.N() > 1 {
			run(t, g, random.Uint64(), params)
		}
		run(t, clustered(t, random), random.Uint64(), params)
	})
}

func TestTheLeastDegreeIsNotTheCutOfARingOfCliques(t *testing.T) {
	for _, weight := range []graph.Decimal{1, 1 << 40} {
		value, notes := run(t, ringOfCliques(t, 4, weight), 1, nil)
		if value != 10*int64(weight) || strings.Contains(notes, "samples drawn") != (weight > 1) {
			t.Errorf("weight %d: found %d, want the two thin links, and a sample only of heavy weights; notes: %s", weight, value, notes)
		}
	}
}

// The first 14 trees take both heavy edges, so a fixed dozen would return a cut of 59.
func TestPackingGoesOnUntilItHasAProof(t *testing.T) {
	heavy := []algotest.Edge{{From: 0, To: 60, Weight: 15}, {From: 1, To: 61, Weight: 15}}
	g, params := algotest.Build(t, 120, slices.Concat(cliques(2, 60, 1), heavy)...), algos.Params{"epsilon": algos.Whole / 2}
	run(t, g, 1, params)

	params["trees"] = 2
	task := algos.Task{Params: params}
	result, err := sim.New(g).Run(t.Context(), TreePacking, task)
	if err != nil {
		t.Fatal(err)
	}
	if notes := result.Nodes[0].Notes; check.NearMinimumCut(g, task, result.Outputs()) == nil || !strings.Contains(notes[0], "proves only") {
		t.Errorf("want two trees to miss the cut and to claim no proof; notes: %q", notes)
	}
}

func TestALightBridgeBetweenHeavyCliquesTakesOneSample(t *testing.T) {
	g := algotest.Build(t, 12, append(cliques(2, 6, 1<<50), algotest.Edge{From: 0, To: 6, Weight: 3})...)
	if value, notes := run(t, g, 1, nil); value != 3 || !strings.Contains(notes, "samples drawn: 1;") {
		t.Errorf("found %d; notes: %s", value, notes)
	}
}

func TestOneNodeIsRefused(t *testing.T) {
	_, err := sim.New(algotest.Build(t, 1)).Run(t.Context(), TreePacking, algos.Task{})
	if refusal := algos.Refusal(""); !errors.As(err, &refusal) {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestTargetsOnTheRingOfSixteenCliques(t *testing.T) {
	algotest.OnlyForTargets(t)
	for _, weight := range []graph.Decimal{1, 1 << 40} {
		value, notes := run(t, ringOfCliques(t, 16, weight), 1, nil)
		t.Logf("weight %d: a cut of %d edges; %s", weight, value/int64(weight), notes)
	}
}
