package global

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// In the id tree, the parent of node i is (i-1)/fanout. It stands in for the paper's Patricia
// trie, and for Lemma 3 where the whole network takes part. Each use takes 2 log_16 n rounds.
const fanout = 16

// Sum adds up each word over all nodes.
func Sum(node *algos.Node, mine algos.Words) algos.Words { return aggregate(node, mine, block.Add) }

// Max returns the greatest number of any node.
func Max(node *algos.Node, mine int64) int64 {
	return aggregate(node, algos.Words{mine}, block.Greatest)[0]
}

// Any reports whether any node says yes.
func Any(node *algos.Node, yes bool) bool { return Max(node, block.Bit(yes)) > 0 }

// Claim gives each node count consecutive numbers from first on. Together they are 0..total-1.
func Claim(node *algos.Node, count int) (first, total int) {
	below, children := gather(node, algos.Words{int64(count)}, block.Add)
	share := scatter(node, algos.Words{0, below[0]}, func(share algos.Words) {
		share[0] += int64(count)
		for _, child := range children {
			node.SendGlobal(child.Peer, algos.Message{Words: share})
			share[0] += child.Words[0]
		}
	})
	return int(share[0]), int(share[1])
}

func aggregate(node *algos.Node, mine algos.Words, join block.Combine) algos.Words {
	below, children := gather(node, mine, join)
	return scatter(node, below, func(all algos.Words) {
		for _, child := range children {
			node.SendGlobal(child.Peer, algos.Message{Words: all})
		}
	})
}

// gather returns the join over this node's subtree, and what each child reported.
func gather(node *algos.Node, mine algos.Words, join block.Combine) (algos.Words, []algos.GlobalEnvelope) {
	end := node.Round() + depth(node.N()-1)
	var children []algos.GlobalEnvelope
	if turn := end - depth(node.ID()); turn > node.Round() {
		Idle(node, turn)
		children = append(children, node.Global()...)
	}
	for _, child := range children {
		mine = join(mine, child.Words)
	}
	if node.ID() > 0 {
		node.SendGlobal((node.ID()-1)/fanout, algos.Message{Words: mine})
	}
	Idle(node, end)
	return mine, children
}

// scatter returns what the parent sent, or atRoot, and lets passOn send to the children.
func scatter(node *algos.Node, atRoot algos.Words, passOn func(algos.Words)) algos.Words {
	end, share := node.Round()+depth(node.N()-1), atRoot
	if node.ID() > 0 {
		Idle(node, node.Round()+depth(node.ID()))
		share = node.Global()[0].Words
	}
	passOn(share)
	Idle(node, end)
	return share
}

func depth(id int) (levels int64) {
	for ; id > 0; id = (id - 1) / fanout {
		levels++
	}
	return levels
}
