package check

import (
	"errors"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Diameter checks that every node holds the greatest distance between two nodes.
func Diameter(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return DiameterWithin(1)(g, task, outputs)
}

// DiameterWithin checks that all nodes hold one number, from 1 to factor times the diameter.
func DiameterWithin(factor int64) Func {
	return func(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
		if err := expectAllNodes(g, outputs); err != nil {
			return err
		}
		if len(g.Components()) > 1 {
			return errors.New("expected no diameter, since the network is not connected")
		}
		if err := expectNear(g, 0, outputs[0], "diameter", greatestDistance(g), times(factor)); err != nil {
			return err
		}
		return expectField(g, outputs, "diameter", func(int) algos.Value { return outputs[0].Get("diameter") })
	}
}

// greatestDistance runs Dijkstra from every node, except those that the triangle
// inequality shows to be no farther from anything than the greatest distance so far.
func greatestDistance(g *graph.Graph) (greatest int64) {
	atMost := slices.Repeat([]int64{int64(g.N())*g.MaxWeight() + 1}, g.N())
	for id := range atMost {
		if atMost[id] <= greatest {
			continue
		}
		dist := dijkstra(g, []int{id}, byWeight)
		eccentricity := slices.Max(dist)
		greatest = max(greatest, eccentricity)
		for other := range atMost {
			atMost[other] = min(atMost[other], dist[other]+eccentricity)
		}
	}
	return greatest
}
