package catalog

import (
	"example.com/torpor/algos/apsp"
	"example.com/torpor/algos/bfs"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/sssp"
)

var basics = []Entry{
	{
		Program:       sssp.Sweep,
		Guarantee:     "exact; 4 awake rounds per cycle of sweeps, after a one-off setup",
		Source:        "Bellman-Ford in the alternating order of Yen (1970), scheduled for sleep",
		Check:         check.ShortestPaths,
		GivesSubgraph: true,
	},
	{
		Program:       sssp.BellmanFord,
		Guarantee:     "exact; the always-awake baseline, which detects its own end",
		Source:        "synchronous Bellman-Ford",
		Check:         check.ShortestPaths,
		GivesSubgraph: true,
	},
	{
		Program:       bfs.Flood,
		Guarantee:     "exact hop distances; a node is awake until the flood has passed it",
		Source:        "folklore",
		Check:         check.HopDistances,
		GivesSubgraph: true,
	},
	{
		Program:       apsp.Pipelined,
		Guarantee:     "exact routes between all pairs; the practical baseline",
		Source:        "distance-vector routing, nearest entry first",
		Check:         check.AllRoutes,
		GivesSubgraph: true,
	},
}
