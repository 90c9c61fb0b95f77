package check

import (
	"fmt"
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// AdditiveSpanner checks that the listed edges are a subgraph on which both ends agree,
// and in which no two nodes are over extra hops further apart than in the graph.
func AdditiveSpanner(extra int) Func {
	return func(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
		worst, err := worstStretch(g, outputs)
		if err == nil && worst.extra > extra {
			err = fmt.Errorf("node %q: edges: expected at most %d+%d hops to %q, found %d",
				g.Name(worst.from), worst.hops, extra, g.Name(worst.to), worst.hops+worst.extra)
		}
		return err
	}
}

// stretch is a pair of nodes that are hops apart in a graph, and extra more in its spanner.
type stretch struct{ from, to, hops, extra int }

// worstStretch finds, among all pairs, one that the listed edges stretch most.
// It fails if they are no subgraph or split a component.
func worstStretch(g *graph.Graph, outputs []algos.Output) (worst stretch, err error) {
	whole, kept, err := spannerAdjacency(g, outputs)
	if err != nil {
		return worst, err
	}
	for first := 0; first < g.N(); first += wideSearchSources {
		// The search in the spanner runs ahead by the worst stretch so far, and further only when it must.
		inGraph, inSpanner := newWideSearch(whole, first), newWideSearch(kept, first)
		for range worst.extra {
			inSpanner.step()
		}
		for hops := 1; inGraph.step(); hops++ {
			inSpanner.step()
			for _, id := range inGraph.frontier {
				for late := inGraph.fresh[id] &^ inSpanner.reached[id]; late != 0; late &^= inSpanner.reached[id] {
					worst = stretch{from: first + bits.TrailingZeros64(late), to: id, hops: hops, extra: worst.extra + 1}
					if !inSpanner.step() {
						return worst, fmt.Errorf("node %q: edges: expected a way to %q, found none", g.Name(worst.from), g.Name(id))
					}
				}
			}
		}
	}
	return worst, nil
}

// spannerAdjacency returns each node's neighbours in the graph and in the spanner.
func spannerAdjacency(g *graph.Graph, outputs []algos.Output) (whole, kept [][]int, err error) {
	listed, err := listedEdges(g, outputs)
	if err != nil {
		return nil, nil, err
	}
	whole, kept = make([][]int, g.N()), make([][]int, g.N())
	for id := range outputs {
		for port, arc := range g.Arcs(id) {
			whole[id] = append(whole[id], arc.To)
			if listed[id][port] {
				kept[id] = append(kept[id], arc.To)
			}
		}
	}
	return whole, kept, nil
}

const wideSearchSources = 64

// wideSearch is breadth-first search from 64 consecutive ids at once, with a bit for each.
type wideSearch struct {
	neighbours [][]int
	// reached holds, by id, the searches that have come by. The last step brought fresh to the frontier.
	reached, fresh, arriving []uint64
	frontier                 []int
}

func newWideSearch(neighbours [][]int, first int) *wideSearch {
	n := len(neighbours)
	s := &wideSearch{neighbours: neighbours, reached: make([]uint64, n), fresh: make([]uint64, n), arriving: make([]uint64, n)}
	for id := first; id < min(n, first+wideSearchSources); id++ {
		s.reached[id], s.fresh[id] = 1<<(id-first), 1<<(id-first)
		s.frontier = append(s.frontier, id)
	}
	return s
}

// step takes every search one hop further, and reports whether any found a new node.
func (s *wideSearch) step() bool {
	next := make([]int, 0, len(s.frontier))
	for _, from := range s.frontier {
		for _, to := range s.neighbours[from] {
			if news := s.fresh[from] &^ s.reached[to]; news != 0 {
				if s.arriving[to] == 0 {
					next = append(next, to)
				}
				s.arriving[to] |= news
				s.reached[to] |= news
			}
		}
		s.fresh[from] = 0
	}
	s.frontier, s.fresh, s.arriving = next, s.arriving, s.fresh
	return len(next) > 0
}
