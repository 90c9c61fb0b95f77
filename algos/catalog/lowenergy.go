package catalog

import (
	"example.com/torpor/algos/apsp"
	"example.com/torpor/algos/bfs"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/cover"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
)

const ghaffariTrygub = "Ghaffari and Trygub, "

var lowEnergy = []Entry{
	{
		Program:       sssp.LowCongestion,
		Guarantee:     "exact; polylog messages per edge in near-linear time",
		Source:        ghaffariTrygub + "Theorems 2.6 and 2.7",
		Check:         check.ShortestPaths,
		GivesSubgraph: true,
	},
	{
		Program:       sssp.LowEnergy,
		Guarantee:     "exact; polylog awake rounds, proven for --cover rozhon-ghaffari; wins only on large thin networks",
		Source:        ghaffariTrygub + "Theorem 3.15",
		Check:         check.ShortestPaths,
		GivesSubgraph: true,
	},
	{
		Program:   sssp.Rounding,
		Guarantee: "distances within a factor 1+epsilon, without next hops; polylog messages per edge",
		Source:    ghaffariTrygub + "Lemma 2.1",
		Check:     check.NearShortestPaths,
	},
	{
		Program:       bfs.LowEnergy,
		Guarantee:     "exact hop distances; polylog awake rounds, proven for --cover rozhon-ghaffari",
		Source:        ghaffariTrygub + "Theorems 3.8, 3.13 and 3.14",
		Check:         check.HopDistances,
		GivesSubgraph: true,
	},
	{
		Program:       apsp.RandomDelay,
		Guarantee:     "exact routes between all pairs; near-linear time, as measured and not proved",
		Source:        ghaffariTrygub + "section 1.1",
		Check:         check.AllRoutes,
		GivesSubgraph: true,
	},
	{
		Program:       mst.LowEnergy,
		Guarantee:     "a minimum spanning forest; O(log^2 n) awake rounds",
		Source:        ghaffariTrygub + "Theorem 3.1",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
	{
		Program:   cover.RozhonGhaffari,
		Guarantee: "every ball of the radius lies in a cluster; O(log n) clusters per node",
		Source:    ghaffariTrygub + "Theorems 3.10 and 3.11, after Rozhon and Ghaffari",
		Check:     check.Cover,
	},
}
