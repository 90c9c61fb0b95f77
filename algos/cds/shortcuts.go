// Package cds finds a light connected dominating set: its members induce a connected subgraph,
// and every other node has one as a neighbour. Each node outputs member.
package cds

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

// Shortcuts picks a dominating set greedily, links its components by cheap stars, and drops spare leaves.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary A.2, after Ghaffari.
// Needs: nothing. Each component gets a set of its own, within O(log n) of its least weight on every run.
// Cost: O(log n) phases of one labelling and a number of aggregations that is measured, not proved.
// Differs from the paper's source: rivals are thinned out by votes, and not by marking at random.
// That makes the bound on the weight certain, and loses the proof of the bound on the rounds.
var Shortcuts = algos.Program{
	Name:  "cds/shortcuts",
	Model: algos.AlwaysAwake,
	Input: algos.NodeWeights,
	Main: func(node *algos.Node) algos.Output {
		network := partwise.Open(node, partwise.Randomized)
		member, tree := connect(node, network, dominate(node, network.Tree))
		return algos.Output{{Name: "member", Value: algos.Bool(prune(node, member, tree))}}
	},
}
