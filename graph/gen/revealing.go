package gen

// The shapes in this file each show what one family of algorithms gains, or where it could break.

func starEdges(s spec, _ *stream) []edge {
	var edges []edge
	for v := 1; v < s.nodes; v++ {
		edges = append(edges, edge{0, v, 1})
	}
	return edges
}

// broomEdges is a path on half of the nodes, with the others as leaves at its far end.
func broomEdges(s spec, _ *stream) []edge {
	var edges []edge
	for v := 1; v < s.nodes; v++ {
		edges = append(edges, edge{min(v-1, (s.nodes-1)/2), v, 1})
	}
	return edges
}

// pseudotreeEdges is a cycle on half of the nodes. Each other node hangs from a random earlier one.
func pseudotreeEdges(s spec, random *stream) []edge {
	ring := max(3, s.nodes/2)
	edges := cycleEdges(spec{nodes: ring}, random)
	for v := ring; v < s.nodes; v++ {
		edges = append(edges, edge{random.below(v), v, 1})
	}
	return edges
}

// trianglesEdges is a chain of triangles, each sharing one node with the next.
func trianglesEdges(s spec, random *stream) []edge {
	edges := pathEdges(s, random)
	for v := 2; v < s.nodes; v += 2 {
		edges = append(edges, edge{v - 2, v, 1})
	}
	return edges
}

// windmillEdges is triangles that all share node 0.
func windmillEdges(s spec, random *stream) []edge {
	edges := starEdges(s, random)
	for v := 2; v < s.nodes; v += 2 {
		edges = append(edges, edge{v - 1, v, 1})
	}
	return edges
}

func ceilCubeRoot(n int) (root int) {
	for root*root*root < n {
		root++
	}
	return root
}

// sparseEdges is a random tree with the cube root of n more edges, or as many as fit.
func sparseEdges(s spec, random *stream) []edge {
	return withRandomEdges(s, random, min(s.nodes-1+ceilCubeRoot(s.nodes), s.nodes*(s.nodes-1)/2))
}

// fanEdges is a path of weight 1 with about the cube root of n chords of weight 2, from
// node 0 to evenly spaced nodes of its first half. Its minimum spanning tree has none of them.
func fanEdges(s spec, random *stream) []edge {
	edges, half := pathEdges(s, random), s.nodes/2
	gap := max(3, (half+ceilCubeRoot(s.nodes)-1)/ceilCubeRoot(s.nodes))
	for v := gap; v <= half; v += gap {
		edges = append(edges, edge{0, v, 2})
	}
	return edges
}

// wheelEdges is a rim of weight 1 around the last node, whose spokes weigh n.
// Any two nodes are two hops apart, but shortest paths and light trees follow the rim.
func wheelEdges(s spec, random *stream) []edge {
	hub := s.nodes - 1
	edges := cycleEdges(spec{nodes: hub}, random)
	for v := range hub {
		edges = append(edges, edge{v, hub, s.nodes})
	}
	return edges
}

// apexEdges is a grid and a last node joined to all of its first row.
func apexEdges(s spec, random *stream) []edge {
	apex := s.nodes - 1
	edges := gridEdges(spec{nodes: apex, columns: s.columns}, random)
	for v := range s.columns {
		edges = append(edges, edge{v, apex, 1})
	}
	return edges
}

// cliquesEdges puts a clique at each point of a grid, and one edge, between random members, on each of its links.
func cliquesEdges(s spec, random *stream) []edge {
	var edges []edge
	for v := range s.nodes {
		for u := v - v%s.clique; u < v; u++ {
			edges = append(edges, edge{u, v, 1})
		}
	}
	member := func(point int) int { return point*s.clique + random.below(s.clique) }
	for _, link := range gridEdges(spec{nodes: s.nodes / s.clique, columns: s.columns}, random) {
		edges = append(edges, edge{member(link.a), member(link.b), 1})
	}
	return edges
}
