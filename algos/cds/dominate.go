package cds

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/block"
)

// dominate is the greedy algorithm for a dominating set, in parallel. Each node bids its weight per node that it
// would newly cover, and each uncovered node votes for the best bid within one hop. A voter so pays at most a
// constant times what the sequential algorithm could charge it, which keeps that algorithm's factor O(log n).
// The best bid of all gets every vote, so each iteration adds a member.
func dominate(node *algos.Node, whole *bfstree.Tree) (member bool) {
	for covered := false; whole.Count(node, !covered) > 0; {
		uncovered := signal(node, portsIf(!covered, node.Ports()))
		gain := int64(len(uncovered)) + block.Bit(!covered)
		own := newBid(node, priceOf(node.Value(), gain))

		best, port := bestBid(node, uncovered, own)
		forItself := !covered && block.First(best, own) == own
		votes := int64(len(signal(node, portsIf(!covered && !forItself, []int{port})))) + block.Bit(forItself)

		joins := elected(votes, gain)
		besideJoiner := len(signal(node, portsIf(joins, uncovered))) > 0
		member, covered = member || joins, covered || joins || besideJoiner
	}
	return member
}
