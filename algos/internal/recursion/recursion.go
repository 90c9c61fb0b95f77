// Package recursion is the exact shortest-path algorithm of Ghaffari and Trygub, sections 2.3 and 3.7:
// a distributed Dijkstra that cuts the range of distances with an approximate wave and solves the
// pieces in order, each on only the nodes that may lie in it.
//
// It differs from the paper in constants, not in bounds. A call has eight windows, not two. It narrows its
// range to what its tree allows, solves tiny components directly, and stops if the wave was exact by luck.
// Each node keeps one tentative distance in place of the paper's imaginary nodes, and each call is
// told its size, which the paper's recurrence assumes.
package recursion

import (
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

const (
	infinite = math.MaxInt64
	// smallCall is the largest component that runs Bellman-Ford instead of being cut.
	smallCall = 8
	// maxScaled bounds the distances once zero weights have been scaled away.
	maxScaled = 1 << 61
)

// Options must be the same at all nodes.
type Options struct {
	// Engine runs the waves at low energy. If it is nil, nodes listen throughout each wave.
	Engine timed.Engine
	// TooFar is the least distance that is not reported.
	TooFar int64
	// NoEarlyExit cuts every range down to the base case, as the paper does.
	NoEarlyExit bool
}

// Result is one node's answer.
type Result struct {
	// Dist is TooFar at a node that is out of reach.
	Dist int64
	// Parent is a port, or [block.NoPort].
	Parent int
	// Depth is that of the deepest call that the node was in. The top call's is 0.
	Depth int
}

// solver is one node's state across all calls.
type solver struct {
	Options
	node    *algos.Node
	weights []int64
	// best is the shortest path known: from a source, or over a settled neighbour.
	best    path
	settled bool
	// spent marks the ports over which a settled distance has passed, either way.
	spent   []bool
	deepest int
}

// path is a length and the port that it ends with.
type path struct {
	length int64
	port   int
}

func (p *path) offer(length int64, port int) {
	if length < p.length {
		*p = path{length, port}
	}
}

// Solve finds the distance to the nearest source. All nodes of a component call it in one round and return in one round.
func Solve(node *algos.Node, options Options) Result {
	return SolveFrom(node, node.IsSource(), options)
}

// SolveFrom is Solve for sources other than the run's.
func SolveFrom(node *algos.Node, source bool, options Options) Result {
	s := &solver{Options: options, node: node, best: path{infinite, block.NoPort}, spent: make([]bool, node.Degree())}
	unreached := Result{Dist: options.TooFar, Parent: block.NoPort}
	top, hasZero := survey(node, source)
	if top.Least == infinite {
		return unreached
	}
	if source {
		s.best.length = 0
	}

	// Theorem 2.7: with weights max(1, k*w) on k nodes, the zero edges of a path add up to less than k.
	scale := int64(1)
	if hasZero {
		if scale = top.Size; node.MaxWeight() > maxScaled/scale/scale {
			node.Refusef("with zero weights on %d nodes, a weight this large could overflow; use sssp/sweep or apsp/pipelined, or a coarser unit", top.Size)
		}
		top.Reach = top.Reach*scale + top.Height
	}
	for port := range node.Degree() {
		s.weights = append(s.weights, max(1, scale*node.Weight(port)))
	}
	s.conquer(call{Summary: top, live: node.Ports(), hi: min(options.TooFar, top.Size*node.MaxWeight()+1) * scale})
	if !s.settled {
		unreached.Depth = s.deepest
		return unreached
	}
	return Result{Dist: s.best.length / scale, Parent: s.best.port, Depth: s.deepest}
}

// survey spans the component. Its Least is 0 if there is a source, and only then is hasZero known.
func survey(node *algos.Node, source bool) (top forest.Summary, hasZero bool) {
	plan := forest.Everything(node)
	if !source {
		plan.Value = infinite
	}
	if top = forest.Grow(node, plan); top.Least == infinite {
		return top, false
	}
	return top, top.Any(node, slices.Contains(plan.Weights, 0))
}

// call settles those nodes of one component whose distance is below hi. All nearer nodes are settled already.
type call struct {
	// Least is the least tentative distance in the component.
	forest.Summary
	// live holds the ports inside the component.
	live  []int
	hi    int64
	depth int
}

// conquer makes a call. All its nodes return in one round.
func (s *solver) conquer(c call) {
	s.deepest = max(s.deepest, c.depth)
	if c.Least >= c.hi {
		return
	}
	// No node is further than there and back through the root.
	c.hi = c.Least + min(c.hi-c.Least, 2*c.Reach+1)
	if c.Size <= smallCall {
		s.settleBelow(c.hi, s.bellmanFord(c))
		return
	}

	began := s.node.Round()
	cut := newCut(c)
	found := s.wave(c, cut)
	if cut.unit == 1 {
		s.settleBelow(c.hi, found.path)
		return
	}

	barrier := forest.Barrier{Tree: c.Tree, Period: c.ShortestPeriod()}
	if s.Engine != nil {
		// Each poll costs energy, so they are spaced to suit the length of a deeper call.
		barrier.Period = max(barrier.Period, 16*c.Size, (s.node.Round()-began)/4)
	}
	barrier.Since = s.node.Round()
	next := s.meetUp(barrier, cut, cut.firstWindow(found.step), found.doubtful || s.NoEarlyExit)
	if !next.doubtful {
		s.settleBelow(c.hi, found.path)
		return
	}
	for next.window < windows {
		inner := s.hello(c, cut, &next)
		barrier.Since, barrier.Away, barrier.ParentAway = s.node.Round(), next.member, next.parentIsMember
		if next.member {
			inner.Summary = forest.Grow(s.node, forest.Plan{
				Ports: inner.live, Weights: s.weights, Bound: next.members, Value: s.best.length,
				Piece: next.piece, HeightBound: min(next.members-1, c.Height),
			})
			s.conquer(inner)
		}
		mine := max(cut.firstWindow(found.step), next.window+1)
		if s.settled {
			mine = windows
		}
		next = s.meetUp(barrier, cut, mine, true)
	}
}

func (s *solver) settleBelow(hi int64, exact path) {
	if exact.length < hi {
		s.best, s.settled = exact, true
	}
}

func (s *solver) bellmanFord(c call) path {
	best, told := s.best, c.hi
	for range c.Size - 1 {
		if best.length < told {
			told = best.length
			block.Send(s.node, c.live, algos.Words{told})
		}
		for _, in := range s.node.Meet(c.live...) {
			best.offer(in.Words[0]+s.weights[in.Port], in.Port)
		}
	}
	return best
}
