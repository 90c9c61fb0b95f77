// Package sparse estimates distances and the diameter within a factor 3, in O(log^2 n)
// rounds, on connected graphs with few more edges than a tree (section 7).
package sparse

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/boruvka"
	"example.com/torpor/algos/internal/hybrid/centroid"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// MaxEdges is n + 2 ceil(n^(1/3)). The ends of the edges outside a spanning tree then fit the matrices of package minplus.
func MaxEdges(n int) int {
	root := 0
	for root*root*root < n {
		root++
	}
	return n + 2*root
}

// Network is one node's share of the paper's M, a minimum spanning tree, and of its decomposition.
type Network struct {
	node *algos.Node
	// isTree says that M is the whole network.
	isTree    bool
	tree      tour.Forest
	ancestors []centroid.Ancestor
}

// Setup keeps the number of edges and components, M and its decomposition, as far as the network is fit for them.
var Setup = &algos.Setup{Key: "sparse", Model: algos.Hybrid, Build: build}

func build(node *algos.Node) algos.Kept {
	edges := global.Sum(node, algos.Words{int64(node.Degree())})[0] / 2
	if edges > int64(MaxEdges(node.N())) {
		return algos.Kept{edges}
	}
	tree, leader := boruvka.Grow(node)
	components := global.Sum(node, algos.Words{block.Bit(leader == node.ID())})[0]
	kept := block.AppendPorts(tree.Edges.AppendTo(algos.Kept{edges, components}), tree.Ports)
	if components == 1 && edges >= int64(node.N()) {
		for _, ancestor := range centroid.Decompose(tree) {
			kept = append(kept, int64(ancestor.ID), ancestor.Dist)
		}
	}
	return kept
}

// Open returns what [Setup] kept. If the network is too dense or not connected,
// it refuses the run with the advice on what to use instead.
func Open(node *algos.Node, advice string) *Network {
	kept, nodes := &block.Reader{Rest: node.Kept()}, node.N()
	edges := int(kept.Next())
	if edges > MaxEdges(nodes) {
		node.Refusef("the network has %d edges, and the limit for %d nodes is n + 2*ceil(n^(1/3)) = %d; %s", edges, nodes, MaxEdges(nodes), advice)
	}
	if components := kept.Next(); components > 1 {
		node.Refusef("the network is not connected: it has %d components; %s", components, advice)
	}
	n := &Network{node: node, isTree: edges < nodes}
	n.tree = tour.Forest{Edges: orient.Read(node, kept), Ports: kept.Ports(), Largest: nodes}
	for len(kept.Rest) > 0 {
		n.ancestors = append(n.ancestors, centroid.Ancestor{ID: int(kept.Next()), Dist: kept.Next()})
	}
	if n.isTree {
		node.Notef("the nodes found that the network is a tree, so the answer is exact")
	} else {
		node.Notef("the nodes found that the network is sparse, with %d edges where %d are allowed; the answer may be up to 3 times too high", edges, MaxEdges(nodes))
	}
	return n
}
