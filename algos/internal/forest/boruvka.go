package forest

import (
	"math"
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Plan says what to span. All nodes of a component must pass the same Bound, HeightBound and Minimum.
type Plan struct {
	// Ports are the edges in use. Both ends must list an edge.
	Ports []int
	// Weights is indexed by port.
	Weights []int64
	// Bound is at least the size of the component. A step takes at most twice that many rounds.
	Bound int64
	// Value is this node's offer for [Summary.Least].
	Value int64
	// Minimum asks for the minimum spanning tree, with ties going to the edge with the least ids.
	Minimum bool

	// Piece is a tree to start from, of depth at most HeightBound.
	Piece       Piece
	HeightBound int64
}

// Piece is a node's place in a fragment: a rooted tree, named by the id of its root.
type Piece struct {
	Name, Depth int64
	Parent      int
	Children    []int
}

// Alone is the piece of a node that starts by itself.
func Alone(node *algos.Node) Piece { return Piece{Name: int64(node.ID()), Parent: block.NoPort} }

// Summary is the tree, and what its last pass found out.
type Summary struct {
	Tree
	// Least is the least Value in the component.
	Least int64
	// Reach is the greatest weighted depth in the tree.
	Reach int64
}

// Everything is the plan that spans a node's whole component from scratch.
func Everything(node *algos.Node) Plan {
	return Plan{Ports: node.Ports(), Weights: block.Weights(node), Bound: int64(node.N()), Piece: Alone(node)}
}

// Span builds some spanning tree of the node's component. See [Grow].
func Span(node *algos.Node) Tree { return Grow(node, Everything(node)).Tree }

// Grow is Boruvka's algorithm for sleeping nodes. All nodes of a component call it
// in one round, and return in one round. Every awake round is a meeting.
//
// Source: Ghaffari and Trygub, Theorems 2.2 and 3.1.
// Cost: O(log^2 n) steps at worst and about 2 log n in practice, each of at most 5 awake
// rounds, 2 messages per edge and direction, and 2*Bound rounds.
// Differs from the paper: fragments merge in stars chosen by the bits of their names, not
// by a colouring. That costs a factor log n in the worst case, in energy and in time.
func Grow(node *algos.Node, plan Plan) Summary {
	g := newGrower(node, plan)
	for height := plan.HeightBound; ; height = min(plan.Bound-1, 3*height+1) {
		start := node.Round()
		g.exchange()
		// A head cannot move, so it sleeps; it finds out that it is alone when it is next a tail.
		if g.step == 0 || g.closesSweep() || !g.isHead(g.Name) {
			g.tellDown(start+height, g.gatherUp(start+height))
		}
		node.SleepUntil(start + 2*height + 1)
		if g.summary != nil {
			g.summary.Parent, g.summary.Children, g.summary.Depth = g.Parent, g.Children, g.Depth
			return *g.summary
		}
		g.step++
	}
}

// grower is one node's state.
type grower struct {
	Piece
	node     *algos.Node
	plan     Plan
	nameBits int64
	step     int64

	// exits are the ports that may still lead to another fragment, and beyond is what is behind each port.
	exits  []int
	beyond []neighbour
	// moved: the neighbours have not heard our name and depth. attached: nor that our parent is new.
	moved, attached bool
	// touchedIn is the last sweep, counted from 1, in which a merge is known to have involved this subtree.
	touchedIn int64

	// A subtree with no exit is closed for good. It reports once, and then only listens downwards.
	openChildren []int
	closedPart   measures
	reported     bool

	summary *Summary
}

type neighbour struct{ id, fragment, depth int64 }

// measures describes a subtree.
type measures struct{ size, height, least, reach int64 }

func newGrower(node *algos.Node, plan Plan) *grower {
	g := &grower{
		Piece: plan.Piece, node: node, plan: plan, nameBits: int64(max(bits.Len(uint(node.N()-1)), 1)),
		beyond: make([]neighbour, node.Degree()), moved: true,
		openChildren: slices.Clone(plan.Piece.Children), closedPart: measures{size: 1, least: plan.Value},
	}
	g.Children = slices.Clone(g.Children)
	inPiece := make([]bool, node.Degree())
	for _, port := range g.Children {
		inPiece[port] = true
	}
	for _, port := range plan.Ports {
		if port != g.Parent && !inPiece[port] {
			g.exits = append(g.exits, port)
		}
	}
	return g
}

// A sweep goes through the bits of the scrambled names, then through their complements, and has one closing step.
// So of two fragments that stay as they are, each gets a turn as the tail of the other. Those that are still
// untouched at the closing step therefore have only touched targets, and join them. A sweep halves the fragments.

func (g *grower) sweepOf(step int64) int64 { return step/(2*g.nameBits+1) + 1 }

func (g *grower) closesSweep() bool { return g.step%(2*g.nameBits+1) == 2*g.nameBits }

func (g *grower) isHead(name int64) bool {
	// A bijection on nameBits bits, so that neighbouring names do not merge in lockstep.
	x, mask := uint64(name), uint64(math.MaxUint64)>>(64-g.nameBits)
	for range 3 {
		x = (x*0x9E3779B97F4A7C15 + uint64(g.sweepOf(g.step))*0xBF58476D1CE4E5B9) & mask
		x ^= x >> (g.nameBits/2 + 1)
	}
	turn := g.step % (2*g.nameBits + 1)
	return int64(x>>(turn%g.nameBits)&1) != turn/g.nameBits
}

// exchange tells the neighbours in other fragments what has changed, and drops the ports that have become internal.
func (g *grower) exchange() {
	if len(g.exits) == 0 {
		return
	}
	for _, port := range g.exits {
		if g.moved {
			attaches := block.Bit(g.attached && port == g.Parent)
			g.node.Send(port, algos.Message{Words: algos.Words{int64(g.node.ID()), g.Name, g.Depth, attaches}})
		}
	}
	g.moved, g.attached = false, false
	for _, in := range g.node.Meet(g.exits...) {
		g.beyond[in.Port] = neighbour{id: in.Words[0], fragment: in.Words[1], depth: in.Words[2]}
		if in.Words[3] != 0 {
			g.adopt(in.Port)
			g.touchedIn = g.sweepOf(g.step - 1)
		}
	}
	g.exits = slices.DeleteFunc(g.exits, func(port int) bool { return g.beyond[port].fragment == g.Name })
}

func (g *grower) adopt(port int) {
	g.Children, g.openChildren = append(g.Children, port), append(g.openChildren, port)
}
