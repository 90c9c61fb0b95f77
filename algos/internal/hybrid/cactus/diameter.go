package cactus

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Diameter returns the greatest distance between two nodes.
func (n *Network) Diameter() int64 {
	switch n.class {
	case Path:
		return n.totalWeight() // Theorem 1
	case Cycle:
		return global.Max(n.node, n.longestOnCycle())
	}
	return global.Max(n.node, n.longestOnCactus())
}

func (n *Network) totalWeight() int64 {
	var hosted int64
	for _, port := range n.node.Ports() {
		if n.edges.Hosts(port) {
			hosted += n.node.Weight(port)
		}
	}
	return global.Sum(n.node, algos.Words{hosted})[0]
}

// longestOnCycle returns this node's candidate for Theorem 2. Node 0 is the anchor, and no tree is needed.
func (n *Network) longestOnCycle() int64 {
	parent := 0
	if n.node.ID() == 0 {
		parent = orient.None
	}
	c := n.cutAtAnchors(parent)
	return max(c.shorter().length.Dist, c.longestAcross(n.node, 0))
}

// longestOnCactus returns this node's candidate for Theorems 9, 11 and 18. A shortest path either turns
// at a node of the shortest-path tree, from one block into another, or joins the two halves of a cycle.
func (n *Network) longestOnCactus() int64 {
	tree, cycles := n.shortestPathTree(n.node.ID() == 0)
	heights := tree.Heights()
	if cycles == nil {
		return tour.LongestThrough(heights)
	}
	var pendant int64
	for port, partner := range n.partner {
		if partner > port { // two ways down into one cycle do not make a shortest path
			heights[port], heights[partner] = max(heights[port], heights[partner]), 0
		}
		if !cycles.owns(port) {
			pendant = max(pendant, heights[port])
		}
	}
	return max(tour.LongestThrough(heights), cycles.longestAcross(n.node, pendant))
}
