// Package spanner finds a sparse subgraph that nearly keeps all hop distances.
// Each node outputs edges, its neighbours in the subgraph.
package spanner

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/layers"
	"example.com/torpor/algos/internal/proximity"
)

// Plus6 clusters the nodes around random centres, and then buys short paths between the
// clusters. With high probability it keeps O((n log n)^(4/3)) edges, and no two nodes
// end up more than 6 hops further apart. It ignores weights.
//
// Source: Censor-Hillel, Paz and Ravid, Algorithm 6AP and Theorem 2.
// Needs: the layers, which are built once per topology.
// Cost: at most 2|C| + 6H + 2 rounds, for |C| centres and layers of height H.
// Differs from the paper, at no loss of a bound: a centre buys the shortest path that it can
// afford, as in step 3(c) and against Lemma 11; it buys only for its largest k; k runs up to n;
// and members' reports and centres' orders need no rounds of their own.
var Plus6 = algos.Program{
	Name:   "spanner/plus6",
	Model:  algos.AlwaysAwake,
	Params: []algos.Param{centreFactor, sampleFactor},
	Setup:  layers.Setup,
	Main: func(node *algos.Node) algos.Output {
		noteIgnoredWeights(node)
		return construct(node, drawLot(node), proximity.Triplet.Compare)
	},
}

// construct is Algorithm 6AP once the coins have fallen.
func construct(node *algos.Node, own lot, prefer preference) algos.Output {
	kept, isMember := cluster(node, own.isCentre)
	centres := countCentres(node, own.isCentre)
	if centres == 0 {
		return output(kept)
	}

	offers := newOffers(isMember)
	trees := proximity.Search{
		IsSource: own.isCentre,
		// A path weighs as much as it has edges missing from H_0.
		Weight: func(port int) int64 { return block.Bit(!kept[port]) },
		// One round more than the trees need, so that centres hear their members' final entries.
		Rounds:   centres + proximity.DiameterBound(node),
		MaxHops:  int64(node.N()),
		Overhear: offers.hear,
	}
	entries := trees.Run(node)
	for _, port := range buy(node, trees.Rounds, entries, offers.choose(own.k, prefer)) {
		kept[port] = true
	}
	return output(kept)
}

func noteIgnoredWeights(node *algos.Node) {
	for port := range node.Degree() {
		if node.Weight(port) != node.MaxWeight() {
			node.Notef("the spanner ignores weights: its bound of +6 is on hops, and weighted distances may grow by more")
			return
		}
	}
}

func output(kept []bool) algos.Output {
	var ports []int
	for port, isKept := range kept {
		if isKept {
			ports = append(ports, port)
		}
	}
	return block.Edges(ports)
}
