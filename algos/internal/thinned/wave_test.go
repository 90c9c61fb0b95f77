package thinned

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
)

// runChecked runs a wave and compares every arrival with the sequential answer.
func runChecked(t *testing.T, g *graph.Graph, length lengthOf, all []*covers, offsets []int64, limit int64) algos.Cost {
	t.Helper()
	want := distances(g, length, offsets)
	arrivals, ends := make([]timed.Arrival, g.N()), make([]int64, g.N())
	result := simulate(t, g, func(node *algos.Node) {
		var scope timed.Scope
		for _, port := range node.Ports() {
			scope.Lengths = append(scope.Lengths, length(node.Weight(port)))
		}
		id := node.ID()
		arrivals[id], ends[id] = Engine{}.Run(node, scope, all[id].encode(), offsets[id], limit)
		node.SleepUntil(ends[id]) // fails if that is past
	})
	for id, got := range arrivals {
		var right bool
		switch {
		case want[id] > limit:
			right = got == timed.Arrival{Step: timed.Unreached, Port: block.NoPort}
		case want[id] == offsets[id]:
			right = got == timed.Arrival{Step: want[id], Port: block.NoPort}
		case got.Step == want[id] && got.Port != block.NoPort:
			arc := g.Arcs(id)[got.Port]
			right = length(arc.Weight) > 0 && want[arc.To]+length(arc.Weight) == want[id]
		}
		if !right {
			t.Fatalf("node %d with offset %d: got %+v, want distance %d under the limit %d", id, offsets[id], got, want[id], limit)
		}
		for _, arc := range g.Arcs(id) {
			if length(arc.Weight) > 0 && ends[arc.To] != ends[id] {
				t.Fatalf("nodes %d and %d were told the ends %d and %d", id, arc.To, ends[id], ends[arc.To])
			}
		}
	}
	return result.Cost
}

func runRandomWaves(t *testing.T, g *graph.Graph, length lengthOf, reach int64, tune tuning, random *rand.Rand) {
	t.Helper()
	all := buildAll(t, g, length, reach, tune)
	for range 4 {
		offsets := slices.Repeat([]int64{timed.Unreached}, g.N())
		latest := []int64{0, 10, 2 * reach}[random.IntN(3)]
		for _, id := range algotest.Sources(g, random) {
			offsets[id] = random.Int64N(latest + 1)
		}
		limit := reach
		if random.IntN(2) == 0 {
			someDistance := min(distances(g, length, offsets)[random.IntN(g.N())], reach)
			limit = max(0, someDistance-random.Int64N(2))
		}
		runChecked(t, g, length, all, offsets, limit)
	}
}

func TestWavesAreExactWhateverTheTuning(t *testing.T) {
	algotest.ForAwkward(t, 300, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		reach := random.Int64N(1 << (2 + random.IntN(12)))
		runRandomWaves(t, g, randomLengths(random), reach, randomTuning(random), random)
	})
}

func TestWavesAreExactOnLongGraphsWhateverTheTuning(t *testing.T) {
	specs := []string{"path:150", "path:100,weights=1..100", "grid:2x60,weights=1..20,shuffle", "grid:5x25", "tree:120,weights=1..9", "grid:10x10,weights=1..300"}
	for seed := range uint64(algotest.Seeds(2 * len(specs))) {
		random := algos.NewRand(seed, 0)
		spec := specs[seed%uint64(len(specs))]
		t.Run(spec, func(t *testing.T) {
			g := algotest.Generate(t, spec)
			runRandomWaves(t, g, asGiven, g.MaxWeight()*int64(g.N())/2, randomTuning(random), random)
		})
	}
}

func TestEachOfThreeLevelsSavesEnergy(t *testing.T) {
	g := algotest.Generate(t, "path:800")
	reach := int64(g.N() - 1)
	all := buildAll(t, g, asGiven, reach, Engine{Reused: true}.tuning())
	if all[0].levels < 3 {
		t.Fatalf("built %d levels, want at least 3", all[0].levels)
	}
	awake := runChecked(t, g, asGiven, all, onlySource(g, 0), reach).MaxAwake
	for all[0].levels > 0 {
		for _, c := range all {
			c.levels--
			c.clusters = slices.DeleteFunc(c.clusters, func(in cluster) bool { return in.level == c.levels })
			for i := range c.clusters {
				c.clusters[i].anchors = slices.DeleteFunc(c.clusters[i].anchors, func(a anchor) bool { return a.cluster >= len(c.clusters) })
			}
		}
		without := runChecked(t, g, asGiven, all, onlySource(g, 0), reach).MaxAwake
		t.Logf("level %d lowers the awake rounds from %d to %d", all[0].levels, without, awake)
		if without <= awake {
			t.Errorf("level %d saves nothing", all[0].levels)
		}
		awake = without
	}
}

func TestAWaveThatNeverComesCostsOnlyTheTopPolls(t *testing.T) {
	g := algotest.Generate(t, "path:500")
	reach, tune := int64(g.N()-1), Engine{Reused: true}.tuning()
	nobody := slices.Repeat([]int64{timed.Unreached}, g.N())
	if awake := runChecked(t, g, asGiven, buildAll(t, g, asGiven, reach, tune), nobody, reach).MaxAwake; awake > 2*tune.pollBudget {
		t.Errorf("awake for %d rounds, want at most %d", awake, 2*tune.pollBudget)
	}
}

func TestAShortReachCostsNoRoundsToBuild(t *testing.T) {
	simulate(t, algotest.Generate(t, "grid:5x5"), func(node *algos.Node) {
		scope := scopeOf(node, asGiven)
		start := node.Round()
		if levels := (Engine{}).Levels(Engine{}.Build(node, scope, 100)); levels != 0 || node.Round() != start {
			node.Failf("built %d levels in %d rounds", levels, node.Round()-start)
		}
	})
}
