package partwise

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/route"
)

// joins computes a star joining (Definition 6.1): it reports whether the node's part joins the
// one behind its chosen exit, which then joins none. out holds that exit's port at its own end.
func (n *Network) joins(routes route.Table, chosen exit, out []int) bool {
	if n.method == Deterministic {
		return n.joinsByColours(routes, chosen, out)
	}
	// Tails join heads. The coins come from the shared seed, so reading another part's costs nothing.
	heads := func(leader int64) bool { return n.Tree.Draw(leader, n.node.Round()) < 0.5 }
	return chosen.target != noTarget && !heads(routes.Part) && (chosen.target == completeTarget || heads(chosen.leader))
}

type role int64

const (
	undecided role = iota
	receiver
	joiner
)

// superNode is a part, seen as a node of the graph in which each part points along its exit.
// All nodes of the part hold the same role and colour.
type superNode struct {
	node   *algos.Node
	routes route.Table
	in     []int // the ports at which other parts point at this node
	role   role
	colour int64
}

// joinsByColours is Algorithm 5, in O(log* n) aggregations.
//
// Differs from the paper, to make it correct: a part joins when its own edge enters
// a receiver, not the reverse, and a part that has joined never becomes a receiver.
func (n *Network) joinsByColours(routes route.Table, chosen exit, out []int) bool {
	s := superNode{node: n.node, routes: routes, colour: routes.Part}
	for _, in := range block.Tell(n.node, out, algos.Words{}) {
		s.in = append(s.in, in.Port)
	}
	if inDegree := routes.Sum(n.node, int64(len(s.in))); inDegree >= 2 || chosen.target == noTarget {
		s.role = receiver
	}
	s.followReceivers()

	// The undecided parts now form paths and cycles.
	s.colourWithThree()
	for colour := range int64(2) {
		if s.role == undecided && s.colour == colour {
			s.role = receiver
		}
		s.followReceivers()
	}
	// Those left have the third colour, and would be receivers that nobody joins.
	return s.role == joiner
}

// successor returns the state of the part that this one points at, in one aggregation.
func (s *superNode) successor() (role, int64) {
	var heard algos.Words
	for _, in := range block.Tell(s.node, s.in, algos.Words{int64(s.role), s.colour}) {
		heard = in.Words
	}
	heard = s.routes.Aggregate(s.node, heard, block.Add)
	return role(heard[0]), heard[1]
}

func (s *superNode) followReceivers() {
	if next, _ := s.successor(); s.role == undecided && next == receiver {
		s.role = joiner
	}
}

// nextColour returns the successor's colour, or at the end of a path one of 0 and 1 that differs from the part's own.
func (s *superNode) nextColour() int64 {
	if next, colour := s.successor(); next == undecided && s.role == undecided {
		return colour
	}
	return s.colour&1 ^ 1
}

// colourWithThree is Cole and Vishkin's algorithm, starting from the leaders' ids.
func (s *superNode) colourWithThree() {
	for colours := s.node.N(); colours > 6; colours = 2 * bits.Len(uint(colours-1)) {
		differing := bits.TrailingZeros64(uint64(s.colour ^ s.nextColour()))
		s.colour = 2*int64(differing) + s.colour>>differing&1
	}
	for surplus := int64(5); surplus >= 3; surplus-- {
		// After this shift, whichever part points at this one has its former colour.
		former := s.colour
		s.colour = s.nextColour()
		if next := s.nextColour(); s.colour == surplus {
			s.colour = 0
			for s.colour == former || s.colour == next {
				s.colour++
			}
		}
	}
}
