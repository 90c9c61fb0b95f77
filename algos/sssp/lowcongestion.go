package sssp

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/recursion"
)

// LowCongestion sends few messages over every edge, where Bellman-Ford may send n.
// Nodes listen throughout each wave, so it saves no energy.
//
// Source: Ghaffari and Trygub, Theorems 2.6 and 2.7.
// Needs: with zero weights, n*n times the largest weight must be at most 2^61.
// Cost: O(n polylog nW) rounds and O(polylog nW) messages per edge.
// Differs from the paper: see docs/low-energy.md.
var LowCongestion = algos.Program{
	Name:         "sssp/low-congestion",
	Model:        algos.AlwaysAwake,
	NeedsSources: true,
	Params:       []algos.Param{threshold},
	Main: func(node *algos.Node) algos.Output {
		best := newEstimate(node)
		found := recursion.Solve(node, recursion.Options{TooFar: best.tooFar})
		best.dist, best.parent = found.Dist, found.Parent
		return best.output()
	},
}
