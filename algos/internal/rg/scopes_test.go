package rg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// network is a graph cut into scopes.
type network struct {
	*graph.Graph
	scopes []timed.Scope
	// root holds the root of each node's scope.
	root []int
}

// cut gives each edge a length, where 0 leaves it out, and spans each piece with a breadth-first tree.
func cut(g *graph.Graph, length func(graph.Arc) int64) network {
	net := network{g, make([]timed.Scope, g.N()), slices.Repeat([]int{-1}, g.N())}
	for id := range g.N() {
		for _, arc := range g.Arcs(id) {
			var l int64
			if arc.To < id {
				l = net.scopes[arc.To].Lengths[arc.Back]
			} else {
				l = length(arc)
			}
			net.scopes[id].Lengths = append(net.scopes[id].Lengths, l)
		}
	}
	for id := range g.N() {
		if net.root[id] < 0 {
			net.span(id)
		}
	}
	return net
}

func (net network) span(root int) {
	net.root[root], net.scopes[root].Tree.Parent = root, block.NoPort
	order := []int{root}
	for i := 0; i < len(order); i++ {
		scope := &net.scopes[order[i]]
		for port, arc := range net.Arcs(order[i]) {
			if scope.Lengths[port] > 0 && net.root[arc.To] < 0 {
				scope.Tree.Children = append(scope.Tree.Children, port)
				net.scopes[arc.To].Tree = forest.Tree{Parent: arc.Back, Depth: scope.Tree.Depth + 1}
				net.root[arc.To], order = root, append(order, arc.To)
			}
		}
	}
	for _, id := range order {
		tree := &net.scopes[id].Tree
		tree.Height, tree.Size = net.scopes[order[len(order)-1]].Tree.Depth, int64(len(order))
	}
}

func unit(graph.Arc) int64 { return 1 }

func weight(arc graph.Arc) int64 { return max(1, arc.Weight) }

// randomLengths returns lengths of one scale or many, sometimes with edges left out.
func randomLengths(random *rand.Rand) func(graph.Arc) int64 {
	length := []func() int64{
		func() int64 { return 1 },
		func() int64 { return 1 + random.Int64N(4) },
		func() int64 { return 1 + random.Int64N(100) },
		func() int64 { return 1 + random.Int64N(1<<random.IntN(14)) },
		func() int64 { return max(1, 1000*random.Int64N(3)) },
		func() int64 { return 1 + random.Int64N(10)/9*random.Int64N(60) },
		func() int64 { return 1<<30 + random.Int64N(1<<33) },
	}[random.IntN(7)]
	missing := []float64{0, 0, 0.03, 0.4}[random.IntN(4)]
	return func(graph.Arc) int64 {
		if random.Float64() < missing {
			return 0
		}
		return length()
	}
}

// distances is the sequential search. It leaves out nodes beyond the limit.
func (net network) distances(offsets map[int]int64, limit int64) map[int]int64 {
	dist := map[int]int64{}
	var queue []int
	offer := func(id int, d int64) {
		if old, seen := dist[id]; d <= limit && (!seen || d < old) {
			dist[id], queue = d, append(queue, id)
		}
	}
	for id, offset := range offsets {
		offer(id, offset)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for port, length := range net.scopes[queue[0]].Lengths {
			if length > 0 {
				offer(net.Arcs(queue[0])[port].To, dist[queue[0]]+length)
			}
		}
	}
	return dist
}

// simulate runs a function at every node. Nodes that are scopes of their own then babble
// on all ports, which would derail a neighbour that listened outside its scope.
func (net network) simulate(t *testing.T, body func(*algos.Node, timed.Scope)) *sim.Result {
	t.Helper()
	result, err := sim.New(net.Graph).Run(t.Context(), algos.Program{Model: algos.Sleeping, Main: func(node *algos.Node) algos.Output {
		scope := net.scopes[node.ID()]
		body(node, scope)
		for scope.Tree.Size == 1 && node.Round() < 50 {
			node.SendAll(algos.Message{})
			node.Listen()
		}
		return nil
	}}, algos.Task{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// expectCommon fails unless all nodes of a scope hold the same round.
func (net network) expectCommon(t *testing.T, what string, rounds []int64) {
	t.Helper()
	for id, round := range rounds {
		if round != rounds[net.root[id]] {
			t.Fatalf("node %d: %s is round %d, but %d at its root", id, what, round, rounds[net.root[id]])
		}
	}
}

func (net network) build(t *testing.T, e timed.Engine, reach int64) ([]algos.Kept, algos.Cost) {
	t.Helper()
	kept, returned := make([]algos.Kept, net.N()), make([]int64, net.N())
	result := net.simulate(t, func(node *algos.Node, scope timed.Scope) {
		kept[node.ID()] = e.Build(node, scope, reach)
		returned[node.ID()] = node.Round()
	})
	net.expectCommon(t, "the return from Build", returned)
	return kept, result.Cost
}

// run plays one wave over kept covers and checks it against the sequential search.
func (net network) run(t *testing.T, kept []algos.Kept, offsets map[int]int64, limit int64) *sim.Result {
	t.Helper()
	arrivals, ends := make([]timed.Arrival, net.N()), make([]int64, net.N())
	result := net.simulate(t, func(node *algos.Node, scope timed.Scope) {
		id := node.ID()
		node.SleepUntil(int64(net.root[id] % 7))
		arrivals[id], ends[id] = Engine.Run(node, timed.Scope{Lengths: scope.Lengths}, kept[id], lookUp(offsets, id), limit)
		node.SleepUntil(ends[id])
	})
	net.expectCommon(t, "the end", ends)

	dist := net.distances(offsets, limit)
	for id, got := range arrivals {
		want, via := lookUp(dist, id), timed.Unreached
		if got.Port != block.NoPort {
			via = arrivals[net.Arcs(id)[got.Port].To].Step + net.scopes[id].Lengths[got.Port]
		} else if want != timed.Unreached {
			via = lookUp(offsets, id)
		}
		if got.Step != want || via != want {
			t.Fatalf("node %d with limit %d: got %+v, a way of length %d; want %d", id, limit, got, via, want)
		}
	}
	return result
}

func lookUp(steps map[int]int64, id int) int64 {
	if step, ok := steps[id]; ok {
		return step
	}
	return timed.Unreached
}
