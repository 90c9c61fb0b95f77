package cds

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/route"
)

// prune drops leaves of the members' spanning tree that no node depends on, in O(log n) rounds, and
// reports whether the node is still a member. The bound does not need it, but greedy choices
// often become spare once they are connected.
func prune(node *algos.Node, member bool, tree []int) bool {
	const wordWeight, wordID, wordIsLeaf = 0, 1, 2
	tree = slices.Clone(tree)
	for range bits.Len(uint(node.N())) {
		isLeaf := member && len(tree) == 1
		own := algos.Words{wordWeight: node.Value(), wordID: int64(node.ID()), wordIsLeaf: algos.Bool(isLeaf).Number}

		// A node with only leaves around it holds back the lightest. So do the two leaves of a single edge.
		safe, lightest, port := member && !isLeaf, noBid, noPort
		if isLeaf {
			lightest = own
		}
		for _, in := range route.Tell(node, portsIf(member, node.Ports()), own) {
			safe = safe || in.Words[wordIsLeaf] == 0
			if route.First(lightest, in.Words) != lightest {
				lightest, port = in.Words, in.Port
			}
		}
		needed := len(signal(node, portsIf(!safe && port != noPort, []int{port}))) > 0

		leaves := isLeaf && !needed
		gone := signal(node, portsIf(leaves, tree))
		tree = slices.DeleteFunc(tree, func(port int) bool {
			_, found := slices.BinarySearch(gone, port)
			return found
		})
		member = member && !leaves
	}
	return member
}
