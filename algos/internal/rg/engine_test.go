package rg

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
)

// fine makes small clusters and close levels, so that small graphs have several.
var fine = engine{baseRadius: 1, ratio: 2, worth: 1, appetite: func(int) int64 { return 3 }}

func randomEngine(random *rand.Rand) engine {
	appetite := []int64{1, 2, 3, 6, 20}[random.IntN(5)]
	return engine{
		baseRadius: 1 + random.Int64N(5), ratio: 2 + random.Int64N(4), worth: 1 + random.Int64N(2),
		appetite: func(int) int64 { return appetite },
	}
}

// tryWaves builds covers for a random reach, and runs waves with random sources, offsets and limits.
func tryWaves(t *testing.T, net network, e timed.Engine, random *rand.Rand) {
	t.Helper()
	far := 1 + slices.Max(slices.Collect(maps.Values(net.distances(map[int]int64{random.IntN(net.N()): 0}, timed.Unreached))))
	reach := []int64{random.Int64N(far), 2 * far, 1 << 61}[random.IntN(3)]
	kept, _ := net.build(t, e, reach)
	for range 4 {
		offsets, spread := map[int]int64{}, []int64{1, far, 3 * far}[random.IntN(3)]
		for _, id := range algotest.Sources(net.Graph, random)[random.IntN(8)/7:] {
			offsets[id] = random.Int64N(spread)
		}
		net.run(t, kept, offsets, reach)
		if exact, ok := net.distances(offsets, reach)[random.IntN(net.N())]; ok {
			net.run(t, kept, offsets, max(0, exact-random.Int64N(2)))
		}
	}
}

func TestWavesAreExact(t *testing.T) {
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		tryWaves(t, cut(g, randomLengths(random)), Engine, random)
	})
}

func TestWavesAreExactWhateverTheParameters(t *testing.T) {
	algotest.ForAwkward(t, 150, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		tryWaves(t, cut(g, randomLengths(random)), randomEngine(random), random)
	})
}

func TestWavesAreExactOnLongGraphs(t *testing.T) {
	for seed := range uint64(algotest.Seeds(6)) {
		spec := fmt.Sprintf("%s,seed=%d,shuffle", []string{"path:80", "cycle:90", "grid:2x45"}[seed%3], seed+1)
		t.Run(spec, func(t *testing.T) {
			random := algos.NewRand(seed, 0)
			tryWaves(t, cut(algotest.Generate(t, spec), randomLengths(random)), randomEngine(random), random)
		})
	}
}

func TestWavesAreExactOnAPublishedNetwork(t *testing.T) {
	g, random := algotest.Published(t, "UsCarrier.gml"), algos.NewRand(1, 0)
	for _, e := range []timed.Engine{Engine, fine} {
		tryWaves(t, cut(g, weight), e, random)
		tryWaves(t, cut(g, unit), e, random)
	}
}

// withLevels keeps only the lowest levels, which are a layered cover of their own.
func withLevels(kept []algos.Kept, levels int) []algos.Kept {
	var lower []algos.Kept
	for _, own := range kept {
		covers := decode(own)
		covers.levels = covers.levels[:levels]
		lower = append(lower, covers.encode())
	}
	return lower
}

// expectSavings runs a wave along a path over none of its levels, then the lowest, and so on.
// Each level must lower the energy, and all together must divide it by saving.
func expectSavings(t *testing.T, path network, e timed.Engine, levels int, saving int64) {
	t.Helper()
	const reach = 1 << 40
	kept, _ := path.build(t, e, reach)
	if built := len(decode(kept[0]).levels); built < levels {
		t.Fatalf("%d levels were built, want %d", built, levels)
	}
	var awake []int64
	for used := range levels + 1 {
		awake = append(awake, path.run(t, withLevels(kept, used), map[int]int64{0: 0}, reach).Cost.MaxAwake)
		if used > 0 && awake[used] >= awake[used-1] {
			t.Errorf("level %d saves nothing", used-1)
		}
	}
	t.Logf("awake rounds by the number of levels used: %v", awake)
	if awake[levels]*saving > awake[0] {
		t.Errorf("want a saving of %d times", saving)
	}
}

func TestEachLevelSavesEnergyWhereLengthsHaveManyScales(t *testing.T) {
	random := algos.NewRand(1, 0)
	path := cut(algotest.Generate(t, "path:30"), func(graph.Arc) int64 { return 1 << (4 * random.IntN(5)) })
	expectSavings(t, path, Engine, 3, 50)
}

func TestEachLevelSavesEnergyOnALongPath(t *testing.T) {
	smallClusters := engine{baseRadius: 16, ratio: 2, worth: 4, appetite: func(int) int64 { return 3 }}
	expectSavings(t, cut(algotest.Generate(t, "path:200,weights=1..100"), weight), smallClusters, 2, 3)
}

func TestBuildGoesNoHigherThanTheReachNeeds(t *testing.T) {
	net := cut(algotest.Generate(t, "path:300"), unit)
	for _, reach := range []int64{0, 1, 5, 40} {
		kept, _ := net.build(t, fine, reach)
		for _, l := range decode(kept[0]).levels {
			if l.radius >= reach {
				t.Errorf("a reach of %d got a level of radius %d", reach, l.radius)
			}
		}
	}
}

func TestAPairCostsAFewAwakeRoundsAtAnyLength(t *testing.T) {
	pair := cut(algotest.Generate(t, "path:2"), func(graph.Arc) int64 { return 1e12 })
	kept, build := pair.build(t, Engine, 1<<60)
	run := pair.run(t, kept, map[int]int64{0: 1 << 50}, 1<<60).Cost
	if awake := build.MaxAwake + run.MaxAwake; awake > 8 {
		t.Errorf("%d awake rounds", awake)
	}
}

func TestTargetsOfBuildAndRun(t *testing.T) {
	algotest.OnlyForTargets(t)
	for _, spec := range []string{"path:256", "path:1024", "path:4096", "grid:32x32", "path:1024,weights=1..100"} {
		t.Run(spec, func(t *testing.T) {
			net := cut(algotest.Generate(t, spec), weight)
			reach, corner := int64(net.N())*net.MaxWeight(), map[int]int64{0: 0}
			kept, build := net.build(t, Engine, reach)
			run := net.run(t, kept, corner, reach).Cost
			for _, l := range decode(kept[0]).levels {
				t.Logf("level of radius %d: tree depth %d, megarounds of %d", l.radius, l.depth, l.width)
			}
			t.Logf("build: %d rounds, %d awake, congestion %d", build.Rounds, build.MaxAwake, build.MaxCongestion)
			t.Logf("run: %d rounds, %d awake, congestion %d", run.Rounds, run.MaxAwake, run.MaxCongestion)
			t.Logf("run without covers: %d awake", net.run(t, withLevels(kept, 0), corner, reach).Cost.MaxAwake)
		})
	}
}
