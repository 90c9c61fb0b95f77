package spanner

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func countEdges(outputs []algos.Output) (edges int) {
	for _, output := range outputs {
		edges += len(output.Get("edges").Items)
	}
	return edges / 2
}

func TestStretchIsAtMostSix(t *testing.T) {
	algotest.ForAwkward(t, 300, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task := algos.Task{Seed: random.Uint64(), Params: algos.Params{centreFactor.Name: 1 + random.Int64N(3)}}
		if cost := algotest.Run(t, g, Plus6, task, check.AdditiveSpanner(6)).Cost; cost.MaxAwake != cost.Rounds {
			t.Errorf("cost %+v, want every round awake", cost)
		}
	})
}

func TestWeightsChangeOnlyTheNotes(t *testing.T) {
	var edges []int
	for spec, noted := range map[string]bool{"grid:6x6,weights=7..7": false, "grid:6x6,weights=0..9": true} {
		result := algotest.Run(t, algotest.Generate(t, spec), Plus6, algos.Task{Seed: 1}, check.AdditiveSpanner(6))
		edges = append(edges, countEdges(result.Outputs()))
		if saysSo(result, "ignores weights") != noted {
			t.Errorf("%s: want a note on weights: %v", spec, noted)
		}
	}
	if edges[0] != edges[1] {
		t.Errorf("kept %v edges", edges)
	}
}

func saysSo(result *sim.Result, words string) bool {
	return slices.ContainsFunc(result.Nodes, func(node sim.NodeResult) bool { return strings.Contains(strings.Join(node.Notes, " "), words) })
}

func TestUnsafeFactorsAreRefusedOrNoted(t *testing.T) {
	g := algotest.Generate(t, "cycle:5")
	for _, param := range Plus6.Params {
		_, err := sim.New(g).Run(t.Context(), Plus6, algos.Task{Params: algos.Params{param.Name: 0}})
		if _, ok := errors.AsType[algos.Refusal](err); !ok {
			t.Errorf("--%s 0: got the error %v, want a refusal", param.Name, err)
		}
	}
	for factor, noted := range map[int64]bool{5: true, 6: false} {
		if saysSo(algotest.Run(t, g, Plus6, algos.Task{Params: algos.Params{sampleFactor.Name: factor}}, check.AdditiveSpanner(6)), "may fail") != noted {
			t.Errorf("--sample-factor %d: want a warning: %v", factor, noted)
		}
	}
}

// On a grid of cliques the paths must really be bought: no single tree can stand in for them.
func TestTheCheckRejectsClustersJoinedByOneTree(t *testing.T) {
	g := algotest.Generate(t, "cliques:8x8,size=8")
	algotest.Run(t, g, Plus6, algos.Task{Seed: 1}, check.AdditiveSpanner(6))

	lots := make([]lot, g.N())
	for id := 0; id < g.N(); id += 8 {
		lots[id].isCentre = true
	}
	depth := algotest.Hops(g, 0)
	for name, base := range map[string]edgeSet{"a breadth-first tree": {}, "H_0 and such a tree": newModel(g, lots).h0} {
		for id := 1; id < g.N(); id++ {
			arcs := g.Arcs(id)
			base[between(id, arcs[slices.IndexFunc(arcs, func(arc graph.Arc) bool { return depth[arc.To] < depth[id] })].To)] = true
		}
		if err := check.AdditiveSpanner(6)(g, algos.Task{}, base.outputs(g)); err == nil || !strings.Contains(err.Error(), "+6 hops") {
			t.Errorf("%s: got the error %v, want too much stretch", name, err)
		}
	}
}
