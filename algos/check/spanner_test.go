package check_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

// spannerOutputs lists at each node the edges that it keeps.
func spannerOutputs(g *graph.Graph, keeps func(from, to int) bool) []algos.Output {
	outputs := make([]algos.Output, g.N())
	for id := range outputs {
		var edges []algos.Value
		for port, arc := range g.Arcs(id) {
			if keeps(id, arc.To) {
				edges = append(edges, algos.Neighbour(port))
			}
		}
		outputs[id] = algos.Output{{Name: "edges", Value: algos.List(edges...)}}
	}
	return outputs
}

func TestAdditiveSpannerAcceptsSixAndRejectsSeven(t *testing.T) {
	for n, acceptable := range map[int]bool{8: true, 9: false} {
		g := algotest.Generate(t, fmt.Sprint("cycle:", n))
		err := check.AdditiveSpanner(6)(g, algos.Task{}, spannerOutputs(g, func(from, to int) bool { return from+to != 1 }))
		if (err == nil) != acceptable {
			t.Errorf("a cycle of %d without one edge: %v", n, err)
		}
	}
}

func TestAdditiveSpannerRejectsWhatIsNoSpanningSubgraph(t *testing.T) {
	g := algotest.Generate(t, "cycle:4")
	listing := func(edges ...algos.Value) []algos.Output {
		outputs := spannerOutputs(g, func(int, int) bool { return true })
		outputs[0][0].Value = algos.List(edges...)
		return outputs
	}
	for name, fake := range map[string][]algos.Output{
		"an edge known at one end": listing(algos.Neighbour(0)),
		"an edge listed twice":     listing(algos.Neighbour(0), algos.Neighbour(1), algos.Neighbour(1)),
		"an edge not in the graph": listing(algos.Neighbour(0), algos.Neighbour(1), algos.Neighbour(2)),
		"a node cut off":           spannerOutputs(g, func(from, to int) bool { return from != 3 && to != 3 }),
		"no outputs":               nil,
	} {
		if check.AdditiveSpanner(6)(g, algos.Task{}, fake) == nil {
			t.Errorf("accepted %s", name)
		}
	}
}

func TestSpannerStretchEqualsOneSearchPerNode(t *testing.T) {
	compare := func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		var edges []algotest.Edge
		for id := range g.N() {
			for _, arc := range g.Arcs(id) {
				if id < arc.To && random.IntN(8) > 0 {
					edges = append(edges, algotest.Edge{From: id, To: arc.To})
				}
			}
		}
		h := algotest.Build(t, g.N(), edges...)
		var want int64
		for id := range g.N() {
			inGraph := algotest.Hops(g, id)
			for to, hops := range algotest.Hops(h, id) {
				want = max(want, hops-inGraph[to])
			}
		}
		outputs := spannerOutputs(g, func(from, to int) bool {
			return slices.ContainsFunc(h.Arcs(from), func(arc graph.Arc) bool { return arc.To == to })
		})
		passes := func(extra int) bool { return check.AdditiveSpanner(extra)(g, algos.Task{}, outputs) == nil }
		if len(h.Components()) > len(g.Components()) {
			if passes(g.N()) {
				t.Error("a split component passes")
			}
		} else if !passes(int(want)) || passes(int(want)-1) {
			t.Errorf("the least stretch that passes is not +%d", want)
		}
	}
	algotest.ForAwkward(t, 200, compare)
	// These take several batches of searches.
	for seed := range uint64(20) {
		compare(t, algotest.Generate(t, "grid:13x15,shuffle"), algos.NewRand(seed, 0))
	}
}
