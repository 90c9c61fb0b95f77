package runs

import (
	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Subgraph returns the edges of g that a finished run's outputs name, on all the nodes:
// a spanner, a spanning tree, or the trees that parents and next hops form.
func (r *Record) Subgraph(g *graph.Graph) (*graph.Graph, error) {
	g, err := r.Request.LeftOut.Remove(g)
	if err != nil {
		return nil, err
	}
	named := map[[2]int]bool{}
	for id, node := range r.Nodes {
		var collect func(algos.Value)
		collect = func(value algos.Value) {
			if value.Kind == algos.KindNeighbour {
				to := node.Neighbours[value.Number]
				named[[2]int{min(id, to), max(id, to)}] = true
			}
			for _, item := range value.Items {
				collect(item)
			}
			for _, field := range value.Fields {
				collect(field.Value)
			}
		}
		collect(algos.Record(node.Output...))
	}
	return restrict(g, func(int) bool { return true }, func(a, b int) bool { return named[[2]int{a, b}] })
}

// restrict returns the part of g that two tests let through. keepLink gets the lesser id first.
func restrict(g *graph.Graph, keepNode func(id int) bool, keepLink func(a, b int) bool) (*graph.Graph, error) {
	var builder graph.Builder
	for id := range g.N() {
		if !keepNode(id) {
			continue
		}
		if err := builder.CopyNode(g, id); err != nil {
			return nil, err
		}
		for _, arc := range g.Arcs(id) {
			if arc.To < id || !keepNode(arc.To) || !keepLink(id, arc.To) {
				continue
			}
			if err := builder.AddEdge(g.Name(id), g.Name(arc.To), g.Scale().Decimal(arc.Weight)); err != nil {
				return nil, err
			}
		}
	}
	return builder.Build()
}
