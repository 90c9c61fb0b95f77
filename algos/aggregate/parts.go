// Package aggregate is part-wise aggregation: the network is split into connected parts, and
// every node learns a combination of the values in its own. Long, thin parts borrow edges from
// the rest of the network, so the time follows the network's diameter rather than theirs.
//
// [Parts] is the block for your own programs. [Randomized], [Deterministic] and [Flood] are
// whole programs, which output value.
//
// Source: Haeupler, Hershkowitz and Wajc, "Round- and Message-Optimal Distributed Graph
// Algorithms", Theorem 1.2 and Algorithm 9. Below, D is the hop diameter, and b and c are the
// block count and congestion of the best shortcuts. At worst, bD+c is about D+sqrt(n).
// The costs are the paper's. This code departs from its proofs, so here they are only measured.
package aggregate

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
	"example.com/torpor/algos/internal/route"
)

// Parts is one node's handle on a partition that is ready for any number of aggregations.
//
// Calls are collective. All nodes of a component of the network must make the same call in
// the same round, with no message queued. It keeps them awake, uses all their ports, and
// returns in the same round at all of them.
type Parts struct {
	node   *algos.Node
	routes route.Table
}

// Connect elects a leader for each part and builds its shortcut, in Õ(bD+c) rounds and Õ(m)
// messages with high probability. Randomness affects only the cost.
//
// A part is a connected set of nodes that pass the same label. If the nodes with one
// label are not connected by edges among themselves, each piece is a part of its own.
func Connect(node *algos.Node, label int64) *Parts {
	return &Parts{node, partwise.Open(node, partwise.Randomized).MergeEqual(label).Routes}
}

// ConnectDeterministic is [Connect] without randomness, in Õ(b(D+c)) rounds.
func ConnectDeterministic(node *algos.Node, label int64) *Parts {
	return &Parts{node, partwise.Open(node, partwise.Deterministic).MergeEqual(label).Routes}
}

// Aggregate returns the combination of the values of all nodes in the part, each counted once.
//
// combine must be commutative and associative, and needs no neutral element. It must be the
// same function at every node, whatever its part, since nodes combine for the parts they relay.
func (p *Parts) Aggregate(value algos.Words, combine func(a, b algos.Words) algos.Words) algos.Words {
	return p.routes.Aggregate(p.node, value, combine)
}
