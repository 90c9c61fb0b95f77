// Package write saves graphs in forms that other tools open, and that package read
// reads back to the same [graph.Graph.Hash], whatever the nodes are called.
package write

import (
	"iter"
	"strconv"

	"example.com/torpor/graph"
)

// edge has its ends as ids, the lesser first, and its weight in the units of the input.
type edge struct {
	from, to int
	weight   string
}

func edges(g *graph.Graph) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for v := range g.N() {
			for _, arc := range g.Arcs(v) {
				if arc.To > v && !yield(edge{v, arc.To, g.Scale().Format(arc.Weight)}) {
					return
				}
			}
		}
	}
}

type coordinate struct{ name, value string }

// coordinates has no exponents, which DOT would not take.
func coordinates(g *graph.Graph, id int) []coordinate {
	p, known := g.Position(id)
	if !known {
		return nil
	}
	x, y := strconv.FormatFloat(p.X, 'f', -1, 64), strconv.FormatFloat(p.Y, 'f', -1, 64)
	if p.Geographic {
		return []coordinate{{"longitude", x}, {"latitude", y}}
	}
	return []coordinate{{"x", x}, {"y", y}}
}
