// Package cover finds sparse neighbourhood covers: clusters such that every ball
// of a given radius lies inside one, and no node is in many.
package cover

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/rg"
	"example.com/torpor/algos/internal/timed"
)

var radius = algos.Param{
	Name:    "radius",
	Usage:   "every ball of this many hops lies inside one cluster (default: 1)",
	Kind:    algos.Count,
	Default: 1,
}

// RozhonGhaffari builds a sparse cover of each component, without randomness. It colours clusters
// so that two of one colour are more than 2*radius+1 hops apart, and grows each by the radius.
// A node outputs the ids of its clusters, and its greatest depth in their Steiner trees.
//
// Source: Rozhon and Ghaffari (2020), as in Theorems 3.10 and 3.11 of Ghaffari and Trygub.
// Needs: nothing kept.
// Guarantee: a node is in at most log2(n)+1 clusters, whose trees are O(radius log^3 n) deep.
// Cost: O(log^4 n) searches. In each, a node is awake for up to 2*radius+1 rounds and four more per tree.
// Differs from the paper: a pass over a spanning tree after each search ends a stage as soon as it
// has nothing to do. So rounds grow with that tree's height, which the paper's do not.
var RozhonGhaffari = algos.Program{
	Name:           "cover/rozhon-ghaffari",
	Model:          algos.Sleeping,
	Params:         []algos.Param{radius},
	Main:           rozhonGhaffari,
	EstimateRounds: estimateRounds,
}

func rozhonGhaffari(node *algos.Node) algos.Output {
	scope := timed.Scope{Lengths: slices.Repeat([]int64{1}, node.Degree()), Tree: forest.Span(node)}
	diameter := min(2*scope.Tree.Height, scope.Tree.Size-1) // no larger ball holds more
	var clusters []algos.Value
	var depth int64
	for _, in := range rg.Cover(node, scope, min(node.Param(radius), diameter)) {
		clusters, depth = append(clusters, algos.Int(in.Cluster)), max(depth, in.Depth)
	}
	return algos.Output{{Name: "clusters", Value: algos.List(clusters...)}, {Name: "depth", Value: algos.Int(depth)}}
}

// estimateRounds is fitted to backbones, grids and random graphs; long paths take up to four times
// as long. The radius hardly matters, since longer searches are fewer.
func estimateRounds(know algos.Knowledge) int64 {
	return int64(know.N) * int64(20+bits.Len(uint(know.N)))
}
