package lowstretch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/partwise"
	"example.com/torpor/graph"
)

func TestEachDistanceIsTheLengthOfAPathInTheForest(t *testing.T) {
	algotest.ForAwkward(t, 60, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		beta := []int64{algos.Whole / 50, algos.Whole / 4, algos.Whole}[random.IntN(3)]
		forests := make([][]bool, g.N())
		program := algos.Program{Name: "test/forest", Main: func(node *algos.Node) algos.Output {
			network := partwise.Open(node, partwise.Randomized)
			if network.Tree.Count(node, node.IsSource()) == 0 {
				return nil
			}
			s := New(node, network, beta)
			forests[node.ID()] = s.draw()
			return algos.Output{{Name: "dist", Value: algos.Distance(s.distanceIn(forests[node.ID()]))}}
		}}
		task := algos.Task{Seed: random.Uint64(), Sources: algotest.Sources(g, random)}
		algotest.Run(t, g, program, task, inForests(t, forests))
	})
}

// inForests walks the marked edges from the sources, and fails on a cycle, a missed node or a wrong length.
func inForests(t *testing.T, forests [][]bool) check.Func {
	return func(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
		seen := make([]bool, g.N())
		var walk func(id, from int, dist int64)
		walk = func(id, from int, dist int64) {
			if got := outputs[id].Get("dist").Number; seen[id] || got != dist || dist > 0 && slices.Contains(task.Sources, id) {
				t.Fatalf("node %d has the distance %d, and a walk of %d reaches it (again: %v)", id, got, dist, seen[id])
			}
			seen[id] = true
			for port, arc := range g.Arcs(id) {
				if forests[id][port] && arc.To != from {
					walk(arc.To, id, dist+arc.Weight)
				}
			}
		}
		for _, source := range task.Sources {
			if !seen[source] {
				walk(source, -1, 0)
			}
		}
		for id, output := range outputs {
			if seen[id] != (output != nil) {
				t.Fatalf("node %d is in no source's tree", id)
			}
		}
		return nil
	}
}

func TestHeadStartsAreGeometric(t *testing.T) {
	const draws = 20_000
	random := algos.NewRand(1, 0)
	for _, beta := range []int64{1, algos.Whole / 4, algos.Whole} {
		rate := float64(beta) / float64(algos.Whole)
		far := int64(3 / rate)
		var mean, tail float64
		for range draws {
			ticks := headStart(random, beta)
			if mean += float64(ticks) / draws; ticks >= far {
				tail += 1.0 / draws
			}
		}
		if wantTail := math.Pow(1+rate, -float64(far)); math.Abs(mean*rate-1) > 0.05 || math.Abs(tail-wantTail) > 0.01 {
			t.Errorf("beta %g: mean %g and tail %g, want %g and %g", rate, mean, tail, 1/rate, wantTail)
		}
	}
}
