package check

import (
	"fmt"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// AllRoutes checks the routes to each destination as [ShortestPaths] would with that one source.
func AllRoutes(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
	column := make([]algos.Output, len(outputs))
	for to := range g.N() {
		for id, output := range outputs {
			route := output.Get("routes").At(to).Fields
			column[id] = algos.Output{{Name: "dist", Value: route.Get("dist")}, {Name: "parent", Value: route.Get("next")}}
		}
		if err := ShortestPaths(g, algos.Task{Sources: []int{to}}, column); err != nil {
			return fmt.Errorf("routes to %q: %w", g.Name(to), err)
		}
	}
	return nil
}
