package thinned

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// lengthOf turns a weight into a length, and leaves some edges outside the scope.
type lengthOf func(weight int64) int64

func asGiven(weight int64) int64 { return weight }

// randomLengths keeps lengths small enough to cover, or leaves them as they are.
func randomLengths(random *rand.Rand) lengthOf {
	modulus := []int64{3, 11, 101, 1 << 60}[random.IntN(4)]
	least := random.Int64N(4)
	return func(weight int64) int64 { return least + weight%modulus }
}

// randomTuning includes values that make no sense.
func randomTuning(random *rand.Rand) tuning {
	return tuning{
		firstScale: 1 << random.IntN(4), maxFirstScale: 1 << random.IntN(7), growth: 2 + random.Int64N(5),
		passes: 1 + random.IntN(5), overlap: 1 + random.Int64N(6),
		radius: 30 + random.Int64N(400), audience: random.Int64N(400), pollTime: 5 + random.Int64N(400),
		bareBudget: random.Int64N(30), pollBudget: idlePollCost*2 + random.Int64N(40),
	}
}

func scopeOf(node *algos.Node, length lengthOf) timed.Scope {
	var scope timed.Scope
	plan := forest.Everything(node)
	plan.Ports = nil
	for _, port := range node.Ports() {
		scope.Lengths = append(scope.Lengths, length(node.Weight(port)))
		if scope.Lengths[port] > 0 {
			plan.Ports = append(plan.Ports, port)
		}
	}
	scope.Tree = forest.Grow(node, plan).Tree
	return scope
}

func simulate(t *testing.T, g *graph.Graph, main func(*algos.Node)) *sim.Result {
	t.Helper()
	program := algos.Program{Name: "test/thinned", Model: algos.Sleeping, Main: func(node *algos.Node) algos.Output {
		main(node)
		return nil
	}}
	result, err := sim.New(g).Run(t.Context(), program, algos.Task{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// buildAll returns every node's covers, after a trip through their kept form.
func buildAll(t *testing.T, g *graph.Graph, length lengthOf, reach int64, tune tuning) []*covers {
	t.Helper()
	all := make([]*covers, g.N())
	simulate(t, g, func(node *algos.Node) {
		scope := scopeOf(node, length)
		all[node.ID()] = decode(build(node, scope, reach, tune).encode())
		expectSame(node, scope.Tree, node.Round(), "round in which building ended")
	})
	return all
}

func expectSame(node *algos.Node, tree forest.Tree, value int64, what string) {
	tree.Aggregate(node, algos.Words{value}, func(a, b algos.Words) algos.Words {
		if a != b {
			node.Failf("the %s is %d here, and %d at a child", what, a[0], b[0])
		}
		return a
	})
}

// distances relaxes edges until nothing changes.
func distances(g *graph.Graph, length lengthOf, offsets []int64) []int64 {
	dist := slices.Clone(offsets)
	for changed := true; changed; {
		changed = false
		for id := range dist {
			for _, arc := range g.Arcs(id) {
				if l := length(arc.Weight); l > 0 && dist[id] < dist[arc.To]-l {
					dist[arc.To], changed = dist[id]+l, true
				}
			}
		}
	}
	return dist
}

func onlySource(g *graph.Graph, id int) []int64 {
	offsets := slices.Repeat([]int64{timed.Unreached}, g.N())
	offsets[id] = 0
	return offsets
}
