package spanner

import (
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

// edgeSet holds each edge with its lesser end first.
type edgeSet map[[2]int]bool

func between(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func (s edgeSet) outputs(g *graph.Graph) []algos.Output {
	outputs := make([]algos.Output, g.N())
	for id := range outputs {
		var kept []bool
		for _, arc := range g.Arcs(id) {
			kept = append(kept, s[between(id, arc.To)])
		}
		outputs[id] = output(kept)
	}
	return outputs
}

// keptIn fails the test if the ends of an edge disagree.
func keptIn(t *testing.T, g *graph.Graph, outputs []algos.Output) edgeSet {
	t.Helper()
	kept, ends := edgeSet{}, 0
	for id, output := range outputs {
		for _, port := range output.Get("edges").Items {
			kept[between(id, g.Arcs(id)[port.Number].To)] = true
			ends++
		}
	}
	if ends != 2*len(kept) {
		t.Fatalf("%d edges are listed at %d ends", len(kept), ends)
	}
	return kept
}

func (s edgeSet) graph(t *testing.T, n int) *graph.Graph {
	t.Helper()
	var edges []algotest.Edge
	for ends := range s {
		edges = append(edges, algotest.Edge{From: ends[0], To: ends[1]})
	}
	return algotest.Build(t, n, edges...)
}

// model is Algorithm 6AP's clustering, computed from the whole graph.
type model struct {
	g       *graph.Graph
	h0      edgeSet
	members [][]int
}

func newModel(g *graph.Graph, lots []lot) model {
	m := model{g: g, h0: edgeSet{}, members: make([][]int, g.N())}
	for id := range g.N() {
		arcs := g.Arcs(id)
		if port := slices.IndexFunc(arcs, func(arc graph.Arc) bool { return lots[arc.To].isCentre }); port >= 0 {
			m.members[arcs[port].To] = append(m.members[arcs[port].To], id)
			arcs = arcs[port : port+1]
		}
		for _, arc := range arcs {
			m.h0[between(id, arc.To)] = true
		}
	}
	return m
}

// pathsFrom returns each node's hops from a centre, and the fewest edges outside H_0 on a path with that many.
func (m model) pathsFrom(centre int) (hops, missing []int64) {
	hops, missing = algotest.Hops(m.g, centre), slices.Repeat([]int64{int64(m.g.N())}, m.g.N())
	missing[centre] = 0
	for layer := range slices.Max(hops) {
		for id := range m.g.N() {
			for _, arc := range m.g.Arcs(id) {
				if hops[id] == layer && hops[arc.To] == layer+1 {
					missing[arc.To] = min(missing[arc.To], missing[id]+block.Bit(!m.h0[between(id, arc.To)]))
				}
			}
		}
	}
	return hops, missing
}
