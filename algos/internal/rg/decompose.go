package rg

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos/internal/block"
)

// labelBits is the number of bits in the ids of n nodes.
func labelBits(n int) int { return bits.Len(uint(n - 1)) }

// halvingAppetite lets each bit kill at most one node in 2*labelBits, so that half survive a colour.
func halvingAppetite(n int) int64 { return 2 * int64(labelBits(n)) }

// separate builds one colour of the decomposition (Theorem 3.10) from the planted clusters, whose
// labels differ in mixedBits. Afterwards any two living nodes within gap of each other share a cluster.
//
// Bit by bit, clusters with a 0 there (blue) are separated from those with a 1 (red). Clusters that
// differ in an earlier bit are apart already, so all can work at once.
func (b *builder) separate(gap, mixedBits int64) {
	for bit := range labelBits(b.node.N()) {
		isBlue := func(cluster int64) bool { return cluster != none && b.label(cluster)>>bit&1 == 0 }
		growing := slices.DeleteFunc(slices.Clone(b.current), func(own *branch) bool { return !isBlue(own.cluster) })
		// No red node outlives a search that reaches it, so only a blue cluster's newest nodes need search.
		source := isBlue(b.cluster)
		for mixedBits>>bit&1 == 1 {
			nearest := b.search(source, gap)
			if b.sprout != nil {
				growing = append(growing, b.sprout)
			}
			proposes := nearest != none && b.cluster != none && !isBlue(b.cluster)
			if proposes {
				b.leave()
				b.cluster = nearest
			}
			found := b.survey(proposes, growing, b.cluster)
			mixedBits = found.mixedBits
			if !found.raised {
				b.drop(b.sprout)
				b.sprout = nil
				break
			}
			b.graft(gap)
			growing = b.decide(found.timetable, growing, proposes)
			source = proposes && b.cluster != none
		}
	}
}

// leave takes this node out of its cluster. It stays in the tree as a relay, unless it is all of it.
func (b *builder) leave() {
	if own := b.branchOf(b.cluster); own.isRoot() && len(own.children) == 0 {
		b.drop(own)
	}
}

// decide counts the members and proposals of each growing cluster. With enough proposals it adopts
// them; otherwise they die and it stops. It returns this node's branches of the clusters that grew.
func (b *builder) decide(table timetable, growing []*branch, proposes bool) []*branch {
	const members, proposals = 0, 1
	tallies := make([]tally, len(growing))
	for i, own := range growing {
		here := own.cluster == b.cluster
		tallies[i] = tally{branch: own, subtree: sums{members: block.Bit(here && !proposes), proposals: block.Bit(here && proposes)}}
	}
	table.pass(b.node, tallies)

	var grown []*branch
	for _, t := range tallies {
		adopts := t.total[proposals]*b.appetite > t.total[members]
		if !adopts && proposes && t.cluster == b.cluster {
			b.cluster = none
		}
		switch {
		case !t.prune(func(below sums) bool { return below[members] > 0 || adopts && below[proposals] > 0 }):
			b.drop(t.branch)
		case adopts:
			grown = append(grown, t.branch)
		}
	}
	return grown
}
