// Package verify decides whether a subgraph H of the network has a property.
// Every node outputs the same holds. docs/aggregation.md defines the properties.
package verify

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

const unset = -1

var (
	property = algos.Param{Name: "property", Usage: "what to verify of the subgraph", Kind: algos.Choice, Choices: propertyNames(), Default: unset}
	from     = algos.Param{Name: "from", Usage: "the node s of a property about two nodes", Kind: algos.NodeName, Default: algos.NoNode}
	to       = algos.Param{Name: "to", Usage: "the node t of a property about two nodes", Kind: algos.NodeName, Default: algos.NoNode}
	edgeFrom = algos.Param{Name: "edge-from", Usage: "one end of the edge that a property is about (default: --from)", Kind: algos.NodeName, Default: algos.NoNode}
	edgeTo   = algos.Param{Name: "edge-to", Usage: "the other end of that edge (default: --to)", Kind: algos.NodeName, Default: algos.NoNode}
	howMany  = algos.Param{Name: "k", Usage: "for verify, the number of components; for kdom, the most hops from any node to a member (no default)", Kind: algos.Count, Default: unset}
)

// Shortcuts reduces each property to one labelling of components and a few global sums.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary A.1, after Das Sarma et al.
// Needs: a connected network, so that all nodes can agree. H may be anything.
// Cost: Õ(D+sqrt(n)) rounds and Õ(m) messages, as measured and not proved. Answers are always right.
// Differs from the paper: least-element lists are left out, since they need exact distances.
var Shortcuts = algos.Program{
	Name:   "verify/shortcuts",
	Model:  algos.AlwaysAwake,
	Input:  algos.Subgraph,
	Params: []algos.Param{property, from, to, edgeFrom, edgeTo, howMany},
	Main:   decide,
}

func decide(node *algos.Node) algos.Output {
	if node.Param(property) == unset {
		node.Refusef("verify needs --property; choose from %v", property.Choices)
	}
	network := partwise.Open(node, partwise.Randomized)
	if network.Tree.Size < int64(node.N()) {
		node.Refusef("verify needs a connected network, since all nodes must agree on one answer; components/shortcuts works on any")
	}
	holds := properties[node.Param(property)].holds(subgraph{node, network})
	return algos.Output{{Name: "holds", Value: algos.Bool(holds)}}
}

func propertyNames() (names []string) {
	for _, p := range properties {
		names = append(names, p.name)
	}
	return names
}
