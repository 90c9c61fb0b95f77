package check

import (
	"fmt"
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// ShortestPaths checks each dist against Dijkstra's distance to the nearest source, or
// null beyond the threshold, and that following the parents takes a shortest path to a source.
func ShortestPaths(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return expectPaths(g, task, outputs, byWeight, algos.Distance)
}

// HopDistances is [ShortestPaths] with every edge counted as one hop.
func HopDistances(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return expectPaths(g, task, outputs, func(graph.Arc) int64 { return 1 }, algos.Int)
}

func expectPaths(g *graph.Graph, task algos.Task, outputs []algos.Output, length func(graph.Arc) int64, value func(int64) algos.Value) error {
	threshold := task.Params.Get(algos.Param{Name: "threshold", Default: math.MaxInt64})
	dist := dijkstra(g, task.Sources, length)
	expected := make([]algos.Value, g.N())
	for id, d := range dist {
		if d != unreached && d <= threshold {
			expected[id] = value(d)
		}
	}
	if err := expectField(g, outputs, "dist", func(id int) algos.Value { return expected[id] }); err != nil {
		return err
	}

	isSource := make([]bool, g.N())
	for _, id := range task.Sources {
		isSource[id] = true
	}
	parents := slices.Repeat([]int{noParent}, g.N())
	for id, output := range outputs {
		found := output.Get("parent")
		if isSource[id] || expected[id].Kind == algos.KindNull {
			if found.Kind != algos.KindNull {
				return mismatch(g, id, "parent", "null", found)
			}
			continue
		}
		arc, ok := arcTo(g, id, found)
		if !ok || dist[arc.To]+length(arc) != dist[id] {
			return mismatch(g, id, "parent", "a neighbour on a path of length "+show(g, id, expected[id]), found)
		}
		parents[id] = arc.To
	}
	return expectNoLoop(g, parents)
}

const noParent = -1

// expectNoLoop is needed because around a cycle of zero weight every parent looks right.
func expectNoLoop(g *graph.Graph, parents []int) error {
	walkOf := make([]int, g.N()) // the first walk to visit each node, from 1
	for start := range parents {
		id := start
		for id != noParent && walkOf[id] == 0 {
			walkOf[id] = start + 1
			id = parents[id]
		}
		if id != noParent && walkOf[id] == start+1 {
			return fmt.Errorf("node %q: parent: expected a way to a source, found a loop through %q", g.Name(id), g.Name(parents[id]))
		}
	}
	return nil
}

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
