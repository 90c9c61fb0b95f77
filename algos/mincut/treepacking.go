// Package mincut splits the network in two across edges of nearly the least total weight.
// Each node outputs its side, which is true on that of the first node, and the value of the cut.
package mincut

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

var (
	epsilon = algos.Param{
		Name:    "epsilon",
		Usage:   "the relative error allowed, up to 1 (default 0.1)",
		Kind:    algos.Fraction,
		Default: algos.Whole / 10,
	}
	trees = algos.Param{
		Name:  "trees",
		Usage: "the most spanning trees to build (default: 10 for sssp; for mincut, as many as prove 1+epsilon)",
		Kind:  algos.Count,
	}
)

// TreePacking samples the weights down, packs spanning trees greedily into the sample, and
// returns the lightest cut that crosses one of them only once.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary 1.4, after Karger and Thorup.
// Needs: two nodes. A disconnected network has the value 0, with the first node's component on one side.
// Cost: for each tree, one minimum spanning tree and O(log^2 n) aggregations.
// Differs from the paper: Thorup's number of trees is far out of reach. Instead the packing bounds
// the minimum from below, and the run goes on until that proves 1+epsilon, on the true weights if the
// sample is not enough. So the factor is certain, but the trees are not polylogarithmic: a clique
// takes about n/2. Cuts are weighed exactly, not by sketches.
var TreePacking = algos.Program{
	Name:   "mincut/tree-packing",
	Model:  algos.AlwaysAwake,
	Params: []algos.Param{epsilon, trees},
	Main:   minimumCut,
}

func minimumCut(node *algos.Node) algos.Output {
	if node.N() == 1 {
		node.Refusef("a network of one node has no cut; mincut needs at least two")
	}
	s := search{node: node, network: partwise.Open(node, partwise.Randomized)}
	tree := s.network.Tree
	if tree.Size < int64(node.N()) {
		node.Notef("the network is not connected, so the cut has no edges")
		return output(tree.Count(node, node.ID() == 0) > 0, 0)
	}

	s.best = s.lightestNode()
	s.packSamples()
	if !s.done() {
		s.pack(0, math.MaxInt64)
	}
	s.report()
	firstIsInside := tree.Count(node, node.ID() == 0 && s.best.inside) > 0
	return output(s.best.inside == firstIsInside, s.best.weight)
}

func output(side bool, weight int64) algos.Output {
	return algos.Output{{Name: "side", Value: algos.Bool(side)}, {Name: "value", Value: algos.Distance(weight)}}
}
