package mincut

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// cut is a node's view of a cut. Its weight is the same at all nodes.
type cut struct {
	weight int64
	inside bool
}

// search is a node's state. Apart from best.inside, it is the same at all nodes.
type search struct {
	node    *algos.Node
	network *partwise.Network
	best    cut
	// atLeast is a proved bound: the minimum is either best.weight or at least this.
	atLeast int64
	// For the report: the trees and samples so far, and the rate of the last sample.
	packed, samples int64
	halvings        int
}

// lightestNode cuts off the node of least weighted degree, which is below 2^61.
func (s *search) lightestNode() cut {
	var degree int64
	for _, port := range s.node.Ports() {
		degree += s.node.Weight(port)
	}
	id := int64(s.node.ID())
	least := s.network.Tree.Aggregate(s.node, algos.Words{degree, id}, block.First)
	return cut{weight: least[0], inside: least[1] == id}
}

// packSamples guesses the minimum from above, since the rate of sampling depends on it.
// It returns at once if the weights are too light to sample.
func (s *search) packSamples() {
	n, e := s.node.N(), s.node.Param(epsilon)
	patience := max(12, int64(bits.Len(uint(n-1)))*algos.Whole/e)
	for guess := s.best.weight; !s.done(); guess = min(guess/2, s.best.weight) {
		halvings := halvingsFor(guess, n, e)
		if halvings == 0 {
			return
		}
		s.samples, s.halvings = s.samples+1, halvings
		if spans := s.pack(halvings, patience); spans && s.best.weight >= guess/2 {
			return
		}
	}
}

// pack packs up to limit trees into a new sample, and reports whether that was connected.
// It gives up a sample once it has halved the best cut, which makes the rate too low.
func (s *search) pack(halvings int, limit int64) (spans bool) {
	// An edge heavier than a known cut is in no minimum cut, so more weight than this tells nothing.
	known := s.best.weight
	p := newPacking(s.node, s.network, sample(s.node, s.network.Tree, 2*known, halvings))
	for p.trees < limit && !s.done() && (halvings == 0 || s.best.weight >= known/2) {
		forest, spans := p.addTree()
		if !spans {
			s.tryPiece(forest)
			return false
		}
		s.packed++
		s.best = respectingCuts(s.node, s.network.Tree, forest).improve(s.best)
		s.atLeast = max(s.atLeast, p.lowerBound())
	}
	return true
}

// tryPiece weighs the cut around one piece of a sample that fell apart. It is likely to be far lighter
// than the guess, and if nothing was sampled away it weighs 0.
func (s *search) tryPiece(forest *partwise.Forest) {
	node, whole := s.node, s.network.Tree
	piece := cut{inside: forest.Leader == whole.Min(node, forest.Leader)}
	var own int64
	for _, in := range block.Tell(node, node.Ports(), algos.Words{block.Bit(piece.inside)}) {
		if piece.inside && in.Words[0] == 0 {
			own += node.Weight(in.Port)
		}
	}
	// Stopping the sum at the weight to beat keeps it from overflowing.
	capped := func(a, b algos.Words) algos.Words { return algos.Words{min(a[0]+b[0], s.best.weight)} }
	if piece.weight = whole.Aggregate(node, algos.Words{own}, capped)[0]; piece.weight < s.best.weight {
		s.best = piece
	}
}

func (s *search) done() bool {
	limit := s.node.Param(trees)
	return s.proved() || limit > 0 && s.packed >= limit
}

// proved reports whether the best cut is known to be within 1+epsilon of the minimum.
func (s *search) proved() bool {
	return compareRatios(s.best.weight, algos.Whole+s.node.Param(epsilon), s.atLeast, algos.Whole) <= 0
}

func (s *search) report() {
	if s.samples > 0 {
		s.node.Notef("samples drawn: %d; the last kept each unit of weight with probability 2^-%d", s.samples, s.halvings)
	}
	switch factor := float64(s.best.weight) / float64(s.atLeast); {
	case s.best.weight <= s.atLeast:
		s.node.Notef("trees packed: %d; the cut is proved to be a minimum", s.packed)
	case s.proved():
		s.node.Notef("trees packed: %d; the cut is proved to be within 1+epsilon of the minimum", s.packed)
	default:
		s.node.Notef("trees packed: %d; that proves only a factor of about %.2f; leave out --trees to prove 1+epsilon", s.packed, factor)
	}
}
