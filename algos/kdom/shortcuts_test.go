package kdom

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func within(k int64) algos.Task { return algos.Task{Params: algos.Params{"k": k}} }

func TestDominatesWithFewMembers(t *testing.T) {
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		// At 2, 5 and 8, the radius may reach k exactly.
		for _, k := range []int64{2 + 3*random.Int64N(3), []int64{0, 1, random.Int64N(60), math.MaxInt64}[random.IntN(4)]} {
			algotest.Run(t, g, Shortcuts, within(k), check.KDominating)
		}
	})
}

func TestRevealingInputsDefeatTheTrivialAnswers(t *testing.T) {
	for _, c := range []struct {
		spec    string
		k       int64
		trivial func(id int) bool
	}{
		{"apex:8x32", 64, func(int) bool { return true }},
		{"path:200", 30, func(id int) bool { return id == 100 }},
	} {
		g := algotest.Generate(t, c.spec)
		outputs := algotest.Run(t, g, Shortcuts, within(c.k), check.KDominating).Outputs()
		for id := range outputs {
			outputs[id][0].Value = algos.Bool(c.trivial(id))
		}
		if check.KDominating(g, within(c.k), outputs) == nil {
			t.Errorf("%s: the check accepts the trivial answer", c.spec)
		}
	}
}

func TestARunWithoutKIsRefused(t *testing.T) {
	g := algotest.Generate(t, "path:3")
	_, err := sim.New(g).Run(t.Context(), Shortcuts, algos.Task{})
	if _, refused := errors.AsType[algos.Refusal](err); !refused {
		t.Errorf("want a refusal, got %v", err)
	}
}
