// Package kdom finds a small k-dominating set: every node is within k hops of a member.
// Each node outputs member.
package kdom

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

const unset = -1

var hops = algos.Param{
	Name:    "k",
	Usage:   "for kdom, the most hops from any node to a member; for verify, the number of components (no default)",
	Kind:    algos.Count,
	Default: unset,
}

// Shortcuts runs the sub-part division of Algorithm 6 up to a size set by k, with shortcuts
// so that its time does not grow with k. The representatives are the members.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary A.3.
// Needs: k. A component of n nodes gets at most max(1, n/t) members, where t = floor((k+4)/3).
// Cost: Õ(D+sqrt(n)) rounds and Õ(m) messages, as measured and not proved.
// Differs from the paper: sub-parts grow to t nodes rather than k/6. Their radius is
// at most 3t-4, so they still dominate, and the bound on the set is halved.
var Shortcuts = algos.Program{
	Name:   "kdom/shortcuts",
	Model:  algos.AlwaysAwake,
	Params: []algos.Param{hops},
	Main:   dominate,
}

func dominate(node *algos.Node) algos.Output {
	k := node.Param(hops)
	if k == unset {
		node.Refusef("kdom needs --k, the most hops from any node to a member")
	}
	k = min(k, 3*int64(node.N())) // more changes nothing, and could overflow
	forest := partwise.Open(node, partwise.Randomized).Merge(partwise.Plan{Enough: (k + 4) / 3})
	return algos.Output{{Name: "member", Value: algos.Bool(forest.Leader == int64(node.ID()))}}
}
