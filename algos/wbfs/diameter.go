package wbfs

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/layers"
	"example.com/torpor/algos/internal/proximity"
)

// largestDiameter is beyond any network, and keeps sums of rounds from overflowing.
const largestDiameter = math.MaxInt32

// diameterToUse returns --diameter, unless the layers already disprove it, or else their own bound.
func diameterToUse(node *algos.Node) int64 {
	given := node.Param(diameter)
	switch {
	case given == unset:
		return proximity.DiameterBound(node)
	case given > largestDiameter:
		node.Refusef("--diameter is %d; give at most %d, or leave it out", given, largestDiameter)
	case given < layers.From(node.Kept()).Height:
		refuseDiameter(node)
	}
	return given
}

// confirmDiameter makes some node refuse the run if --diameter, D, cut any list short.
// It takes a node's first k entries after D+k-1 rounds.
//
// Entries within D hops are final, and the root of the layers has no others. So if any node
// wants a source beyond D hops, some node's last wanted source is at exactly D+1. Either that
// entry has arrived and shows D to be wrong, or it is the k-th and is one round short.
//
// A node with k-1 entries cannot tell the latter from a component with only k-1 sources. There all
// nodes have k-1, so such nodes spend a round on calling to each other, and silence disproves D.
// With a true D, no node of a connected graph takes part.
func confirmDiameter(node *algos.Node, entries []proximity.Entry, k int64) {
	found := int64(len(entries))
	if found > 0 && entries[found-1].Hops > node.Param(diameter) {
		refuseDiameter(node)
	}
	if found == k-1 {
		node.SendAll(algos.Message{})
		if len(node.Listen(node.Ports()...)) < node.Degree() {
			refuseDiameter(node)
		}
	}
}

func refuseDiameter(node *algos.Node) {
	node.Refusef("--diameter is %d, but some nodes are more hops apart than that; raise it, or leave it out", node.Param(diameter))
}
