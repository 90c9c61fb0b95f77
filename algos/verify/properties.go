package verify

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Every condition below is global, so all nodes take the same branches and stay in step.
var properties = []struct {
	name  string
	holds func(subgraph) bool
}{
	{"spanning-tree", func(h subgraph) bool { return h.edges() == h.nodes()-1 && h.spans() }},
	{"spanning-connected", subgraph.spans},
	{"connected", subgraph.isConnected},
	{"k-components", func(h subgraph) bool { return h.required(howMany) == h.components(h.has) }},
	{"st-connected", func(h subgraph) bool { return h.joins(h.has, h.terminals()) }},
	{"has-cycle", func(h subgraph) bool { return h.edges() > h.nodes()-h.components(h.has) }},
	{"cycle-through-edge", subgraph.hasCycleThroughEdge},
	{"edge-on-all-paths", func(h subgraph) bool { return !h.joins(h.without(h.edge()), h.terminals()) }},
	{"cut", func(h subgraph) bool { return h.components(h.lacks) > 1 }},
	{"st-cut", func(h subgraph) bool { return !h.joins(h.lacks, h.terminals()) }},
	{"bipartite", subgraph.isBipartite},
	{"simple-path", subgraph.isSimplePath},
	{"hamiltonian-cycle", func(h subgraph) bool { return h.count(h.degree() != 2) == 0 && h.spans() }},
}

func (h subgraph) spans() bool { return h.components(h.has) == 1 }

// isConnected disregards the nodes that H does not touch.
func (h subgraph) isConnected() bool {
	return h.components(h.has)-h.count(h.degree() == 0) <= 1
}

func (h subgraph) isSimplePath() bool {
	return h.count(h.degree() > 2) == 0 && h.count(h.degree() == 1) == 2 && h.isConnected()
}

func (h subgraph) hasCycleThroughEdge() bool {
	edge, holdsIt := h.edge(), false
	for _, port := range h.node.Ports() {
		holdsIt = holdsIt || h.isAt(port, edge) && h.has(port)
	}
	return h.count(holdsIt) > 0 && h.joins(h.without(edge), edge)
}

// isBipartite colours nodes by the parity of their depth in a spanning forest of H.
// The paper takes depths from the aggregation trees, but those use edges outside H.
func (h subgraph) isBipartite() bool {
	forest := h.label(h.has)
	depth := forest.Root(forest.Leader == h.id()).PathSums(algos.Words{1})
	side, clash := depth[0]%2, false
	for _, in := range block.Tell(h.node, h.ports(), algos.Words{side}) {
		clash = clash || in.Words[0] == side
	}
	return h.count(clash) == 0
}
