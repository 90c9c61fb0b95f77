package verify

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

// subgraph is one node's view of H, with the questions that the network can answer about it.
type subgraph struct {
	node    *algos.Node
	network *partwise.Network
}

// edgeSet says which ports belong to a set of edges.
type edgeSet func(port int) bool

// pair holds two ids.
type pair [2]int64

func (h subgraph) id() int64           { return int64(h.node.ID()) }
func (h subgraph) nodes() int64        { return int64(h.node.N()) }
func (h subgraph) has(port int) bool   { return h.node.InSubgraph(port) }
func (h subgraph) lacks(port int) bool { return !h.has(port) }
func (h subgraph) degree() int64       { return int64(len(h.ports())) }

func (h subgraph) ports() []int { return slices.DeleteFunc(slices.Clone(h.node.Ports()), h.lacks) }

func (h subgraph) isAt(port int, edge pair) bool {
	neighbour := h.network.Tree.Neighbours[port]
	return edge == pair{h.id(), neighbour} || edge == pair{neighbour, h.id()}
}

func (h subgraph) without(edge pair) edgeSet {
	return func(port int) bool { return h.has(port) && !h.isAt(port, edge) }
}

// count returns how many nodes of the network pass true.
func (h subgraph) count(counted bool) int64 { return h.network.Tree.Count(h.node, counted) }

func (h subgraph) edges() int64 { return h.network.Tree.Sum(h.node, h.degree()) / 2 }

func (h subgraph) label(edges edgeSet) *partwise.Forest {
	return h.network.Merge(partwise.Plan{Allowed: edges})
}

// components counts those of the edges together with all nodes.
func (h subgraph) components(edges edgeSet) int64 { return h.count(h.label(edges).Leader == h.id()) }

// joins reports whether the edges hold a path between two nodes.
func (h subgraph) joins(edges edgeSet, ends pair) bool {
	leader, difference := h.label(edges).Leader, int64(0)
	if h.id() == ends[0] {
		difference += leader
	}
	if h.id() == ends[1] {
		difference -= leader
	}
	return h.network.Tree.Sum(h.node, difference) == 0
}

func (h subgraph) terminals() pair { return pair{h.required(from), h.required(to)} }

func (h subgraph) edge() pair { return pair{h.required(edgeFrom, from), h.required(edgeTo, to)} }

// required returns the first of the parameters that the run sets.
func (h subgraph) required(params ...algos.Param) int64 {
	for _, param := range params {
		if value := h.node.Param(param); value != param.Default {
			return value
		}
	}
	h.node.Refusef("this property needs --%s", params[0].Name)
	return unset
}
