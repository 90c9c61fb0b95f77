package check

import (
	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// TreeDistances checks that each dist is from 1 to 4 times Dijkstra's, or null where that is. The factor is a
// measured one, so a run that asks for fewer trees or a greater beta than the defaults may fairly fail.
func TreeDistances(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	for id, dist := range weightedDistances(g, task.Sources...) {
		if err := expectWithinFactor(g, id, outputs[id], "dist", dist, 4); err != nil {
			return err
		}
	}
	return nil
}
