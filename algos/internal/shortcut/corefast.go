package shortcut

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/block"
)

// CoreFast is the randomized construction of Haeupler, Izumi and Zuzic. A sample of the parts
// decides which edges break, and then all claims climb. own holds the node's part if the node
// is a representative that claims, and is empty otherwise.
//
// Cost: O(D log n + c) rounds, and congestion at most 8c with high probability.
// Differs from the paper: the sample comes from [bfstree.Tree.Draw], not from independent coins.
func CoreFast(node *algos.Node, tree *bfstree.Tree, own []int64, c int64) Shortcut {
	logN := max(1, bits.Len(uint(node.N()))-1) // math.Log2 may round differently on another platform
	rate := float64(logN) / float64(c)
	if rate >= 1 {
		// The sample is everyone, so the counts are exact and one pass does both jobs.
		exact := climb{ledger: ledger{node: node, tree: tree}, limit: 2 * int(c)}
		return exact.run(own)
	}
	round := node.Round()
	sampled := slices.DeleteFunc(slices.Clone(own), func(part int64) bool { return tree.Draw(part, round) >= rate })
	sample := climb{ledger: ledger{node: node, tree: tree}, limit: 4 * logN}
	sample.run(sampled)
	all := climb{ledger: ledger{node: node, tree: tree}, broken: sample.broken}
	return all.run(own)
}

// climb is one pass of claims up the tree.
type climb struct {
	ledger
	// limit, if not 0, is the number of parts that breaks an edge. A node must
	// then hear out its children before it passes anything on.
	limit  int
	broken bool

	seen, pending claims
}

// The words of a message in a climb. The last on each edge brings the congestion below it.
const (
	wordPart = iota
	wordLast
	wordCongestion
)

const noClaim = -1

func (c *climb) run(own []int64) Shortcut {
	for _, part := range own {
		c.take(part)
	}
	var congestion int64
	for unfinished := len(c.tree.Children); ; {
		if c.limit > 0 && len(c.seen) >= c.limit {
			c.broken = true
		}
		if c.broken || c.tree.Parent == block.NoPort {
			c.pending = nil
		}
		part := int64(noClaim)
		if len(c.pending) > 0 && (c.limit == 0 || unfinished == 0) {
			part, c.pending = c.pending[0], c.pending[1:]
			c.raise(part)
		}
		congestion = max(congestion, int64(len(c.raised)))
		last := unfinished == 0 && len(c.pending) == 0
		if c.tree.Parent != block.NoPort && (last || part != noClaim) {
			c.node.Send(c.tree.Parent, algos.Message{Words: algos.Words{wordPart: part, wordLast: block.Bit(last), wordCongestion: congestion}})
		}
		if last {
			return Shortcut{Ports: c.ports, Congestion: c.tree.Release(c.node, algos.Words{congestion})[0]}
		}
		until := algos.Never
		if part != noClaim {
			until = c.node.Round() + 1
		}
		for _, in := range c.node.Await(until, c.tree.Children...) {
			if part := in.Words[wordPart]; part != noClaim {
				c.record(part, in.Port)
				c.take(part)
			}
			unfinished -= int(in.Words[wordLast])
			congestion = max(congestion, in.Words[wordCongestion])
		}
	}
}

func (c *climb) take(part int64) {
	if c.seen.add(part) {
		c.pending.add(part)
	}
}
