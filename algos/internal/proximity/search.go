// Package proximity is Algorithm 1 of Censor-Hillel, Paz and Ravid: Bellman-Ford from many
// sources at once, which finds the lightest among the paths with the fewest hops.
//
// No node can see that the search has ended, so it stops by the clock. Lemma 7 sets the clock:
// the i-th entry of a node's true list, if it has h hops, is in place after h+i-1 rounds,
// and has been announced to the neighbours after h+i.
package proximity

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/layers"
)

// Search is one node's part in the algorithm. All nodes of a component
// must start in the same round, with the same Rounds and MaxHops.
type Search struct {
	IsSource bool
	// Weight must give an edge the same weight at both ends.
	Weight  func(port int) int64
	Rounds  int64
	MaxHops int64
	// Overhear, if not nil, sees every triplet as the neighbour sent it, without the edge between them.
	Overhear func(Entry)
}

// Run takes exactly s.Rounds rounds and returns the node's list, ordered by hops and then by source.
// An entry's port leads to the parent, whose own entry is from an earlier round once both are final.
func (s Search) Run(node *algos.Node) []Entry {
	paths := list{records: map[int]*record{}}
	if s.IsSource {
		paths.offer(Entry{Triplet: Triplet{Source: node.ID()}, Port: block.NoPort, Round: node.Round() - 1})
	}
	for end := node.Round() + s.Rounds; node.Round() < end; {
		until := end
		if triplet, found := paths.takeUnsent(s.MaxHops); found {
			node.SendAll(triplet.message())
			until = node.Round() + 1
		}
		for _, in := range node.Await(until, node.Ports()...) {
			heard := Entry{Triplet: tripletIn(in.Words), Port: in.Port, Round: node.Round() - 1}
			if s.Overhear != nil {
				s.Overhear(heard)
			}
			heard.Hops++
			heard.Weight += s.Weight(in.Port)
			paths.offer(heard)
		}
	}
	return paths.sorted()
}

// DiameterBound is the paper's D', from what [layers.Setup] kept.
// It is at least the hop diameter of the node's component, and at most twice that.
func DiameterBound(node *algos.Node) int64 {
	return min(2*layers.From(node.Kept()).Height, int64(node.N()-1))
}
