// Package bfstree elects a leader in each component and builds the breadth-first tree T from it.
// The tree carries shortcuts and component-wide aggregates, and brings all nodes into step.
package bfstree

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/route"
	"example.com/torpor/algos/internal/wave"
)

// Tree is what one node knows of T. As a [route.Table] it has the whole component for
// its one part, so Aggregate, Sum, Min, Max and Count are global and take 2*Height rounds.
type Tree struct {
	route.Table
	Parent   int
	Children []int
	// Height is the greatest depth in the component, and Size its number of nodes.
	Depth, Height, Size int64
	// Neighbours holds the id behind each port.
	Neighbours []int64

	seed uint64
}

// Deterministic builds T in O(D) rounds. Candidates draw their lots by scrambling their ids.
//
// Differs from the paper, which cites an election with O(m log n) messages: ids
// chosen against the scrambling can cost O(mD).
func Deterministic(node *algos.Node) *Tree { return build(node, rank(node, wave.Rank(node.ID())), 0) }

// Randomized builds T in O(D) rounds and O(m log^2 n) expected messages.
// The root also shares the seed of [Tree.Draw].
func Randomized(node *algos.Node) *Tree {
	return build(node, rank(node, node.Rand().Int64N(wave.WorseRanks)), node.Rand().Int64())
}

// rank prefers hubs, whose trees tend to be shallow, and then goes by lot and by id. Only the
// order of magnitude of the degree counts, so that few waves can overrun a node by degree alone.
func rank(node *algos.Node, lot int64) int64 {
	const classes = 64
	class := int64(classes - 1 - bits.Len(uint(node.Degree())))
	idBits := bits.Len(uint(node.N()))
	return class*(wave.WorseRanks/classes) | lot/classes>>idBits<<idBits | int64(node.ID())
}

// Draw returns a number in [0, 1) on which all nodes agree that ask about the same part and round.
func (t *Tree) Draw(part, round int64) float64 {
	state := t.seed
	for _, number := range [...]int64{part, round} {
		// One step of SplitMix64.
		state += (uint64(number) + 1) * 0x9e3779b97f4a7c15
		state = (state ^ state>>30) * 0xbf58476d1ce4e5b9
		state = (state ^ state>>27) * 0x94d049bb133111eb
		state ^= state >> 31
	}
	return float64(state>>11) / (1 << 53)
}

func build(node *algos.Node, rank, seed int64) *Tree {
	election := wave.New(node)
	election.Start(rank)
	for election.Speak(0, func(int) bool { return false }) {
		election.Await(algos.Never)
	}
	t := &Tree{Parent: election.Parent, Depth: election.Depth, Neighbours: make([]int64, node.Degree())}
	t.greet(node)

	height, size := t.Depth, int64(1)
	for waiting := len(t.Children); waiting > 0; {
		for _, in := range node.Await(algos.Never, t.Children...) {
			height, size, waiting = max(height, in.Words[0]), size+in.Words[1], waiting-1
		}
	}
	if t.Parent != block.NoPort {
		node.Send(t.Parent, algos.Message{Words: algos.Words{height, size}})
	}
	facts := t.fromRoot(node, algos.Words{height, size, int64(node.ID()), seed})
	t.Height, t.Size, t.seed = facts[0], facts[1], uint64(facts[3])
	t.align(node)

	t.Table = route.Table{Part: facts[2], Routed: true, Span: t.Height}
	if t.Parent != block.NoPort {
		t.In = []route.Hop{{Round: t.Depth - 1, Port: t.Parent, Part: t.Part}}
	}
	for _, child := range t.Children {
		t.Out = append(t.Out, route.Hop{Round: t.Depth, Port: child, Part: t.Part})
	}
	return t
}

// greet swaps ids and finds the children. The election ends one round later in each layer,
// so a node that speaks in the second of three rounds is heard by all its neighbours.
func (t *Tree) greet(node *algos.Node) {
	hear := func(in algos.Envelope) {
		t.Neighbours[in.Port] = in.Words[0]
		if in.Words[1] != 0 {
			t.Children = append(t.Children, in.Port)
		}
	}
	block.ListenUntil(node, node.Round()+1, hear)
	for _, port := range node.Ports() {
		node.Send(port, algos.Message{Words: algos.Words{int64(node.ID()), block.Bit(port == t.Parent)}})
	}
	block.ListenUntil(node, node.Round()+2, hear)
}

// Release ends a stage of unknown length that finishes at the root last. It returns the root's words.
func (t *Tree) Release(node *algos.Node, words algos.Words) algos.Words {
	words = t.fromRoot(node, words)
	t.align(node)
	return words
}

// align waits until what came from the root has reached the deepest nodes.
func (t *Tree) align(node *algos.Node) {
	block.ListenUntil(node, node.Round()+t.Height-t.Depth, block.Ignore)
}

// fromRoot waits for the root's words and queues them for the children.
func (t *Tree) fromRoot(node *algos.Node, words algos.Words) algos.Words {
	if t.Parent != block.NoPort {
		words = node.Await(algos.Never, t.Parent)[0].Words
	}
	block.Send(node, t.Children, words)
	return words
}
