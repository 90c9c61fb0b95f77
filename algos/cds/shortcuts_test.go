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
		weightFound(t, g, algotest.RandomNodeWeights(g, random))
	})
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
	task := algotest.NodeWeights(g, 1, func(id int) int64 {
		return []int64{1, 10_000, 100}[id/terminals] + block.Bit(id == hub)
	})
	if got := weightFound(t, g, task); got != 151 {
		t.Errorf("weight %d, want 151", got)
	}
}

func TestOnlyOneOfManyEqualRivalsJoins(t *testing.T) {
	g := algotest.Generate(t, "cliques:1x1,size=20")
	for seed := range uint64(20) {
		if got := weightFound(t, g, algotest.NodeWeights(g, seed, func(int) int64 { return 1 })); got != 1 {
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
	task := algotest.NodeWeights(g, 1, func(id int) int64 {
		if id == 0 {
			return hubWeight
		}
		return hubWeight * 3 / 4 / int64(id)
	})
	if got := weightFound(t, g, task); got != hubWeight {
		t.Errorf("weight %d, want the hub alone", got)
	}
}
