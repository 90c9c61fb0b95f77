package cds

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

func weighted(g *graph.Graph, seed uint64, weight func(id int) int64) algos.Task {
	task := algos.Task{Seed: seed}
	for id := range g.N() {
		task.Inputs = append(task.Inputs, algos.Input{Value: weight(id)})
	}
	return task
}

// randomlyWeighted gives weights that may be equal, zero, or as large as the model allows.
func randomlyWeighted(g *graph.Graph, random *rand.Rand) algos.Task {
	return weighted(g, random.Uint64(), []func(int) int64{
		func(int) int64 { return 0 },
		func(int) int64 { return 1 },
		func(int) int64 { return random.Int64N(4) },
		func(int) int64 { return 1 + random.Int64N(100) },
		func(int) int64 { return 1 << random.IntN(8) },
		func(int) int64 { return 1 << 61 / int64(g.N()) >> random.IntN(50) },
	}[random.IntN(6)])
}

// weightFound checks a run and returns the weight of its set.
func weightFound(t *testing.T, g *graph.Graph, task algos.Task) (weight int64) {
	t.Helper()
	for id, output := range algotest.Run(t, g, Shortcuts, task, check.ConnectedDominating).Outputs() {
		weight += output.Get("member").Number * task.Inputs[id].Value
	}
	return weight
}

func TestSetsAreConnectedAndDominate(t *testing.T) {
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		weightFound(t, g, randomlyWeighted(g, random))
	})
}

// worstRatio runs connected graphs of up to 14 nodes, on which the check allows 3 times the optimum.
func worstRatio(t *testing.T, graphs uint64) (worst float64) {
	for seed := range graphs {
		random := algos.NewRand(seed, 0)
		n := 2 + random.IntN(13)
		var edges []algotest.Edge
		for id := 1; id < n; id++ {
			edges = append(edges, algotest.Edge{From: id, To: random.IntN(id)})
		}
		for range random.IntN(3 * n) {
			edges = append(edges, algotest.Edge{From: random.IntN(n), To: random.IntN(n)})
		}
		g := algotest.Build(t, n, edges...)
		task := randomlyWeighted(g, random)
		if found := weightFound(t, g, task); found > 0 {
			worst = max(worst, float64(found)/float64(check.LightestConnectedDominating(g, task, g.Components()[0])))
		}
	}
	return worst
}

func TestSmallSetsAreWithinThreeOfTheOptimum(t *testing.T) { worstRatio(t, 200) }

func TestTargetsAgainstBruteForce(t *testing.T) {
	algotest.OnlyForTargets(t)
	t.Logf("at worst %.2f times the optimum", worstRatio(t, 3000))
}

// Heavy leaves force the terminals in. Linking each by its cheapest connector would pay 4,950.
func TestOneHubBeatsManyCheaperConnectors(t *testing.T) {
	const terminals, leaves, connectors, hub = 50, 50, 100, 149
	var edges []algotest.Edge
	for id := range terminals {
		edges = append(edges, algotest.Edge{From: id, To: leaves + id}, algotest.Edge{From: id, To: hub})
		if id > 0 {
			edges = append(edges, algotest.Edge{From: id - 1, To: connectors + id - 1}, algotest.Edge{From: id, To: connectors + id - 1})
		}
	}
	g := algotest.Build(t, hub+1, edges...)
	task := weighted(g, 1, func(id int) int64 {
		return []int64{1, 10_000, 100}[id/terminals] + block.Bit(id == hub)
	})
	if got := weightFound(t, g, task); got != 151 {
		t.Errorf("weight %d, want 151", got)
	}
}

func TestOnlyOneOfManyEqualRivalsJoins(t *testing.T) {
	g := algotest.Generate(t, "cliques:1x1,size=20")
	for seed := range uint64(20) {
		if got := weightFound(t, g, weighted(g, seed, func(int) int64 { return 1 })); got != 1 {
			t.Errorf("seed %d: %d members, want 1", seed, got)
		}
	}
}

// The greedy algorithm's worst case: each leaf in turn is a slightly better buy than the hub.
func TestSpareLeavesAreDropped(t *testing.T) {
	const n, hubWeight = 16, 100_000
	var edges []algotest.Edge
	for id := 1; id < n; id++ {
		edges = append(edges, algotest.Edge{From: 0, To: id})
	}
	g := algotest.Build(t, n, edges...)
	task := weighted(g, 1, func(id int) int64 {
		if id == 0 {
			return hubWeight
		}
		return hubWeight * 3 / 4 / int64(id)
	})
	if got := weightFound(t, g, task); got != hubWeight {
		t.Errorf("weight %d, want the hub alone", got)
	}
}
