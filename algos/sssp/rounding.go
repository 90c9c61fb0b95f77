package sssp

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/recursion"
)

var epsilon = algos.Param{
	Name:    "epsilon",
	Usage:   "the relative error allowed, up to 1; a smaller one takes more rounds (default 0.1)",
	Kind:    algos.Fraction,
	Default: algos.Whole / 10,
}

// Rounding outputs only dist: the length of a real path, at most 1+epsilon times the shortest.
//
// Source: Ghaffari and Trygub, Lemma 2.1, after Nanongkai.
// Cost: a spanning tree, then O(log nW) waves, each of 2n/epsilon + n rounds and at most two messages per edge and direction.
// Differs from the paper: the lemma is one wave with an additive error. Here it runs once per doubling
// of the distance, which makes the error relative and costs that factor log nW in time and congestion.
var Rounding = algos.Program{
	Name:         "sssp/rounding",
	Model:        algos.AlwaysAwake,
	NeedsSources: true,
	Params:       []algos.Param{epsilon},
	Main: func(node *algos.Node) algos.Output {
		var value algos.Value
		if dist, reached := recursion.Approximate(node, node.Param(epsilon)); reached {
			value = algos.Distance(dist)
		}
		return algos.Output{{Name: "dist", Value: value}}
	},
}
