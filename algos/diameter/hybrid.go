// Package diameter finds the greatest distance between two nodes. Every node outputs it as diameter.
package diameter

import (
	"fmt"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/cactus"
	"example.com/torpor/algos/internal/hybrid/sparse"
)

const worksEverywhere = "apsp/pipelined finds all distances on any network"

// Hybrid is exact on paths, cycles, trees, pseudotrees and cacti.
//
// Source: Feldmann, Hinnenthal and Scheideler, Theorems 1, 2, 9, 11 and 18.
// Needs: a connected graph with no edge on two cycles. The nodes check that, and refuse any other.
// Cost: O(log n) rounds. The setup's bound holds with high probability if there are two cycles or more.
// Differs from the paper: see docs/hybrid.md.
var Hybrid = algos.Program{
	Name:  "diameter/hybrid",
	Model: algos.Hybrid,
	Setup: cactus.Setup,
	Main: func(node *algos.Node) algos.Output {
		advice := fmt.Sprintf("%s, and diameter/hybrid-sparse is within a factor 3 on a connected one with up to %d edges",
			worksEverywhere, sparse.MaxEdges(node.N()))
		return output(cactus.Open(node, advice).Diameter())
	},
}

// HybridSparse outputs from 1 to 3 times the diameter, and is exact on a tree.
//
// Source: Feldmann, Hinnenthal and Scheideler, Theorem 30.
// Needs: a connected graph with at most n + 2 ceil(n^(1/3)) edges. The nodes check that, and refuse any other.
// Cost: O(log^2 n) rounds.
// Differs from the paper: it is deterministic. See docs/hybrid.md.
var HybridSparse = algos.Program{
	Name:  "diameter/hybrid-sparse",
	Model: algos.Hybrid,
	Setup: sparse.Setup,
	Main:  func(node *algos.Node) algos.Output { return output(sparse.Open(node, worksEverywhere).Diameter()) },
}

func output(diameter int64) algos.Output {
	return algos.Output{{Name: "diameter", Value: algos.Distance(diameter)}}
}
