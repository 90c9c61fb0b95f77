package sssp_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/apsp"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func TestLowCongestionEqualsDijkstra(t *testing.T) {
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		algotest.RunWithThresholds(t, g, sssp.LowCongestion, check.ShortestPaths, random)
	})
}

func TestLowCongestionWhereBellmanFordSendsN(t *testing.T) { expectLowCongestion(t, 512) }

func TestTargetsOfLowCongestion(t *testing.T) {
	algotest.OnlyForTargets(t)
	expectLowCongestion(t, 4096)
}

// expectLowCongestion runs graphs on which Bellman-Ford sends n/2 messages over one edge.
func expectLowCongestion(t *testing.T, n int64) {
	for _, c := range []struct {
		spec                   string
		congestion, roundsPerN int64
	}{{fmt.Sprint("skip:", n), 35, 65}, {fmt.Sprint("mix:", n), 125, 220}} {
		cost := algotest.Run(t, algotest.Generate(t, c.spec), sssp.LowCongestion, algos.Task{Sources: []int{0}}, check.ShortestPaths).Cost
		t.Logf("%s: %d messages per edge and direction in %.1fn rounds", c.spec, cost.MaxCongestion, float64(cost.Rounds)/float64(n))
		if cost.MaxCongestion > c.congestion || cost.Rounds > c.roundsPerN*n {
			t.Errorf("want at most %d in %dn", c.congestion, c.roundsPerN)
		}
	}
}

func TestTheRecursionRefusesWeightsThatZerosWouldOverflow(t *testing.T) {
	g := algotest.Build(t, 4, algotest.Edge{From: 0, To: 1}, algotest.Edge{From: 1, To: 2, Weight: 1}, algotest.Edge{From: 2, To: 3, Weight: 1 << 58})
	for _, program := range []algos.Program{sssp.LowCongestion, sssp.LowEnergy, apsp.RandomDelay} {
		_, err := sim.New(g).Run(t.Context(), program, algos.Task{Sources: []int{0}})
		if refusal, _ := errors.AsType[algos.Refusal](err); !strings.Contains(string(refusal), "overflow") {
			t.Errorf("%s: got %v, want a refusal", program.Name, err)
		}
	}
}

func TestRoundingStaysWithinEpsilon(t *testing.T) {
	inexact := 0
	algotest.ForAwkward(t, 400, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task := algos.Task{Sources: algotest.Sources(g, random), Params: algos.Params{"epsilon": algos.Whole >> random.IntN(8)}}
		outputs := algotest.Run(t, g, sssp.Rounding, task, check.NearShortestPaths).Outputs()
		if task.Params["epsilon"] = 0; check.NearShortestPaths(g, task, outputs) != nil {
			inexact++
		}
	})
	if inexact == 0 {
		t.Error("every answer passed for exact, so nothing was rounded or nothing is checked")
	}
}
