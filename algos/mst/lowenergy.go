package mst

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
)

// LowEnergy is Boruvka's algorithm for sleeping nodes: a fragment joins another only over its lightest exit edge.
//
// Source: Ghaffari and Trygub, Theorem 3.1.
// Needs: nothing; equal weights go to the edge with the least ids.
// Cost: O(log^2 n) awake rounds and O(n log^2 n) rounds.
// Differs from the paper: fragments merge in stars chosen by the bits of their names, which costs a factor log n at worst.
var LowEnergy = algos.Program{
	Name:  "mst/low-energy",
	Model: algos.Sleeping,
	Main: func(node *algos.Node) algos.Output {
		plan := forest.Everything(node)
		plan.Minimum = true
		tree := forest.Grow(node, plan)
		ports := tree.Children
		if tree.Parent != block.NoPort {
			ports = append(ports, tree.Parent)
		}
		slices.Sort(ports)
		return block.Edges(ports)
	},
	EstimateRounds: func(know algos.Knowledge) int64 {
		steps := 2 * bits.Len(uint(know.N))
		return int64(steps * 2 * know.N)
	},
}
