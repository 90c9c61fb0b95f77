package catalog

import (
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/spanner"
	"example.com/torpor/algos/wbfs"
)

const censorHillelPazRavid = "Censor-Hillel, Paz and Ravid, "

var spanners = []Entry{
	{
		Program:       wbfs.Pipelined,
		Guarantee:     "exact; the lightest of the fewest-hop paths from every source, in under |S| + 2D rounds",
		Source:        censorHillelPazRavid + "Theorem 1 and Lemma 8",
		Check:         check.WeightedTrees,
		GivesSubgraph: true,
	},
	{
		Program:       spanner.Plus6,
		Guarantee:     "with high probability, O((n log n)^(4/3)) edges and at most 6 more hops for any pair; ignores weights",
		Source:        censorHillelPazRavid + "Theorem 2",
		Check:         check.AdditiveSpanner(6),
		GivesSubgraph: true,
	},
}
