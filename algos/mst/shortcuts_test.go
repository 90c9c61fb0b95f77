package mst

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestMergingEqualsKruskal(t *testing.T) {
	algotest.ForAwkward(t, 120, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		for _, program := range []algos.Program{Randomized, Deterministic, Boruvka} {
			algotest.Run(t, g, program, algos.Task{Seed: random.Uint64()}, check.MinimumForest)
		}
	})
}

func TestFragmentsMuchLongerThanTheDiameter(t *testing.T) {
	for _, spec := range []string{"wheel:150", "wheel:150,shuffle", "apex:5x30,weights=0..3", "apex:3x50,weights=1..1000,shuffle"} {
		g := algotest.Generate(t, spec)
		algotest.Run(t, g, Randomized, algos.Task{}, check.MinimumForest)
		first := algotest.Run(t, g, Deterministic, algos.Task{Seed: 1}, check.MinimumForest)
		if second := algotest.Run(t, g, Deterministic, algos.Task{Seed: 2}, check.MinimumForest); !reflect.DeepEqual(first.Nodes, second.Nodes) {
			t.Errorf("%s: the seed changes a deterministic run", spec)
		}
	}
}

func TestTargetsOnTheWheel(t *testing.T) {
	algotest.OnlyForTargets(t)
	measure := func(spec string) (rounds, messagesPerEdge float64) {
		g := algotest.Generate(t, spec)
		result := algotest.Run(t, g, Randomized, algos.Task{Seed: 1}, check.MinimumForest)
		rounds = float64(result.Setup.Rounds + result.Cost.Rounds)
		messagesPerEdge = float64(result.Setup.Messages+result.Cost.Messages) / float64(g.M())
		t.Logf("%s: %.0f rounds, %.1f messages per edge", spec, rounds, messagesPerEdge)
		return rounds, messagesPerEdge
	}
	smallRounds, smallMessages := measure("wheel:1024")
	rounds, messages := measure("wheel:4096")
	if rounds >= 4096 || rounds > 1.6*smallRounds || messages > 1.6*smallMessages {
		t.Error("want under 4096 rounds, and growth of at most 1.6x in rounds and in messages per edge")
	}
}
