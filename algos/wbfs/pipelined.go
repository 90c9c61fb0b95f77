// Package wbfs builds weighted breadth-first trees: from each source, the lightest among the paths
// with the fewest hops. Its output, trees, holds hops, weight and parent for each source that a node detects.
package wbfs

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/layers"
	"example.com/torpor/algos/internal/proximity"
)

const unset = math.MaxInt64

var (
	maxHops  = algos.Param{Name: "max-hops", Usage: "leave out sources more than this many hops away (default: no limit)", Default: unset}
	nearest  = algos.Param{Name: "nearest", Usage: "keep only this many sources at each node, by hops and then by name (default: all)", Default: unset}
	diameter = algos.Param{Name: "diameter", Usage: "a known bound on the hop diameter, to end the run sooner (default: the nodes find one)", Default: unset}
)

// Pipelined grows the trees of all sources at once, one announcement per node and round.
// With --max-hops d and --nearest k it solves weighted (S, d, k)-detection.
//
// Source: Censor-Hillel, Paz and Ravid, Algorithm 1, Theorem 1 and Lemma 8.
// Needs: the layers, which are built once per topology and bound the hop diameter D.
// Cost: min(d, D') + min(k, |S|) - 1 rounds, where D' is --diameter, or else at most 2D.
// Differs from the paper: a tie changes nothing, so no triplet is sent twice; and
// a given diameter is not trusted, which can cost one round on a disconnected graph.
var Pipelined = algos.Program{
	Name:         "wbfs/pipelined",
	Model:        algos.AlwaysAwake,
	NeedsSources: true,
	Params:       []algos.Param{maxHops, nearest, diameter},
	Setup:        layers.Setup,
	Main:         pipelined,
}

func pipelined(node *algos.Node) algos.Output {
	d, k := node.Param(maxHops), min(node.Param(nearest), int64(node.Sources()))
	if k == 0 {
		node.Refusef("--nearest is 0; give at least 1, or leave it out to keep all sources")
	}
	bound := diameterToUse(node)
	search := proximity.Search{IsSource: node.IsSource(), Weight: node.Weight, Rounds: min(d, bound) + k - 1, MaxHops: d}
	entries := search.Run(node)
	// Entries past the k-th may not have settled.
	entries = entries[:min(k, int64(len(entries)))]
	if bound < min(d, proximity.DiameterBound(node)) {
		confirmDiameter(node, entries, k)
	}
	return output(entries)
}

func output(entries []proximity.Entry) algos.Output {
	trees := map[int]algos.Value{}
	for _, entry := range entries {
		trees[entry.Source] = algos.Record(
			algos.Field{Name: "hops", Value: algos.Int(entry.Hops)},
			algos.Field{Name: "weight", Value: algos.Distance(entry.Weight)},
			algos.Field{Name: "parent", Value: block.Neighbour(entry.Port)},
		)
	}
	return algos.Output{{Name: "trees", Value: algos.ByNode(trees)}}
}
