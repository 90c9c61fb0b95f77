package check

import (
	"fmt"
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Plus6Spanner checks that the listed edges are a subgraph on which both ends
// agree, and in which no two nodes are over 6 hops further apart than in the graph.
func Plus6Spanner(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
	worst, err := SpannerStretch(g, outputs)
	if err == nil && worst.Extra > 6 {
		err = fmt.Errorf("node %q: edges: expected at most %d+6 hops to %q, found %d",
			g.Name(worst.From), worst.Hops, g.Name(worst.To), worst.Hops+worst.Extra)
	}
	return err
}

// Stretch is a pair of nodes that are Hops apart in a graph, and Extra more in its spanner.
type Stretch struct{ From, To, Hops, Extra int }

// SpannerStretch finds, among all pairs, one that the listed edges stretch most.
// It fails if they are no subgraph or split a component.
func SpannerStretch(g *graph.Graph, outputs []algos.Output) (worst Stretch, err error) {
	whole, kept, err := spannerAdjacency(g, outputs)
	if err != nil {
		return worst, err
	}
	for first := 0; first < g.N(); first += wideSearchSources {
		// The search in the spanner runs ahead by the worst stretch so far, and further only when it must.
		inGraph, inSpanner := newWideSearch(whole, first), newWideSearch(kept, first)
		for range worst.Extra {
			inSpanner.step()
		}
		for hops := 1; inGraph.step(); hops++ {
			inSpanner.step()
			for _, id := range inGraph.frontier {
				for late := inGraph.fresh[id] &^ inSpanner.reached[id]; late != 0; late &^= inSpanner.reached[id] {
					worst = Stretch{From: first + bits.TrailingZeros64(late), To: id, Hops: hops, Extra: worst.Extra + 1}
					if !inSpanner.step() {
						return worst, fmt.Errorf("node %q: edges: expected a way to %q, found none", g.Name(worst.From), g.Name(id))
					}
				}
			}
		}
	}
	return worst, nil
}

// spannerAdjacency returns each node's neighbours in the graph and in the spanner.
func spannerAdjacency(g *graph.Graph, outputs []algos.Output) (whole, kept [][]int, err error) {
	if err := expectAllNodes(g, outputs); err != nil {
		return nil, nil, err
	}
	listed := make([][]bool, g.N())
	for id, output := range outputs {
		listed[id] = make([]bool, len(g.Arcs(id)))
		for _, item := range output.Get("edges").Items {
			if _, ok := arcTo(g, id, item); !ok || listed[id][item.Number] {
				return nil, nil, mismatch(g, id, "edges", "distinct neighbours", item)
			}
			listed[id][item.Number] = true
		}
	}
	whole, kept = make([][]int, g.N()), make([][]int, g.N())
	for id := range outputs {
		for port, arc := range g.Arcs(id) {
			whole[id] = append(whole[id], arc.To)
			if !listed[id][port] {
				continue
			}
			if !listed[arc.To][arc.Back] {
				return nil, nil, fmt.Errorf("node %q: edges: lists %q, which does not list it", g.Name(id), g.Name(arc.To))
			}
			kept[id] = append(kept[id], arc.To)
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
