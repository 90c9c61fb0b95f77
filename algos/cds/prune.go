package cds

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// prune drops leaves of the members' spanning tree that no node depends on, in O(log n) rounds, and
// reports whether the node is still a member. The bound does not need it, but greedy choices
// often become spare once they are connected.
func prune(node *algos.Node, member bool, tree []int) bool {
	const wordWeight, wordID, wordIsLeaf = 0, 1, 2
	for range bits.Len(uint(node.N())) {
		isLeaf := member && len(tree) == 1
		own := algos.Words{wordWeight: node.Value(), wordID: int64(node.ID()), wordIsLeaf: block.Bit(isLeaf)}

		// A node with only leaves around it holds back the lightest. So do the two leaves of a single edge.
		safe, lightest, port := member && !isLeaf, noBid, block.NoPort
		if isLeaf {
			lightest = own
		}
		for _, in := range block.Tell(node, portsIf(member, node.Ports()), own) {
			safe = safe || in.Words[wordIsLeaf] == 0
			if block.First(lightest, in.Words) != lightest {
				lightest, port = in.Words, in.Port
			}
		}
		needed := len(signal(node, portsIf(!safe && port != block.NoPort, []int{port}))) > 0

		leaves := isLeaf && !needed
		tree = block.Without(tree, signal(node, portsIf(leaves, tree)))
		member = member && !leaves
	}
	return member
}
