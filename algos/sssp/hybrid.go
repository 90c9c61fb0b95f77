package sssp

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/cactus"
	"example.com/torpor/algos/internal/hybrid/sparse"
)

const worksEverywhere = "sssp/sweep works on any network"

// Hybrid is exact on paths, cycles, trees, pseudotrees and cacti, however long their paths are.
//
// Source: Feldmann, Hinnenthal and Scheideler, Theorems 1, 2, 5, 10 and 17.
// Needs: a connected graph with no edge on two cycles. The nodes check that, and refuse any other.
// Cost: O(log n) rounds. The setup's bound holds with high probability if there are two cycles or more.
// Differs from the paper: it also takes several sources. See docs/hybrid.md for the rest.
var Hybrid = algos.Program{
	Name:         "sssp/hybrid",
	Model:        algos.Hybrid,
	NeedsSources: true,
	Params:       []algos.Param{threshold},
	Setup:        cactus.Setup,
	Main: func(node *algos.Node) algos.Output {
		dist, parent := cactus.Open(node, worksEverywhere).Distance()
		best := newEstimate(node)
		best.offer(parent, dist)
		return best.output()
	},
}

// HybridSparse outputs only dist: the length of a real walk, at most 3 times the shortest, and exact on a tree.
//
// Source: Feldmann, Hinnenthal and Scheideler, Theorem 29.
// Needs: a connected graph with at most n + 2 ceil(n^(1/3)) edges. The nodes check that, and refuse any other.
// Cost: O(log^2 n) rounds.
// Differs from the paper: it is deterministic and takes several sources. See docs/hybrid.md.
var HybridSparse = algos.Program{
	Name:         "sssp/hybrid-sparse",
	Model:        algos.Hybrid,
	NeedsSources: true,
	Setup:        sparse.Setup,
	Main: func(node *algos.Node) algos.Output {
		return algos.Output{{Name: "dist", Value: algos.Distance(sparse.Open(node, worksEverywhere).Distance())}}
	},
}
