package thinned

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// noLabel is the label of a node that no centre reached.
var noLabel = label{dist: timed.Unreached, parent: block.NoPort}

func (l label) exists() bool { return l.dist != timed.Unreached }

// ownLabel is the label with which the node starts a search from the centres.
func (b *builder) ownLabel() label {
	if !b.isCentre {
		return noLabel
	}
	return label{centre: int64(b.node.ID()), parent: block.NoPort}
}

// neighbour is what the node behind a link got from a spread.
type neighbour struct {
	link
	label
	// isChild says that its parent is this node.
	isChild bool
}

// spread runs a wave over the levels built so far, in which every node offers a label at that
// label's distance. It returns the nearest, the node's own in a tie, and those that its
// neighbours got. A label that the wave carries has this slot at the parent.
// All nodes return in one round.
func (b *builder) spread(own label, q query, slot int64) (label, []neighbour) {
	q.offset = own.dist
	arrival, end := b.run(b.node, b.links, q)
	b.node.SleepUntil(end)

	// Two nodes that both know themselves beyond the limit have nothing to say.
	var ports []int
	for _, l := range b.links {
		if q.floor <= q.limit || q.floors[l.port] <= q.limit {
			ports = append(ports, l.port)
		}
	}
	won := own
	if arrival.Step == timed.Unreached {
		won = noLabel
	} else if arrival.Port != block.NoPort {
		won = label{dist: arrival.Step, parent: arrival.Port, parentSlot: slot}
	}
	if q.limit >= b.shortest {
		won = b.handDown(won, arrival.Port, ports, q.limit)
	}
	return won, b.publish(won, ports)
}

// handDown fills in the centre and depth of a label that came over the port from.
// Each node passes them on in the round numbered by its distance.
func (b *builder) handDown(won label, from int, ports []int, limit int64) label {
	start := b.node.Round() + 1
	if from != block.NoPort {
		b.node.Send(from, algos.Message{})
	}
	var followers []int
	for _, in := range block.Meet(b.node, ports) {
		followers = append(followers, in.Port)
	}
	for _, l := range b.links {
		if l.port == from {
			b.node.SleepUntil(start + won.dist - l.length)
			words := b.node.Meet(from)[0].Words
			won.centre, won.depth = words[0], words[1]+1
		}
	}
	if len(followers) > 0 {
		b.node.SleepUntil(start + won.dist)
		block.Send(b.node, followers, algos.Words{won.centre, won.depth})
		b.node.Meet(followers...)
	}
	b.node.SleepUntil(start + limit)
	return won
}

// publish exchanges labels with the neighbours, and returns those that exist.
func (b *builder) publish(won label, ports []int) []neighbour {
	if won.exists() {
		for _, port := range ports {
			isParent := block.Bit(port == won.parent)
			b.node.Send(port, algos.Message{Words: algos.Words{won.centre, won.dist, won.depth, isParent}})
		}
	}
	inbox := block.Meet(b.node, ports)
	var neighbours []neighbour
	for _, l := range b.links {
		if words, ok := block.ArrivedOn(inbox, l.port); ok {
			neighbours = append(neighbours, neighbour{l, label{centre: words[0], dist: words[1], depth: words[2]}, words[3] != 0})
		}
	}
	return neighbours
}
