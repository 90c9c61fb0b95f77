package sssp

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/lowstretch"
	"example.com/torpor/algos/internal/partwise"
)

var (
	beta = algos.Param{
		Name:    "beta",
		Usage:   "the rate of the clusters' random head starts, up to 1; less means fewer, longer levels of clustering (default 0.25)",
		Kind:    algos.Fraction,
		Default: algos.Whole / 4,
	}
	trees = algos.Param{
		Name:  "trees",
		Usage: "the most spanning trees to build (default: 10 for sssp; for mincut, as many as prove 1+epsilon)",
		Kind:  algos.Count,
	}
)

const (
	defaultTrees = 10
	// goodEnough is the factor whose proof ends a run early.
	goodEnough = 2
)

// Shortcuts outputs only dist: the length of the node's shortest path to a source in any of several random forests.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary 1.5, after Haeupler and Li.
// Cost: for each forest, O(log(n)/beta) aggregations on each of about log(nW)/log(1/beta) levels,
// so the rounds do not grow with the hops of the shortest paths.
// Differs from the paper: the factor is measured and not proved, unless the run notes a proof.
// See docs/aggregation.md.
var Shortcuts = algos.Program{
	Name:         "sssp/shortcuts",
	Model:        algos.AlwaysAwake,
	NeedsSources: true,
	Params:       []algos.Param{beta, trees},
	Main: func(node *algos.Node) algos.Output {
		var dist algos.Value
		if network := partwise.Open(node, partwise.Randomized); network.Tree.Count(node, node.IsSource()) > 0 {
			dist = algos.Distance(leastOverForests(node, network))
		}
		return algos.Output{{Name: "dist", Value: dist}}
	},
}

func leastOverForests(node *algos.Node, network *partwise.Network) int64 {
	limit := node.Param(trees)
	if limit == 0 {
		limit = defaultTrees
	}
	forests := lowstretch.New(node, network, node.Param(beta))
	dist, where := int64(math.MaxInt64), ""
	if network.Tree.Size < int64(node.N()) {
		where = " in a component"
	}
	for drawn := range limit {
		dist = min(dist, forests.Distance())
		if network.Tree.Count(node, risesSteeply(node, dist)) == 0 {
			node.Notef("trees drawn%s: %d; the distances are proved to be within a factor %d", where, drawn+1, goodEnough)
			return dist
		}
	}
	node.Notef("trees drawn%s: %d; the distances are those of real paths, with no factor proved", where, limit)
	return dist
}

// risesSteeply reports whether dist exceeds a neighbour's by more than goodEnough times their edge.
// If it does so nowhere, adding up along a shortest path proves that factor.
func risesSteeply(node *algos.Node, dist int64) bool {
	for _, in := range block.Tell(node, node.Ports(), algos.Words{dist}) {
		if dist > in.Words[0]+goodEnough*node.Weight(in.Port) {
			return true
		}
	}
	return false
}
