package cactus

import (
	"fmt"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// reachable searches from a node over the edges that usable allows.
func reachable(g *graph.Graph, from int, usable func(v, port int) bool) []bool {
	seen := make([]bool, g.N())
	seen[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for port, arc := range g.Arcs(queue[0]) {
			if !seen[arc.To] && usable(queue[0], port) {
				seen[arc.To], queue = true, append(queue, arc.To)
			}
		}
	}
	return seen
}

func TestTheSpanningTreeAndTheBlocks(t *testing.T) {
	for seed := range 40 {
		kind := []string{"cactus", "triangles", "windmill", "pseudotree"}[seed%4]
		spec := fmt.Sprintf("%s:%d,seed=%d,shuffle", kind, 5+2*seed, seed)
		g := algotest.Generate(t, spec)
		found := make([]*Network, g.N())
		program := algos.Program{Model: algos.Hybrid, Main: func(node *algos.Node) algos.Output {
			found[node.ID()] = recognise(node)
			return nil
		}}
		if _, err := sim.New(g).Run(t.Context(), program, algos.Task{Seed: uint64(seed)}); err != nil {
			t.Fatalf("%s: %v", spec, err)
		}

		ends := 0
		for v, n := range found {
			ends += len(n.tree)
			for port, arc := range g.Arcs(v) {
				// Two edges of v share a cycle if their far ends stay connected without v.
				around := reachable(g, arc.To, func(u, _ int) bool { return u != v })
				partner := orient.None
				for other, otherArc := range g.Arcs(v) {
					if other != port && around[otherArc.To] {
						partner = other
					}
				}
				if n.partner[port] != partner {
					t.Fatalf("%s: node %d pairs port %d with %d, want %d", spec, v, port, n.partner[port], partner)
				}
			}
		}
		spanned := reachable(g, 0, func(v, port int) bool { return slices.Contains(found[v].tree, port) })
		if ends != 2*(g.N()-1) || slices.Contains(spanned, false) {
			t.Fatalf("%s: the tree has %d ends of edges and reaches %v", spec, ends, spanned)
		}
	}
}
