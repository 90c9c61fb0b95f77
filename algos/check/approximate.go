package check

import (
	"math"
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// NearShortestPaths checks that each dist is from 1 to 1+epsilon times Dijkstra's, or null where that is.
func NearShortestPaths(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return expectDistances(g, task, outputs, plusEpsilon(task))
}

// DistancesWithin checks that each dist is from 1 to factor times Dijkstra's, or null where that is.
func DistancesWithin(factor int64) Func {
	return func(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
		return expectDistances(g, task, outputs, times(factor))
	}
}

func expectDistances(g *graph.Graph, task algos.Task, outputs []algos.Output, most allowance) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	for id, dist := range dijkstra(g, task.Sources, byWeight) {
		if err := expectNear(g, id, outputs[id], "dist", dist, most); err != nil {
			return err
		}
	}
	return nil
}

// allowance gives the greatest estimate that may stand for a true length.
type allowance func(truth int64) int64

func times(factor int64) allowance {
	return func(truth int64) int64 {
		if truth > 0 && factor > math.MaxInt64/truth {
			return math.MaxInt64
		}
		return factor * truth
	}
}

func plusEpsilon(task algos.Task) allowance {
	epsilon := task.Params.Get(algos.Param{Name: "epsilon", Default: algos.Whole / 10})
	return func(truth int64) int64 {
		high, low := bits.Mul64(uint64(truth), uint64(epsilon))
		extra, _ := bits.Div64(high, low, uint64(algos.Whole))
		return truth + int64(extra)
	}
}

func expectNear(g *graph.Graph, id int, output algos.Output, field string, truth int64, most allowance) error {
	if truth == unreached {
		return expectValue(g, id, output, field, algos.Value{})
	}
	found, limit := output.Get(field), most(truth)
	if found.Kind == algos.KindDistance && found.Number >= truth && found.Number <= limit {
		return nil
	}
	expected := g.Scale().Format(truth)
	if limit > truth {
		expected += " to " + g.Scale().Format(limit)
	}
	return mismatch(g, id, field, expected, found)
}
