package spanner

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/layers"
	"example.com/torpor/algos/internal/proximity"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// runWithLots runs the program with its random choices fixed.
func runWithLots(t *testing.T, g *graph.Graph, lots []lot, prefer preference) *sim.Result {
	t.Helper()
	program := Plus6
	program.Main = func(node *algos.Node) algos.Output { return construct(node, lots[node.ID()], prefer) }
	result, err := sim.New(g).Run(t.Context(), program, algos.Task{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Small samples with small k, which the real chances hardly draw, make each purchase matter.
func TestBuysWhatStep3DemandsAndNoMore(t *testing.T) {
	algotest.ForAwkward(t, 400, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		lots, rarity := make([]lot, g.N()), 1+random.IntN(6)
		var centres []int
		for id := range lots {
			if random.IntN(rarity) == 0 {
				lots[id], centres = lot{isCentre: true, k: []int64{0, 0, 0, 1, 2, 64}[random.IntN(6)]}, append(centres, id)
			}
		}
		result, m := runWithLots(t, g, lots, proximity.Triplet.Compare), newModel(g, lots)
		kept := keptIn(t, g, result.Outputs())
		for edge := range m.h0 {
			if !kept[edge] {
				t.Fatalf("edge %v of H_0 is missing", edge)
			}
		}

		h, budget := kept.graph(t, g.N()), int64(len(m.h0))
		for _, from := range centres {
			hops, missing := m.pathsFrom(from)
			inSpanner := algotest.Hops(h, from)
			for _, to := range centres {
				affordable := slices.DeleteFunc(slices.Clone(m.members[to]), func(v int) bool { return hops[v] < 0 || missing[v] >= 2*lots[to].k })
				if len(affordable) == 0 {
					continue
				}
				v := slices.MinFunc(affordable, func(a, b int) int { return cmp.Or(cmp.Compare(hops[a], hops[b]), cmp.Compare(missing[a], missing[b])) })
				if budget += missing[v]; inSpanner[v] != hops[v] {
					t.Fatalf("centre %d is %d hops from %d in the cluster of %d, want %d", from, inSpanner[v], v, to, hops[v])
				}
			}
		}
		if int64(len(kept)) > budget {
			t.Errorf("kept %d edges, and step 3 accounts for at most %d", len(kept), budget)
		}
		if most := int64(2*len(centres)+2) + 6*tallestLayers(result); result.Cost.Rounds > most {
			t.Errorf("took %d rounds, want at most %d", result.Cost.Rounds, most)
		}
	})
}

func tallestLayers(result *sim.Result) (height int64) {
	for _, node := range result.Nodes {
		height = max(height, layers.From(node.Kept).Height)
	}
	return height
}

// Only c2 is sampled. Its member w lies on the short way from x to y, and
// its members a and b lie on a long way from c1 to c3 that costs no edge.
func TestLemma11PicksTheWrongPath(t *testing.T) {
	fewestMissing := func(a, b proximity.Triplet) int { return cmp.Or(cmp.Compare(a.Weight, b.Weight), a.Compare(b)) }
	for longWay, lemmaStretch := range map[string]int{"c1 p q a c2 b s r c3": 8, "c1 p q q2 a c2 b s2 s r c3": 10} {
		g := fromPaths(t, "c1 x w y c3", "w c2", longWay)
		lots := make([]lot, g.N())
		for name, k := range map[string]int64{"c1": 0, "c2": 8, "c3": 0} {
			id, _ := g.ID(name)
			lots[id] = lot{isCentre: true, k: k}
		}
		if got := stretch(t, g, runWithLots(t, g, lots, proximity.Triplet.Compare).Outputs()); got != 0 {
			t.Errorf("%s: step 3(c) stretches by %d, want 0", longWay, got)
		}
		if got := stretch(t, g, runWithLots(t, g, lots, fewestMissing).Outputs()); got != lemmaStretch {
			t.Errorf("%s: Lemma 11 stretches by %d, want %d", longWay, got, lemmaStretch)
		}
	}
}

// The path from c1 to z has two missing edges, which is "at most 2k" for k = 1 but not "fewer than 2k".
func TestAPathWithExactly2kMissingEdgesIsNotBought(t *testing.T) {
	g := fromPaths(t, "c1 x y z c3", "y c2")
	for k, want := range map[int64]int{1: 4, 2: 5} {
		lots := make([]lot, g.N())
		copy(lots, []lot{{isCentre: true}, {isCentre: true}, {isCentre: true, k: k}})
		if got := countEdges(runWithLots(t, g, lots, proximity.Triplet.Compare).Outputs()); got != want {
			t.Errorf("k = %d: kept %d edges, want %d", k, got, want)
		}
	}
}

func TestWithoutCentresEveryEdgeStays(t *testing.T) {
	g := algotest.Generate(t, "grid:3x3")
	if got := countEdges(runWithLots(t, g, make([]lot, g.N()), proximity.Triplet.Compare).Outputs()); got != g.M() {
		t.Errorf("kept %d of %d edges", got, g.M())
	}
}

// fromPaths joins the names that follow one another in each path.
func fromPaths(t *testing.T, paths ...string) *graph.Graph {
	t.Helper()
	var builder graph.Builder
	for _, path := range paths {
		for names := strings.Fields(path); len(names) > 1; names = names[1:] {
			if err := builder.AddEdge(names[0], names[1], graph.One); err != nil {
				t.Fatal(err)
			}
		}
	}
	g, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}
