package spanner

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/layers"
)

const (
	tagCentre algos.Tag = iota + 1
	tagJoin
	tagUnclustered
	tagCount
	tagBuy
)

// cluster takes two rounds. It returns, by port, whether the edge is in H_0 and whether the
// neighbour joined this node's cluster. A centre is not in its own cluster, and may join another.
func cluster(node *algos.Node, isCentre bool) (kept, isMember []bool) {
	kept, isMember = make([]bool, node.Degree()), make([]bool, node.Degree())
	keep := func(port int, reason algos.Tag) {
		kept[port] = true
		node.Send(port, algos.Message{Tag: reason})
	}

	if isCentre {
		node.SendAll(algos.Message{Tag: tagCentre})
	}
	if centres := node.Meet(node.Ports()...); len(centres) > 0 {
		// Any centre would do. If neighbours favour the same one, fewer clusters have paths to buy.
		keep(centres[0].Port, tagJoin)
	} else {
		for port := range kept {
			keep(port, tagUnclustered)
		}
	}
	for _, in := range node.Meet(node.Ports()...) {
		kept[in.Port], isMember[in.Port] = true, in.Tag == tagJoin
	}
	return kept, isMember
}

// countCentres tells every node how many centres its component has.
// The sum goes up the layers and comes back down, in twice their height.
func countCentres(node *algos.Node, isCentre bool) int64 {
	place := layers.From(node.Kept())
	atRoot := node.Round() + place.Height
	count := block.Bit(isCentre)
	tell := func(ports []int) {
		for _, port := range ports {
			node.Send(port, algos.Message{Tag: tagCount, Words: algos.Words{count}})
		}
	}

	block.ListenUntil(node, atRoot-place.Depth, func(in algos.Envelope) { count += in.Words[0] })
	if place.Depth > 0 {
		tell(place.Above[:1])
	}
	block.ListenUntil(node, atRoot+place.Depth, func(in algos.Envelope) { count = in.Words[0] })
	tell(place.Below)
	block.ListenUntil(node, atRoot+place.Height, block.Ignore)
	return count
}
