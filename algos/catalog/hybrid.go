package catalog

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/diameter"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph"
)

const feldmannHinnenthalScheideler = "Feldmann, Hinnenthal and Scheideler, "

var hybrid = []Entry{
	{
		Program:       sssp.Hybrid,
		Guarantee:     "exact in O(log n) rounds; only on a path, cycle, tree or other cactus",
		Source:        feldmannHinnenthalScheideler + "Theorems 1, 2, 5, 10 and 17",
		Check:         check.ShortestPaths,
		GivesSubgraph: true,
	},
	{
		Program:   sssp.HybridSparse,
		Guarantee: "within a factor 3, without next hops, in O(log^2 n) rounds; connected, up to n + 2*ceil(n^(1/3)) edges",
		Source:    feldmannHinnenthalScheideler + "Theorem 29",
		Check:     threeUnlessTree(check.DistancesWithin),
	},
	{
		Program:   diameter.Hybrid,
		Guarantee: "exact in O(log n) rounds; only on a path, cycle, tree or other cactus",
		Source:    feldmannHinnenthalScheideler + "Theorems 1, 2, 9, 11 and 18",
		Check:     check.Diameter,
	},
	{
		Program:   diameter.HybridSparse,
		Guarantee: "within a factor 3 in O(log^2 n) rounds; connected, up to n + 2*ceil(n^(1/3)) edges",
		Source:    feldmannHinnenthalScheideler + "Theorem 30",
		Check:     threeUnlessTree(check.DiameterWithin),
	},
	{
		Program:       mst.Hybrid,
		Guarantee:     "a minimum spanning forest of any network in O(log^2 n) rounds",
		Source:        feldmannHinnenthalScheideler + "Lemma 19",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
}

// threeUnlessTree holds the sparse methods to a factor 3, and to the exact answer on a tree.
func threeUnlessTree(within func(factor int64) check.Func) check.Func {
	return func(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
		if g.M() < g.N() {
			return within(1)(g, task, outputs)
		}
		return within(3)(g, task, outputs)
	}
}
