package apsp

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestPipelinedEqualsDijkstra(t *testing.T) {
	algotest.ForAwkward(t, 400, func(t *testing.T, g *graph.Graph, _ *rand.Rand) {
		algotest.Run(t, g, Pipelined, algos.Task{}, check.AllRoutes)
	})
}

func TestRandomDelayEqualsDijkstra(t *testing.T) {
	algotest.ForAwkward(t, 25, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		algotest.Run(t, g, RandomDelay, algos.Task{Seed: random.Uint64()}, check.AllRoutes)
	})
}

func TestPublishedNetworks(t *testing.T) {
	for _, program := range []algos.Program{Pipelined, RandomDelay} {
		algotest.Run(t, algotest.Published(t, "DeutscheTelekom.graphml"), program, algos.Task{}, check.AllRoutes)
	}
}

func TestTheCheckFindsOneWrongRoute(t *testing.T) {
	g := algotest.Generate(t, "path:4")
	outputs := algotest.Run(t, g, Pipelined, algos.Task{}, check.AllRoutes).Outputs()
	for _, wrong := range []algos.Value{{}, route(3, 1), route(2, 0)} {
		outputs[1].Get("routes").Items[3] = wrong
		if check.AllRoutes(g, algos.Task{}, outputs) == nil {
			t.Errorf("accepted %+v", wrong)
		}
	}
}

func TestTargetsRandomDelayGrowsNearLinearly(t *testing.T) {
	algotest.OnlyForTargets(t)
	for _, weights := range []string{"", ",weights=1..100"} {
		var rounds []int64
		for _, spec := range []string{"grid:8x16", "grid:16x16"} {
			rounds = append(rounds, algotest.Run(t, algotest.Generate(t, spec+weights), RandomDelay, algos.Task{Seed: 1}, check.AllRoutes).Cost.Rounds)
		}
		if t.Logf("grids%s: %v rounds", weights, rounds); rounds[1] > 3*rounds[0] {
			t.Error("want at most 3 times the rounds for twice the nodes")
		}
	}
}
