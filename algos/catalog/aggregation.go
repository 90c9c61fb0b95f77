package catalog

import (
	"example.com/torpor/algos/aggregate"
	"example.com/torpor/algos/cds"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/components"
	"example.com/torpor/algos/kdom"
	"example.com/torpor/algos/mincut"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/algos/verify"
)

const haeuplerHershkowitzWajc = "Haeupler, Hershkowitz and Wajc, "

var aggregation = []Entry{
	{
		Program:   aggregate.Randomized,
		Guarantee: "exact; Õ(D + sqrt n) rounds and Õ(m) messages with high probability, however long the parts",
		Source:    haeuplerHershkowitzWajc + "Theorem 1.2",
		Check:     check.PartAggregates,
	},
	{
		Program:   aggregate.Deterministic,
		Guarantee: "exact; Õ(D + sqrt n) rounds with no randomness",
		Source:    haeuplerHershkowitzWajc + "Theorem 1.2",
		Check:     check.PartAggregates,
	},
	{
		Program:   aggregate.Flood,
		Guarantee: "exact; rounds grow with the diameter of the parts",
		Source:    "folklore; the baseline without shortcuts",
		Check:     check.PartAggregates,
	},
	{
		Program:       mst.Randomized,
		Guarantee:     "a minimum spanning forest; Õ(D + sqrt n) rounds and Õ(m) messages with high probability",
		Source:        haeuplerHershkowitzWajc + "Corollary 1.3",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
	{
		Program:       mst.Deterministic,
		Guarantee:     "a minimum spanning forest; Õ(D + sqrt n) rounds with no randomness",
		Source:        haeuplerHershkowitzWajc + "Corollary 1.3",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
	{
		Program:       mst.Boruvka,
		Guarantee:     "a minimum spanning forest; rounds grow with the diameter of the fragments",
		Source:        "Boruvka; the baseline without shortcuts",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
	{
		Program:   components.Shortcuts,
		Guarantee: "the least node of each component of a subgraph; Õ(D + sqrt n) rounds with high probability",
		Source:    haeuplerHershkowitzWajc + "Appendix A.2",
		Check:     check.ComponentLabels,
	},
	{
		Program:   verify.Shortcuts,
		Guarantee: "whether a subgraph of a connected network has a property; always right",
		Source:    haeuplerHershkowitzWajc + "Corollary A.1",
		Check:     check.Property,
		Validate:  check.PropertyTask,
	},
	{
		Program:   kdom.Shortcuts,
		Guarantee: "every node within k hops of a member; at most max(1, 3n/(k+2)) members per component",
		Source:    haeuplerHershkowitzWajc + "Corollary A.3",
		Check:     check.KDominating,
		Validate:  check.KDominatingTask,
	},
	{
		Program:   mincut.TreePacking,
		Guarantee: "a cut and its exact weight; it packs trees until they prove it within 1+epsilon of the minimum",
		Source:    haeuplerHershkowitzWajc + "Corollary 1.4",
		Check:     check.NearMinimumCut,
	},
	{
		Program:   sssp.Shortcuts,
		Guarantee: "the length of a real path, without next hops; within a factor 4 by default, as measured and not proved",
		Source:    haeuplerHershkowitzWajc + "Corollary 1.5",
		Check:     check.TreeDistances,
	},
	{
		Program:   cds.Shortcuts,
		Guarantee: "a connected dominating set of each component, within O(log n) of the least weight",
		Source:    haeuplerHershkowitzWajc + "Corollary A.2",
		Check:     check.ConnectedDominating,
	},
}
