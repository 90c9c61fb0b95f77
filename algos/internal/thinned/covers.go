package thinned

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// covers is one node's share of all levels.
type covers struct {
	levels int64
	// pace is the megarounds in one step of a wave: the hops that a poll makes meanwhile.
	pace int64
	// clusters holds those that the node is in, lowest level first.
	clusters []cluster
}

// label is a node's place in the shortest-path tree of a centre.
type label struct {
	centre, dist, depth int64
	// parent is a port, or block.NoPort at the centre.
	parent int
	// parentSlot is the parent's slot for this tree.
	parentSlot int64
}

// cluster is what a member knows of one.
type cluster struct {
	label
	level int64
	// slot tells this tree's traffic with the node's children from that of its others on the level.
	// A directed edge carries one tree per slot of the parent, so trees need no colouring.
	slot     int64
	children []int
	// hears says that the outcome of a poll comes down this far, and audience holds the children
	// that it goes on to. The others are too far out to profit by it.
	hears    bool
	audience []int

	scale, height int64
	// lookAhead is measured: if the centre's distance is at most t+lookAhead,
	// then by step t some member knows a shortest path to it.
	lookAhead int64
	anchors   []anchor
}

// anchor is a cluster of the next level, by index, with the distance between the two centres.
type anchor struct {
	cluster int
	dist    int64
}

func (c *covers) encode() algos.Kept {
	kept := algos.Kept{c.levels, c.pace}
	for _, in := range c.clusters {
		kept = append(kept, in.centre, in.dist, in.depth, int64(in.parent), in.parentSlot,
			in.level, in.slot, block.Bit(in.hears), in.scale, in.height, in.lookAhead)
		kept = block.AppendPorts(block.AppendPorts(kept, in.children), in.audience)
		kept = append(kept, int64(len(in.anchors)))
		for _, a := range in.anchors {
			kept = append(kept, int64(a.cluster), a.dist)
		}
	}
	return kept
}

func decode(kept algos.Kept) *covers {
	r := block.Reader{Rest: kept}
	c := &covers{levels: r.Next(), pace: r.Next()}
	for len(r.Rest) > 0 {
		in := cluster{
			label: label{centre: r.Next(), dist: r.Next(), depth: r.Next(), parent: int(r.Next()), parentSlot: r.Next()},
			level: r.Next(), slot: r.Next(), hears: r.Next() != 0, scale: r.Next(), height: r.Next(), lookAhead: r.Next(),
			children: r.Ports(), audience: r.Ports(),
		}
		for range r.Next() {
			in.anchors = append(in.anchors, anchor{cluster: int(r.Next()), dist: r.Next()})
		}
		c.clusters = append(c.clusters, in)
	}
	return c
}
