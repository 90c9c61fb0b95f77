package gen

func pathEdges(s spec, _ *stream) []edge {
	edges := make([]edge, 0, s.nodes)
	for v := 1; v < s.nodes; v++ {
		edges = append(edges, edge{v - 1, v, 1})
	}
	return edges
}

func cycleEdges(s spec, random *stream) []edge {
	return append(pathEdges(s, random), edge{0, s.nodes - 1, 1})
}

// gridEdges numbers the nodes row by row.
func gridEdges(s spec, _ *stream) []edge {
	edges := make([]edge, 0, 2*s.nodes)
	for v := range s.nodes {
		if (v+1)%s.columns != 0 {
			edges = append(edges, edge{v, v + 1, 1})
		}
		if v+s.columns < s.nodes {
			edges = append(edges, edge{v, v + s.columns, 1})
		}
	}
	return edges
}

// treeEdges hangs each node from a random earlier one.
func treeEdges(s spec, random *stream) []edge {
	edges := make([]edge, 0, s.nodes)
	for v := 1; v < s.nodes; v++ {
		edges = append(edges, edge{random.below(v), v, 1})
	}
	return edges
}

// cactusEdges hangs single edges and cycles of 3 to 6 nodes from random earlier nodes.
func cactusEdges(s spec, random *stream) []edge {
	const twoTriangles = 5 // the smallest cactus that is in no narrower class
	var edges []edge
	for first := 1; first < s.nodes; {
		added := 2
		if first >= twoTriangles {
			added = 1 + random.below(5)
		}
		last := min(first+added, s.nodes) - 1
		anchor := random.below(first)
		edges = append(edges, edge{anchor, first, 1})
		for v := first; v < last; v++ {
			edges = append(edges, edge{v, v + 1, 1})
		}
		if last > first {
			edges = append(edges, edge{anchor, last, 1})
		}
		first = last + 1
	}
	return edges
}

// randomEdges starts from a random tree, which makes the graph connected, and
// adds uniformly random edges until the mean degree is reached.
func randomEdges(s spec, random *stream) []edge {
	return withRandomEdges(s, random, s.nodes*s.degree/2)
}

func withRandomEdges(s spec, random *stream, wanted int) []edge {
	edges := treeEdges(s, random)
	taken := make(map[[2]int32]bool, wanted)
	for _, e := range edges {
		taken[[2]int32{int32(e.a), int32(e.b)}] = true
	}
	for len(edges) < wanted {
		a, b := random.below(s.nodes), random.below(s.nodes)
		if pair := [2]int32{int32(min(a, b)), int32(max(a, b))}; a != b && !taken[pair] {
			taken[pair] = true
			edges = append(edges, edge{a, b, 1})
		}
	}
	return edges
}

// skipEdges is a path of weight 1 with an edge of weight 3 over every node.
// Bellman-Ford improves the far end's estimate about n/2 times on it.
func skipEdges(s spec, random *stream) []edge {
	edges := pathEdges(s, random)
	for v := 2; v < s.nodes; v++ {
		edges = append(edges, edge{v - 2, v, 3})
	}
	return edges
}

// mixEdges is skipEdges in six stretches, each ten times heavier than the last.
func mixEdges(s spec, random *stream) []edge {
	edges := skipEdges(s, random)
	for i, e := range edges {
		for range 6 * e.a / s.nodes {
			edges[i].length *= 10
		}
	}
	return edges
}
