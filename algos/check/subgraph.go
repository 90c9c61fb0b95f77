package check

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// idPairs is a list of edges, each with the lesser id first.
type idPairs [][2]int

// splitBySubgraph returns the edges in the task's subgraph, and the others.
func splitBySubgraph(g *graph.Graph, task algos.Task) (inside, outside idPairs) {
	for id, input := range task.Inputs {
		for port, arc := range g.Arcs(id) {
			switch {
			case arc.To < id:
			case port < len(input.Subgraph) && input.Subgraph[port]:
				inside = append(inside, [2]int{id, arc.To})
			default:
				outside = append(outside, [2]int{id, arc.To})
			}
		}
	}
	return inside, outside
}

func (edges idPairs) components(n int) partition {
	sets := make(partition, n)
	for _, edge := range edges {
		sets.join(edge[0], edge[1])
	}
	return sets
}

// rank is the size of a spanning forest.
func (edges idPairs) rank(n int) (size int) {
	sets := make(partition, n)
	for _, edge := range edges {
		if sets.join(edge[0], edge[1]) {
			size++
		}
	}
	return size
}

func (edges idPairs) connects(n int, ends [2]int) bool {
	sets := edges.components(n)
	return sets.find(ends[0]) == sets.find(ends[1])
}

func (edges idPairs) without(ends [2]int) idPairs {
	slices.Sort(ends[:])
	return slices.DeleteFunc(slices.Clone(edges), func(edge [2]int) bool { return edge == ends })
}

// degrees returns how many nodes the edges touch, and the most at one node.
func (edges idPairs) degrees() (touched, greatest int) {
	degree := map[int]int{}
	for _, edge := range edges {
		for _, id := range edge {
			degree[id]++
			greatest = max(greatest, degree[id])
		}
	}
	return len(degree), greatest
}

// bipartite looks for an odd cycle, which joins the two copies of a node in the double cover.
func (edges idPairs) bipartite(n int) bool {
	cover := make(partition, 2*n)
	for _, edge := range edges {
		cover.join(edge[0], n+edge[1])
		cover.join(n+edge[0], edge[1])
	}
	for id := range n {
		if cover.find(id) == cover.find(n+id) {
			return false
		}
	}
	return true
}
