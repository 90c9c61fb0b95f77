// Package centroid builds the balanced decomposition tree T_M of a forest (Theorem 20).
//
// Differs from the paper: each node keeps its distance to all of its ancestors, in place of the labels and the
// distance graph of section 7.2. That section's update w(y,u) = w(u,v) - w(v,y) assumes that y lies between u and v,
// which it need not, so Lemma 22 fails and estimates could fall below the truth. Nor need degrees be cut to 3.
package centroid

import (
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Ancestor is a split node whose component held this node, with the distance to it in the forest.
// The distance between two nodes is the least sum over their common ancestors.
type Ancestor struct {
	ID   int
	Dist int64
}

// Decompose returns this node's ancestors in T_M, from the root down to itself: at most log2(n)+1 of them.
// On each level, every component finds a node that splits it into parts of at most half its size. It takes O(log^2 n) rounds.
func Decompose(forest tour.Forest) (ancestors []Ancestor) {
	node := forest.Edges.Node()
	placed := false
	for ; forest.Largest > 0; forest.Largest /= 2 {
		parent := towardsSplit(forest, forest.Sums(forest.Leader() == node.ID(), 1))
		split, dist := forest.ToRoot(parent)
		if !placed {
			ancestors = append(ancestors, Ancestor{split, dist})
		}
		var cut []int
		if split == node.ID() {
			placed, cut = true, forest.Ports
		}
		forest.Ports = block.Without(forest.Ports, tour.Announce(node, forest.Ports, cut...))
	}
	return ancestors
}

// towardsSplit returns the port with more than half of the nodes beyond it, or [orient.None] at the split node.
// If an edge halves the component exactly, its host is the split node.
func towardsSplit(forest tour.Forest, sizes tour.Sides) int {
	for _, port := range forest.Ports {
		if twice := 2 * sizes.Beyond[port]; twice > sizes.Total || twice == sizes.Total && !forest.Edges.Hosts(port) {
			return port
		}
	}
	return orient.None
}
