package cactus

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// stepsPerCensus trades rounds spent on asking whether the reduction is over against steps taken after it is.
const stepsPerCensus = 4

// link is a path of the network between two nodes that are still in the reduction.
type link struct {
	port int
	// peer is the node at the other end, and far the dart by which the path leaves it.
	peer int
	far  orient.Dart
	// via is the last node whose leaving made the path longer. Both ends know it.
	via int
}

type reduction struct {
	node  *algos.Node
	edges *orient.Edges
	links []link
	left  bool
	// dropped holds the edges that this end has kept out of the spanning tree.
	dropped []int
}

// reduce finds a spanning tree (Lemma 13) and returns the ports outside it. Nodes with one link leave, nodes
// with two fuse them and leave, and of parallel links all but one lose an edge. At least a quarter of a
// cactus's nodes have at most two neighbours, and it stays a cactus, so this takes O(log n) rounds with high probability.
// A graph that falls below that quarter is [General]. The class is [Cactus] if the graph may still be one.
//
// Differs from the paper, which builds an expander. The bound is the same, and chance never decides whether a graph is accepted.
func reduce(edges *orient.Edges) (closing []int, class Class) {
	node := edges.Node()
	r := reduction{node: node, edges: edges}
	node.SendAll(algos.Message{Words: algos.Words{int64(node.ID())}})
	for _, in := range node.Meet(node.Ports()...) {
		r.links = append(r.links, link{port: in.Port, peer: int(in.Words[0]), far: edges.Out(in.Port).Reverse(), via: orient.None})
	}
	for {
		for range stepsPerCensus {
			r.leave(r.elect())
			r.dropParallels()
		}
		census := global.Sum(node, algos.Words{block.Bit(len(r.links) > 0), block.Bit(r.mayLeave()), block.Bit(!r.left)})
		switch linked, mayLeave, remaining := census[0], census[1], census[2]; {
		case 4*mayLeave < linked:
			return nil, General
		case linked == 0 && remaining > 1:
			return nil, Disconnected
		case linked == 0:
			return tour.Announce(node, node.Ports(), r.dropped...), Cactus
		}
	}
}

func (r *reduction) mayLeave() bool { return len(r.links) == 1 || len(r.links) == 2 }

// elect picks nodes to leave, no two of them linked. The least bid wins: leaves first, then by chance.
func (r *reduction) elect() (won bool) {
	var bids []letter
	var mine words
	if won = r.mayLeave(); won {
		mine = words{int64(len(r.links)), r.node.Rand().Int64(), int64(r.node.ID())}
		for _, l := range r.links {
			bids = append(bids, letter{l, mine})
		}
	}
	for _, in := range r.exchange(bids) {
		won = won && slices.Compare(mine[:], in.Words[:len(mine)]) < 0
	}
	return won
}

// leave has each winner tell its peers where their links lead from now on.
func (r *reduction) leave(won bool) {
	var farewells []letter
	if won {
		for i, l := range r.links {
			onward := link{peer: orient.None}
			if len(r.links) == 2 {
				onward = r.links[1-i]
			}
			farewells = append(farewells, letter{l, words{int64(onward.peer), int64(onward.far), int64(r.node.ID())}})
		}
		r.links, r.left = nil, true
	}
	for _, in := range r.exchange(farewells) {
		i, _ := slices.BinarySearchFunc(r.links, in.Port, func(l link, port int) int { return l.port - port })
		r.links[i] = link{port: in.Port, peer: int(in.Words[0]), far: orient.Dart(in.Words[1]), via: int(in.Words[2])}
	}
}

// dropParallels keeps one link to each peer. Both ends choose alike, and the smaller id gives up its edge of the others.
func (r *reduction) dropParallels() {
	slices.SortFunc(r.links, func(a, b link) int { return cmp.Or(a.peer-b.peer, a.via-b.via) })
	kept := r.links[:0]
	for _, l := range r.links {
		switch {
		case l.peer == orient.None:
		case len(kept) == 0 || kept[len(kept)-1].peer != l.peer:
			kept = append(kept, l)
		case r.node.ID() < l.peer:
			r.dropped = append(r.dropped, l.port)
		}
	}
	slices.SortFunc(kept, func(a, b link) int { return a.port - b.port })
	r.links = kept
}

type words [3]int64

// letter is a message to the other end of a link.
type letter struct {
	over link
	words
}

// exchange takes three rounds. Letters pass through the hosts of a link's end edges, so a hub receives none globally.
func (r *reduction) exchange(letters []letter) []algos.Envelope {
	const address = len(words{})
	out := make([]algos.Envelope, len(letters))
	for i, l := range letters {
		out[i].Port, out[i].Words = l.over.port, algos.Words{l.words[0], l.words[1], l.words[2], address: int64(l.over.far)}
	}
	for _, parcel := range r.edges.ToHosts(r.node.Ports(), out) {
		r.edges.Send(orient.Dart(parcel.Words[address]), 0, parcel.Words)
	}
	var arrived []orient.Parcel
	r.edges.Deliver(func(parcel orient.Parcel) { arrived = append(arrived, parcel) })
	return r.edges.ToOwners(r.node.Ports(), arrived)
}
