package catalog

import (
	"errors"
	"fmt"
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/aggregate"
	"example.com/torpor/algos/cds"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/components"
	"example.com/torpor/algos/kdom"
	"example.com/torpor/algos/mincut"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/algos/verify"
	"example.com/torpor/graph"
)

const haeuplerHershkowitzWajc = "Haeupler, Hershkowitz and Wajc, "

var aggregation = []Entry{
	{
		Program:   aggregate.Randomized,
		Guarantee: "exact; Õ(D + sqrt n) rounds and Õ(m) messages however long the parts, as measured and not proved",
		Source:    haeuplerHershkowitzWajc + "Theorem 1.2",
		Check:     check.PartAggregates,
	},
	{
		Program:   aggregate.Deterministic,
		Guarantee: "exact, with no randomness; Õ(D + sqrt n) rounds, as measured and not proved",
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
		Guarantee:     "a minimum spanning forest; Õ(D + sqrt n) rounds and Õ(m) messages, as measured and not proved",
		Source:        haeuplerHershkowitzWajc + "Corollary 1.3",
		Check:         check.MinimumForest,
		GivesSubgraph: true,
	},
	{
		Program:       mst.Deterministic,
		Guarantee:     "a minimum spanning forest, with no randomness; Õ(D + sqrt n) rounds, as measured and not proved",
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
		Guarantee: "the least node of each component of a subgraph; Õ(D + sqrt n) rounds, as measured and not proved",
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
		Validate:  needsK,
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
		Check:     withinMeasuredFactor,
	},
	{
		Program:   cds.Shortcuts,
		Guarantee: "a connected dominating set of each component, within O(log n) of the least weight",
		Source:    haeuplerHershkowitzWajc + "Corollary A.2",
		Check:     check.ConnectedDominating,
	},
}

func needsK(_ *graph.Graph, task algos.Task) error {
	if _, given := task.Params["k"]; !given {
		return errors.New("kdom needs --k, the most hops from any node to a member")
	}
	return nil
}

// withinMeasuredFactor tells a wrong answer of sssp/shortcuts from one that is only longer than usual.
func withinMeasuredFactor(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	const factor = 4
	err := check.DistancesWithin(factor)(g, task, outputs)
	if err != nil && check.DistancesWithin(math.MaxInt64)(g, task, outputs) == nil {
		return fmt.Errorf("%w; no distance is too short, and the factor %d is only measured, not proved; more --trees may lower it", err, factor)
	}
	return err
}
