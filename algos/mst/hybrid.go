package mst

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/boruvka"
)

// Hybrid is Boruvka's algorithm with pointer jumping along each fragment's Euler tour.
//
// Source: Feldmann, Hinnenthal and Scheideler, Lemma 19.
// Needs: nothing; equal weights go to the edge with the least ids.
// Cost: O(log^2 n) rounds, whatever the diameter and the density.
// Differs from the paper, which adapts an overlay construction that it only cites. The bound is the same.
var Hybrid = algos.Program{
	Name:  "mst/hybrid",
	Model: algos.Hybrid,
	Main: func(node *algos.Node) algos.Output {
		forest, _ := boruvka.Grow(node)
		return block.Edges(forest.Ports)
	},
}
