// Package cactus finds exact distances and the diameter in O(log n) rounds on paths, cycles,
// trees, pseudotrees and cacti (sections 2 to 6), once the nodes have found out which of these they are in.
package cactus

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Class is the narrowest family that holds the network.
type Class int

// The classes. The last two are no cacti; a network with both faults may be put in either.
const (
	Path Class = iota
	Cycle
	Tree
	Pseudotree
	Cactus
	Disconnected
	General
)

func (c Class) String() string {
	return [...]string{"path", "cycle", "tree", "pseudotree", "cactus", "disconnected", "general"}[c]
}

// Network is one node's share of the structure of a cactus.
type Network struct {
	node  *algos.Node
	class Class
	edges *orient.Edges
	// tree lists the ports of a spanning tree.
	tree []int
	// partner holds, by port, the node's other edge on the same cycle, or [orient.None] for a bridge.
	partner []int
}

// Setup keeps the class, the orientation, a spanning tree and the blocks. None of them depends on the weights.
var Setup = &algos.Setup{
	Key:   "cactus",
	Model: algos.Hybrid,
	Build: func(node *algos.Node) algos.Kept {
		n := recognise(node)
		kept := n.edges.AppendTo(algos.Kept{int64(n.class)})
		return block.AppendPorts(block.AppendPorts(kept, n.tree), n.partner)
	},
}

// Open returns what [Setup] kept and notes the class. If the network is no cactus,
// it refuses the run with the advice on what to use instead.
func Open(node *algos.Node, advice string) *Network {
	kept := &block.Reader{Rest: node.Kept()}
	n := &Network{node: node, class: Class(kept.Next()), edges: orient.Read(node, kept), tree: kept.Ports(), partner: kept.Ports()}
	switch n.class {
	case Disconnected:
		node.Refusef("the network is not connected, so it is not a cactus; %s", advice)
	case General:
		node.Refusef("the network is not a cactus: some edge lies on two cycles; %s", advice)
	}
	node.Notef("the nodes found that the network is a %s", n.class)
	return n
}

func (n *Network) forest(ports []int) tour.Forest {
	return tour.Forest{Edges: n.edges, Ports: ports, Largest: n.node.N()}
}
