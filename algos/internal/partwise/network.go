// Package partwise solves part-wise aggregation, after Haeupler, Hershkowitz and Wajc,
// "Round- and Message-Optimal Distributed Graph Algorithms".
//
// [Open] builds the breadth-first tree. [Network.Merge] then grows parts from single nodes,
// and leaves each with a leader and a timetable on which any number of aggregations can run.
// The [Forest] of joining edges can be rooted and summed over, however deep it is.
//
// All nodes call Open in the same round. From then on, those of one component must make
// the same calls in the same round, and each call returns in the same round at all of them.
package partwise

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/shortcut"
)

// Method chooses the subroutines.
type Method int

const (
	// Randomized joins stars by coins, and uses Algorithms 3 and 4.
	Randomized Method = iota
	// Deterministic uses Algorithms 5 to 8 and never draws a random number.
	Deterministic
)

// Network is one node's handle on its component.
type Network struct {
	// Tree aggregates over the whole component.
	Tree *bfstree.Tree
	// NoSubParts makes every node a representative, as in earlier work on shortcuts. It is a baseline for messages.
	NoSubParts bool

	node   *algos.Node
	method Method
	paths  *shortcut.HeavyPaths // found when first needed
}

// Open elects a leader and builds the tree, in O(D) rounds.
func Open(node *algos.Node, method Method) *Network {
	build := bfstree.Randomized
	if method == Deterministic {
		build = bfstree.Deterministic
	}
	return &Network{Tree: build(node), node: node, method: method}
}

// depth is the paper's D.
func (n *Network) depth() int64 { return max(1, n.Tree.Height) }

func (n *Network) id() int64 { return int64(n.node.ID()) }
