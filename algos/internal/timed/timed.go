// Package timed is the contract of a timed wave: an exact, thresholded search from several
// sources in which distance is time. Shortest paths recurse over such waves, whoever runs them.
package timed

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/forest"
)

// Unreached is the offset of a node that is no source, and the step of one that the wave did not reach.
const Unreached int64 = math.MaxInt64

// Scope is a connected subgraph, as one of its nodes knows it. A wave names no other port,
// since the neighbours there are busy with something else.
type Scope struct {
	// Lengths holds each port's length, the same at both ends: at least 1, or 0 for an edge outside the scope.
	Lengths []int64
	// Tree spans the scope.
	Tree forest.Tree
}

// Arrival is when and how a wave reached a node.
type Arrival struct {
	// Step is the least offset plus path length, or Unreached if that exceeds the limit.
	Step int64
	// Port is [block.NoPort] at a node that the wave reached by its own offset, or not at all.
	Port int
}

// Engine runs waves at low energy, over covers that it builds first.
type Engine interface {
	// Build makes covers for waves whose limit is at most reach. All nodes of the scope
	// call it in one round with one reach, and all return in one round.
	Build(node *algos.Node, scope Scope, reach int64) algos.Kept
	// Run runs one wave. All nodes of the scope call it in one round with one limit; offsets may
	// exceed it. Each node returns once it has nothing more to do, and is told the same end:
	// a round by which all will have returned. Of the scope it reads only the lengths.
	Run(node *algos.Node, scope Scope, covers algos.Kept, offset, limit int64) (arrival Arrival, end int64)
	// Levels returns how many levels of covers Build made. It is the same throughout a scope.
	Levels(covers algos.Kept) int64
}
