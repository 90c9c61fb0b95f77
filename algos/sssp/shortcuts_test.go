package sssp

import (
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// worstStretch compares a run with exact distances.
func worstStretch(t *testing.T, g *graph.Graph, task algos.Task, result *sim.Result) float64 {
	t.Helper()
	worst := 1.0
	for id, exact := range algotest.Run(t, g, BellmanFord, task, check.ShortestPaths).Outputs() {
		if dist := exact.Get("dist").Number; dist > 0 {
			worst = max(worst, float64(result.Nodes[id].Output.Get("dist").Number)/float64(dist))
		}
	}
	return worst
}

func TestShortcutsAreWithinFourAndKeepWhatTheyProve(t *testing.T) {
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task := algos.Task{Seed: random.Uint64(), Sources: algotest.Sources(g, random)}
		result := algotest.Run(t, g, Shortcuts, task, check.DistancesWithin(4))
		proved := true
		for _, node := range result.Nodes {
			proved = proved && !strings.Contains(strings.Join(node.Notes, " "), "no factor proved")
		}
		if worst := worstStretch(t, g, task, result); proved && worst > goodEnough {
			t.Errorf("a proved run is off by a factor %g", worst)
		}
	})
}

func TestShortcutsAreExactOnATreeForAnyBeta(t *testing.T) {
	g := algotest.Generate(t, "tree:40,weights=0..1000,shuffle")
	for _, rate := range []int64{1, algos.Whole / 100, algos.Whole} {
		task := algos.Task{Sources: []int{7}, Params: algos.Params{"beta": rate, "trees": 1}}
		if worst := worstStretch(t, g, task, algotest.Run(t, g, Shortcuts, task, check.DistancesWithin(4))); worst != 1 {
			t.Errorf("beta %d: off by a factor %g", rate, worst)
		}
	}
}

// On the wheel, shortest paths follow the rim, and so take n/2 hops in a network of diameter 2.
func TestTargetsOfShortcutsOnTheWheel(t *testing.T) {
	algotest.OnlyForTargets(t)
	rounds := func(spec string, params algos.Params) int64 {
		g, task := algotest.Generate(t, spec), algos.Task{Seed: 1, Sources: []int{0}, Params: params}
		result := algotest.Run(t, g, Shortcuts, task, check.DistancesWithin(4))
		t.Logf("%s %v: %d rounds, off by at most %.2f", spec, params, result.Cost.Rounds, worstStretch(t, g, task, result))
		return result.Cost.Rounds
	}
	rounds("wheel:1024", nil)
	rounds("grid:16x16,weights=1..100", nil)
	one := algos.Params{"trees": 1}
	if small, large := rounds("wheel:1024", one), rounds("wheel:4096", one); 10*large > 16*small {
		t.Error("want the rounds of one tree to grow at most 1.6x")
	}
}
