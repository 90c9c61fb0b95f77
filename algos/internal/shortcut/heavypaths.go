package shortcut

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/block"
)

// HeavyPaths is one node's place in the heavy path decomposition of the tree.
type HeavyPaths struct {
	tree *bfstree.Tree
	// position counts from 1 at the bottom of the node's path.
	position int64
	top      bool
	// rank is 0 on a path that no light edge enters, and otherwise one more than that of any path that feeds it.
	rank int64
	// These two are over the whole tree.
	highestRank, longest int64
}

// Decompose takes 4*Height rounds. An edge is heavy if more than half of the parent's subtree lies below it.
func Decompose(node *algos.Node, tree *bfstree.Tree) *HeavyPaths {
	const size, position, rank = 0, 1, 2
	h := &HeavyPaths{tree: tree, position: 1, top: true}
	turn := node.Round() + tree.Height

	var children []algos.Envelope
	subtree := int64(1)
	block.ListenUntil(node, turn-tree.Depth, func(in algos.Envelope) {
		children, subtree = append(children, in), subtree+in.Words[size]
	})
	var heavy []int
	for _, child := range children {
		if 2*child.Words[size] > subtree {
			heavy, h.position = []int{child.Port}, child.Words[position]+1
			h.rank = max(h.rank, child.Words[rank])
		} else {
			h.rank = max(h.rank, child.Words[rank]+1)
		}
	}
	if tree.Parent != block.NoPort {
		node.Send(tree.Parent, algos.Message{Words: algos.Words{size: subtree, position: h.position, rank: h.rank}})
	}

	// Only the top of a path knows its rank. Hearing of it tells a node that its parent edge is heavy.
	block.ListenUntil(node, turn+tree.Depth, func(in algos.Envelope) { h.top, h.rank = false, in.Words[rank] })
	block.Send(node, heavy, algos.Words{rank: h.rank})
	block.ListenUntil(node, turn+tree.Height, block.Ignore)

	most := tree.Aggregate(node, algos.Words{position: h.position, rank: h.rank}, block.Greatest)
	h.highestRank, h.longest = most[rank], most[position]
	return h
}

// Claim is the deterministic construction: Algorithm 7 on the paths of each rank in turn.
// own is as in [CoreFast], and at most so many parts claim.
//
// Cost: O((c log D + D) log n) rounds, and congestion O(c log D).
// Differs from the paper, to make it correct: a path waits for all that feed it; a jump
// that would overshoot ends at the top, whose set is tested too; and a set travels as far
// as a broken edge instead of being dropped before it, which would add blocks.
func (h *HeavyPaths) Claim(node *algos.Node, own []int64, c, parts int64) Shortcut {
	p := pathClaims{ledger: ledger{node: node, tree: h.tree}, limit: 2 * int(c), held: slices.Clone(own)}
	largestSet := min(2*c-1, parts)
	for rank := range h.highestRank + 1 {
		running := rank == h.rank
		for jump := int64(1); jump < h.longest; jump *= 2 {
			end := node.Round() + largestSet + jump - 1
			switch offset := h.position % (2 * jump); {
			case !running || h.top || offset == 0:
				p.collect(end)
			case offset == jump:
				p.transmit(end)
			default:
				p.relay(end)
			}
		}
		if end := node.Round() + largestSet; running && h.top && h.tree.Parent != block.NoPort {
			p.transmit(end)
		} else {
			p.collect(end)
		}
	}
	return Shortcut{Ports: p.ports, Congestion: h.tree.Max(node, int64(len(p.raised)))}
}

// pathClaims is a node's state in Algorithm 7. Each of its roles lasts until round end.
type pathClaims struct {
	ledger
	limit  int
	held   claims // the paper's S(v)
	broken bool
}

func (p *pathClaims) collect(end int64) {
	block.ListenUntil(p.node, end, func(in algos.Envelope) {
		p.record(in.Words[0], in.Port)
		p.held.add(in.Words[0])
	})
}

func (p *pathClaims) transmit(end int64) {
	if p.broken = len(p.held) >= p.limit; !p.broken {
		for _, part := range p.held {
			p.send(part)
			p.node.Listen()
		}
	}
	block.ListenUntil(p.node, end, block.Ignore)
}

func (p *pathClaims) relay(end int64) {
	block.ListenUntil(p.node, end, func(in algos.Envelope) {
		p.record(in.Words[0], in.Port)
		if !p.broken {
			p.send(in.Words[0])
		}
	})
}

func (p *pathClaims) send(part int64) {
	p.raise(part)
	p.node.Send(p.tree.Parent, algos.Message{Words: algos.Words{part}})
}
