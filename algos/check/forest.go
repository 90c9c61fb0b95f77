package check

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// MinimumForest checks that both ends list each edge, and that Kruskal's algorithm,
// preferring listed edges among equal weights, takes exactly those.
func MinimumForest(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
	listed, err := listedEdges(g, outputs)
	if err != nil {
		return err
	}
	type edge struct {
		graph.Arc
		from     int
		unlisted int64
	}
	var edges []edge
	for id := range outputs {
		for port, arc := range g.Arcs(id) {
			if id < arc.To {
				edges = append(edges, edge{arc, id, algos.Bool(!listed[id][port]).Number})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(a.unlisted, b.unlisted))
	})
	sets := make(partition, g.N())
	for _, e := range edges {
		switch needed := sets.join(e.from, e.To); {
		case needed && e.unlisted == 1:
			return fmt.Errorf("node %q: edges: expected %q, the lightest way across a cut", g.Name(e.from), g.Name(e.To))
		case !needed && e.unlisted == 0:
			return fmt.Errorf("node %q: edges: %q closes a cycle of edges that are no heavier", g.Name(e.from), g.Name(e.To))
		}
	}
	return nil
}
