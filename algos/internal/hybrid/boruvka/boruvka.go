// Package boruvka finds a minimum spanning forest of any graph in O(log^2 n) hybrid rounds (Lemma 19).
package boruvka

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Grow returns the forest, and the least id in this node's tree. Equal weights go to the edge with the least ids.
//
// In each phase every fragment adds its lightest exit edge, which it finds by a tour. Only the
// forest is toured, and it is oriented afresh each time, so the graph's density does not matter.
func Grow(node *algos.Node) (forest tour.Forest, leader int) {
	forest.Edges, _ = orient.Peel(node, nil, orient.Forests)
	forest.Largest, leader = 1, node.ID()

	exits, keys := node.Ports(), edgeKeys(node)
	for global.Any(node, len(exits) > 0) {
		lightest := ring.Infinite
		for _, port := range exits {
			lightest = ring.Least(lightest, keys[port])
		}
		var chosen []int
		if port := slices.Index(keys, forest.Least(lightest)); port >= 0 {
			chosen = append(chosen, port)
		}
		forest.Ports = append(forest.Ports, tour.Announce(node, exits, chosen...)...)
		slices.Sort(forest.Ports)

		forest.Edges, _ = orient.Peel(node, forest.Ports, orient.Forests) // a forest always peels
		forest.Largest = node.N()
		leader = forest.Leader()
		exits = stillExits(node, exits, leader)
	}
	return forest, leader
}

// edgeKeys orders all edges strictly, and alike at both ends.
func edgeKeys(node *algos.Node) []ring.Value {
	id := int64(node.ID())
	node.SendAll(algos.Message{Words: algos.Words{id}})
	keys := make([]ring.Value, node.Degree())
	for _, in := range node.Meet(node.Ports()...) {
		keys[in.Port] = ring.Value{node.Weight(in.Port), min(id, in.Words[0]), max(id, in.Words[0])}
	}
	return keys
}

func stillExits(node *algos.Node, exits []int, leader int) (still []int) {
	block.Send(node, exits, algos.Words{int64(leader)})
	for _, in := range node.Meet(exits...) {
		if in.Words[0] != int64(leader) {
			still = append(still, in.Port)
		}
	}
	return still
}
