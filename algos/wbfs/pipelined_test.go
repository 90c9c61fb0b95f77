package wbfs

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func hopDiameter(g *graph.Graph) (longest int64) {
	for id := range g.N() {
		longest = max(longest, algotest.Eccentricity(g, id))
	}
	return longest
}

// detection sets --max-hops, --nearest, both or neither.
func detection(g *graph.Graph, random *rand.Rand) algos.Task {
	task := algos.Task{Sources: algotest.Sources(g, random), Params: algos.Params{}}
	if random.IntN(2) == 0 {
		task.Params[maxHops.Name] = random.Int64N(hopDiameter(g) + 2)
	}
	if random.IntN(2) == 0 {
		task.Params[nearest.Name] = 1 + random.Int64N(int64(len(task.Sources))+1)
	}
	return task
}

// lemma8 is the rounds that a task needs on a graph of that diameter.
func lemma8(task algos.Task, diameter int64) int64 {
	return min(task.Params.Get(maxHops), diameter) + min(task.Params.Get(nearest), int64(len(task.Sources))) - 1
}

func TestEqualsASequentialSearchWithinTwiceTheDiameter(t *testing.T) {
	algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task := detection(g, random)
		if got, most := algotest.Run(t, g, Pipelined, task, check.WeightedTrees).Cost.Rounds, lemma8(task, 2*hopDiameter(g)); got > most {
			t.Errorf("%+v took %d rounds, want at most %d", task, got, most)
		}
	})
}

func TestATrueDiameterGivesThePapersRounds(t *testing.T) {
	algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task, given := detection(g, random), hopDiameter(g)+random.Int64N(2)*random.Int64N(100)
		task.Params[diameter.Name] = given
		cost, want := algotest.Run(t, g, Pipelined, task, check.WeightedTrees).Cost, lemma8(task, given)
		confirming := oneSourceShort(g, task) && cost.Rounds == want+1
		if cost.Rounds != want && !confirming || cost.MaxAwake != cost.Rounds {
			t.Errorf("%+v cost %+v, want %d rounds, all awake", task, cost, want)
		}
	})
}

// oneSourceShort reports whether some component has just one source fewer than its nodes would keep.
func oneSourceShort(g *graph.Graph, task algos.Task) bool {
	wanted := min(task.Params.Get(nearest), int64(len(task.Sources)))
	return slices.ContainsFunc(g.Components(), func(ids []int) bool {
		sources := slices.DeleteFunc(ids, func(id int) bool { return !slices.Contains(task.Sources, id) })
		return int64(len(sources)) == wanted-1
	})
}

func TestALowDiameterIsRefusedOrHarmless(t *testing.T) {
	algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		network, task, truth := sim.New(g), detection(g, random), hopDiameter(g)
		for given := max(0, truth-3); given < truth; given++ {
			task.Params[diameter.Name] = given
			result, err := network.Run(t.Context(), Pipelined, task)
			if _, ok := errors.AsType[algos.Refusal](err); ok {
				continue
			}
			if err == nil {
				err = check.WeightedTrees(g, task, result.Outputs())
			}
			if err != nil {
				t.Fatalf("%+v: %v", task, err)
			}
		}
	})
}

func TestRefusals(t *testing.T) {
	// Node 0, the root of the layers, is in the middle, so their height is only 2.
	path := algotest.Build(t, 5, algotest.Edge{From: 1, To: 2}, algotest.Edge{From: 2, To: 0}, algotest.Edge{From: 0, To: 3}, algotest.Edge{From: 3, To: 4})
	for name, task := range map[string]algos.Task{
		"a diameter below the layers' height":     {Sources: []int{2, 3}, Params: algos.Params{"diameter": 1, "nearest": 1}},
		"an entry beyond the diameter":            {Sources: []int{0, 1, 2, 3, 4}, Params: algos.Params{"diameter": 2}},
		"a node that the only source did not get": {Sources: []int{1}, Params: algos.Params{"diameter": 3}},
		"a diameter that would overflow":          {Sources: []int{1}, Params: algos.Params{"diameter": unset - 1}},
		"no sources to keep":                      {Sources: []int{1}, Params: algos.Params{"nearest": 0}},
	} {
		_, err := sim.New(path).Run(t.Context(), Pipelined, task)
		if _, ok := errors.AsType[algos.Refusal](err); !ok {
			t.Errorf("%s: got the error %v, want a refusal", name, err)
		}
	}
}

func TestHopsComeBeforeWeight(t *testing.T) {
	g := algotest.Build(t, 3,
		algotest.Edge{From: 0, To: 1, Weight: graph.One}, algotest.Edge{From: 1, To: 2, Weight: graph.One}, algotest.Edge{From: 0, To: 2, Weight: 5 * graph.One})
	far := algotest.Run(t, g, Pipelined, algos.Task{Sources: []int{0}}, check.WeightedTrees).Outputs()[2].Get("trees").Items[0].Fields
	if far.Get("hops").Number != 1 || far.Get("weight").Number != 5 {
		t.Errorf("got %+v, want the heavy edge", far)
	}
}

func TestTheLargestWeightsDoNotOverflow(t *testing.T) {
	const n = 8
	var edges []algotest.Edge
	for v := range n {
		edges = append(edges, algotest.Edge{From: v, To: (v + 1) % n, Weight: 1<<61/n - graph.Decimal(v)})
	}
	algotest.Run(t, algotest.Build(t, n, edges...), Pipelined, algos.Task{Sources: []int{0, 3, 4}}, check.WeightedTrees)
}

func TestTargetsGridWith128Sources(t *testing.T) {
	algotest.OnlyForTargets(t)
	for _, spec := range []string{"grid:32x32", "grid:32x32,weights=0..100"} {
		g := algotest.Generate(t, spec)
		task := algos.Task{Sources: algos.NewRand(1, 0).Perm(g.N())[:128]}
		bounded := algotest.Run(t, g, Pipelined, task, check.WeightedTrees).Cost
		task.Params = algos.Params{"diameter": 62}
		told := algotest.Run(t, g, Pipelined, task, check.WeightedTrees).Cost
		t.Logf("%s: %d rounds and %d messages; %d rounds with --diameter", spec, bounded.Rounds, bounded.Messages, told.Rounds)
		if bounded.Rounds > 260 || told.Rounds != 128+62-1 {
			t.Error("want at most 260 rounds, and exactly 189 with --diameter")
		}
	}
}
