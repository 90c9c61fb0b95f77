package mst

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// Randomized is Boruvka's algorithm in which fragments find their lightest exit by part-wise aggregation.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary 1.3.
// Needs: nothing; equal weights go to the edge with the least ids.
// Cost: Õ(bD+c) rounds and Õ(m) messages with high probability, where every phase's
// fragments have a shortcut with b blocks and congestion c. At worst, Õ(D+sqrt(n)) rounds.
// Differs from the paper, so that those costs are only measured: see docs/aggregation.md.
var Randomized = byMerging("mst/randomized", partwise.Randomized)

// Deterministic is [Randomized] with the paper's deterministic subroutines, in Õ(b(D+c)) rounds.
var Deterministic = byMerging("mst/deterministic", partwise.Deterministic)

func byMerging(name string, method partwise.Method) algos.Program {
	return algos.Program{
		Name:  name,
		Model: algos.AlwaysAwake,
		Main: func(node *algos.Node) algos.Output {
			byWeight := partwise.Plan{Key: func(port int) partwise.Key { return partwise.Key{node.Weight(port)} }}
			return block.Edges(partwise.Open(node, method).Merge(byWeight).Edges)
		},
	}
}
