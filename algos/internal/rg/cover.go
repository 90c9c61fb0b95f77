package rg

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// Membership is a node's place in one cluster of a cover.
type Membership struct {
	// Cluster is unique in the network, over all colours.
	Cluster int64
	// Depth is in hops from the root of the cluster's tree.
	Depth int64
}

// Cover builds a sparse cover of the scope (Theorem 3.11) and returns the clusters that hold this
// node, at most one of each colour. All nodes call it in one round, and return in one round.
// With no covers below it, a search keeps a node awake for up to 2*radius+1 rounds.
func Cover(node *algos.Node, scope timed.Scope, radius int64) []Membership {
	b := builder{node: node, scope: scope, appetite: halvingAppetite(node.N())}
	cover, _ := b.cover(radius)
	var memberships []Membership
	for _, own := range cover.branches {
		if own.member {
			memberships = append(memberships, Membership{own.cluster, own.hops})
		}
	}
	return memberships
}

// cover colours the nodes until none is left. It also reports whether some cluster holds the whole scope.
func (b *builder) cover(radius int64) (cover *level, spans bool) {
	home := int64(none)
	for colour := int64(0); ; colour++ {
		b.cluster = none
		if home == none {
			b.plant(b.clusterID(colour))
		}
		found := b.survey(home == none, b.finished, b.cluster)
		if !found.raised {
			return &level{radius: radius, depth: found.depth, timetable: found.timetable, home: home, branches: b.finished}, spans
		}
		b.separate(2*radius+1, found.mixedBits)
		if b.cluster != none {
			home = b.cluster
		}
		spans = b.expand(radius) || spans
	}
}

// expand ends a colour: each cluster takes in all nodes within radius, and sheds the relays that it
// no longer needs. It reports whether one of them now holds the whole scope.
func (b *builder) expand(radius int64) (spans bool) {
	nearest := b.search(b.cluster != none, radius)
	table := b.survey(false, b.current, none).timetable
	b.graft(radius)

	tallies := make([]tally, len(b.current))
	for i, own := range b.current {
		own.member = own.cluster == nearest
		tallies[i] = tally{branch: own, subtree: sums{block.Bit(own.member)}}
	}
	table.pass(b.node, tallies)
	for _, t := range tallies {
		spans = spans || t.total[0] == b.scope.Tree.Size
		if t.prune(func(members sums) bool { return members[0] > 0 }) {
			b.finished = append(b.finished, t.branch)
		}
	}
	b.current = nil
	return spans
}
