package check

import (
	"errors"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Diameter checks that every node holds the greatest distance between two nodes.
func Diameter(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
	return expectDiameter(g, outputs, 1)
}

// DiameterWithinThree checks that all nodes hold one number, from 1 to 3 times the diameter, and exact on a tree.
func DiameterWithinThree(g *graph.Graph, _ algos.Task, outputs []algos.Output) error {
	return expectDiameter(g, outputs, threeUnlessTree(g))
}

// DistancesWithinThree checks that each dist is from 1 to 3 times Dijkstra's, and exact on a tree.
func DistancesWithinThree(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	for id, dist := range weightedDistances(g, task.Sources...) {
		if err := expectWithinFactor(g, id, outputs[id], "dist", dist, threeUnlessTree(g)); err != nil {
			return err
		}
	}
	return nil
}

func threeUnlessTree(g *graph.Graph) int64 {
	if g.M() < g.N() {
		return 1
	}
	return 3
}

func expectDiameter(g *graph.Graph, outputs []algos.Output, factor int64) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	if len(g.Components()) > 1 {
		return errors.New("expected no diameter, since the network is not connected")
	}
	if err := expectWithinFactor(g, 0, outputs[0], "diameter", greatestDistance(g), factor); err != nil {
		return err
	}
	return expectField(g, outputs, "diameter", slices.Repeat([]algos.Value{outputs[0].Get("diameter")}, g.N()))
}

// greatestDistance runs Dijkstra from every node, except those that the triangle
// inequality shows to be no farther from anything than the greatest distance so far.
func greatestDistance(g *graph.Graph) (greatest int64) {
	atMost := slices.Repeat([]int64{int64(g.N())*g.MaxWeight() + 1}, g.N())
	for id := range atMost {
		if atMost[id] <= greatest {
			continue
		}
		dist := weightedDistances(g, id)
		eccentricity := slices.Max(dist)
		greatest = max(greatest, eccentricity)
		for other := range atMost {
			atMost[other] = min(atMost[other], dist[other]+eccentricity)
		}
	}
	return greatest
}

func weightedDistances(g *graph.Graph, sources ...int) []int64 {
	return dijkstra(g, sources, func(arc graph.Arc) int64 { return arc.Weight })
}

func expectWithinFactor(g *graph.Graph, id int, output algos.Output, field string, truth, factor int64) error {
	switch found := output.Get(field); {
	case truth == unreached && found.Kind == algos.KindNull:
	case truth == unreached:
		return mismatch(g, id, field, "null", found)
	case found.Kind != algos.KindDistance || found.Number < truth || found.Number > factor*truth:
		expected := g.Scale().Format(truth)
		if factor > 1 {
			expected += " to " + g.Scale().Format(factor*truth)
		}
		return mismatch(g, id, field, expected, found)
	}
	return nil
}
