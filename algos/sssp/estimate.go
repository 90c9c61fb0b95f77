package sssp

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

var threshold = algos.Param{
	Name:    "threshold",
	Usage:   "report only distances up to this (default: all)",
	Kind:    algos.Length,
	Default: math.MaxInt64,
}

// estimate is the shortest path that a node knows so far.
type estimate struct {
	dist   int64
	parent int
	// tooFar stands for infinity. It is the least distance that the run does not
	// report, so an offer beyond the threshold improves nothing.
	tooFar int64
}

func newEstimate(node *algos.Node) estimate {
	longestPath := int64(node.N()-1) * node.MaxWeight()
	tooFar := min(node.Param(threshold), longestPath) + 1
	if node.IsSource() {
		return estimate{dist: 0, parent: block.NoPort, tooFar: tooFar}
	}
	return estimate{dist: tooFar, parent: block.NoPort, tooFar: tooFar}
}

// offer takes a path only if it is strictly shorter, which keeps parents from
// looping around a cycle of zero weight.
func (e *estimate) offer(port int, dist int64) {
	if dist < e.dist {
		e.dist, e.parent = dist, port
	}
}

func (e *estimate) output() algos.Output {
	var dist algos.Value
	if e.dist < e.tooFar {
		dist = algos.Distance(e.dist)
	}
	return algos.Output{{Name: "dist", Value: dist}, {Name: "parent", Value: block.Neighbour(e.parent)}}
}
