package rg

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// none is the id of no cluster.
const none = -1

// builder holds one node's state while a cover is built. All nodes of the scope call its methods in step.
type builder struct {
	node  *algos.Node
	scope timed.Scope
	// below holds the finished levels, over which searches run.
	below []*level
	// A cluster grows if proposals*appetite exceeds its size.
	appetite int64

	// finished holds the branches of earlier colours, and current those of this one.
	finished, current []*branch
	// cluster is where this node lives in the current colour, or none.
	cluster int64
	// sprout is the branch that the last search added here, until the parent has been told of it.
	sprout *branch
}

// search spreads every cluster from those of its nodes that are sources, up to a distance, and returns
// the first to arrive here, or none. A node that is not yet in that cluster's tree sprouts a branch of it.
func (b *builder) search(source bool, distance int64) int64 {
	offset, first := timed.Unreached, int64(none)
	if source {
		offset = 0
	}
	search := wave{node: b.node, levels: b.below, limit: distance}
	search.relay = func(port int, from cargo) cargo {
		first = from.cluster
		if source {
			first = b.cluster
		}
		own := b.branchOf(first)
		if own == nil {
			own = &branch{
				cluster: first, parent: port, slot: b.freeSlot(from.hops + 1), parentSlot: from.slot,
				hops: from.hops + 1, length: from.length + b.scope.Lengths[port],
			}
			b.current, b.sprout = append(b.current, own), own
		}
		return cargo{first, own.hops, own.length, own.slot}
	}
	_, end := search.run(b.scope.Lengths, offset)
	b.node.SleepUntil(end)
	return first
}

// graft takes one round, in which the sprouts of a search up to distance tell their parents.
func (b *builder) graft(distance int64) {
	if b.sprout != nil {
		b.node.Send(b.sprout.parent, algos.Message{Words: algos.Words{b.sprout.cluster}})
		b.sprout = nil
	}
	var ports []int
	for port, length := range b.scope.Lengths {
		if length > 0 && length <= distance {
			ports = append(ports, port)
		}
	}
	for _, in := range block.Meet(b.node, ports) {
		parent := b.branchOf(in.Words[0])
		parent.children = append(parent.children, in.Port)
	}
}

// plant starts a cluster of which this node is the root and only member.
func (b *builder) plant(cluster int64) {
	b.cluster = cluster
	b.current = append(b.current, &branch{cluster: cluster, parent: block.NoPort, slot: b.freeSlot(0)})
}

func (b *builder) drop(unneeded *branch) {
	b.current = slices.DeleteFunc(b.current, func(own *branch) bool { return own == unneeded })
}

func (b *builder) branchOf(cluster int64) *branch {
	for _, own := range b.current {
		if own.cluster == cluster {
			return own
		}
	}
	return nil
}

// freeSlot picks the slot of a new branch at some depth. Those at other depths use other megarounds.
func (b *builder) freeSlot(hops int64) int64 {
	for slot := int64(0); ; slot++ {
		holds := func(own *branch) bool { return own.hops == hops && own.slot == slot }
		if !slices.ContainsFunc(b.finished, holds) && !slices.ContainsFunc(b.current, holds) {
			return slot
		}
	}
}

// findings is what a survey tells all nodes.
type findings struct {
	// raised says that some node raised its flag.
	raised bool
	// timetable and depth fit all the branches that were surveyed.
	timetable
	depth int64
	// mixedBits has a 1 wherever two of the clusters that nodes named differ in their labels.
	mixedBits int64
}

// survey is one pass over the spanning tree. A node may name one cluster, or none.
func (b *builder) survey(flag bool, branches []*branch, cluster int64) findings {
	const flags, height, width, depth, ones, zeros = 0, 1, 2, 3, 4, 5
	own := algos.Words{flags: block.Bit(flag)}
	for _, branch := range branches {
		own[height] = max(own[height], branch.hops)
		own[depth] = max(own[depth], branch.length)
		if !branch.isRoot() {
			own[width] = max(own[width], branch.parentSlot+1)
		}
	}
	if cluster != none {
		own[ones], own[zeros] = b.label(cluster), ^b.label(cluster)
	}
	all := b.scope.Tree.Aggregate(b.node, own, func(x, y algos.Words) algos.Words {
		for i := range ones {
			x[i] = max(x[i], y[i])
		}
		x[ones], x[zeros] = x[ones]|y[ones], x[zeros]|y[zeros]
		return x
	})
	return findings{all[flags] > 0, timetable{all[height], all[width]}, all[depth], all[ones] & all[zeros]}
}

// clusterID names the cluster that this node starts in a colour. Its label is the node's id.
func (b *builder) clusterID(colour int64) int64 { return colour*int64(b.node.N()) + int64(b.node.ID()) }

func (b *builder) label(cluster int64) int64 { return cluster % int64(b.node.N()) }
