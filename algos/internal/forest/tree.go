// Package forest builds spanning trees while nodes mostly sleep, and aggregates over them.
package forest

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Tree is one node's place in a rooted spanning tree of its component.
type Tree struct {
	// Parent is [block.NoPort] at the root.
	Parent   int
	Children []int
	Depth    int64
	// Height and Size are those of the whole tree.
	Height, Size int64
}

// PassRounds is how long Aggregate takes.
func (t Tree) PassRounds() int64 { return 2 * t.Height }

// Aggregate folds all nodes' values and returns the result to all of them. They must call it in
// one round, and return PassRounds later. Each is awake in at most four rounds, all meetings.
func (t Tree) Aggregate(node *algos.Node, value algos.Words, fold block.Combine) algos.Words {
	turn := node.Round() + t.Height // the first round of the way down
	if len(t.Children) > 0 {
		node.SleepUntil(turn - t.Depth - 1)
		for _, in := range node.Meet(t.Children...) {
			value = fold(value, in.Words)
		}
	}
	if t.Parent != block.NoPort {
		node.SleepUntil(turn - t.Depth)
		node.Send(t.Parent, algos.Message{Words: value})
		node.Meet(t.Parent)
		node.SleepUntil(turn + t.Depth - 1)
		value = node.Meet(t.Parent)[0].Words
	}
	if len(t.Children) > 0 {
		block.Send(node, t.Children, value)
		node.Meet(t.Children...)
	}
	node.SleepUntil(turn + t.Height)
	return value
}

// Max is [Tree.Aggregate] for the greatest of one number.
func (t Tree) Max(node *algos.Node, value int64) int64 {
	return t.Aggregate(node, algos.Words{value}, block.Greatest)[0]
}

// Any is [Tree.Aggregate] for whether something holds at some node.
func (t Tree) Any(node *algos.Node, holds bool) bool {
	return t.Max(node, block.Bit(holds)) != 0
}

// AppendTo adds the node's place in the tree to a kept structure.
func (t Tree) AppendTo(kept algos.Kept) algos.Kept {
	return block.AppendPorts(append(kept, int64(t.Parent), t.Depth, t.Height, t.Size), t.Children)
}

// ReadTree reads what [Tree.AppendTo] wrote.
func ReadTree(r *block.Reader) Tree {
	return Tree{Parent: int(r.Next()), Depth: r.Next(), Height: r.Next(), Size: r.Next(), Children: r.Ports()}
}
