// Package components labels the connected components of a subgraph.
// Each node outputs label, the node with the least id in its component.
package components

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

// Shortcuts merges parts along the subgraph's edges, while their shortcuts use the whole network.
//
// Source: Haeupler, Hershkowitz and Wajc, Appendix A.2, after Thurimella.
// Needs: nothing. A node with no edge in the subgraph is a component of its own.
// Cost: Õ(D+sqrt(n)) rounds and Õ(m) messages, as measured and not proved, where D is the network's diameter.
var Shortcuts = algos.Program{
	Name:  "components/shortcuts",
	Model: algos.AlwaysAwake,
	Input: algos.Subgraph,
	Main: func(node *algos.Node) algos.Output {
		forest := partwise.Open(node, partwise.Randomized).Merge(partwise.Plan{Allowed: node.InSubgraph})
		least := forest.Routes.Min(node, int64(node.ID()))
		return algos.Output{{Name: "label", Value: algos.NodeID(int(least))}}
	},
}
