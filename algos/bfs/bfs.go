// Package bfs finds each node's distance in hops to the nearest source, and its next hop there.
//
// Every method outputs dist and parent. Both are null at a node with no source within
// the threshold, and a source has no parent.
package bfs

import (
	"math"

	"example.com/torpor/algos"
)

var threshold = algos.Param{
	Name:    "threshold",
	Usage:   "report only distances up to this many hops (default: all)",
	Kind:    algos.Count,
	Default: math.MaxInt64,
}

func output(dist, parent algos.Value) algos.Output {
	return algos.Output{{Name: "dist", Value: dist}, {Name: "parent", Value: parent}}
}
