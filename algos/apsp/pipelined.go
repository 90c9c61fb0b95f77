package apsp

import (
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/queue"
	"example.com/torpor/algos/internal/wave"
)

// Pipelined is distance-vector routing with one entry per message: in each round
// a node announces the nearest destination whose distance it has not announced yet.
//
// Needs: nothing. It detects its end as sssp/bellman-ford does.
// Cost: O(n) rounds with equal weights. With unequal ones an entry may be announced up to n times.
var Pipelined = algos.Program{Name: "apsp/pipelined", Model: algos.AlwaysAwake, Main: pipelined}

func pipelined(node *algos.Node) algos.Output {
	type entry struct {
		dist      int64
		port      int
		announced bool
	}
	const unknown = math.MaxInt64
	table := slices.Repeat([]entry{{dist: unknown}}, node.N())
	var backlog queue.Queue
	offer := func(to int, dist int64, port int) {
		if dist < table[to].dist {
			table[to] = entry{dist: dist, port: port}
			backlog.Add(dist, to)
		}
	}
	offer(node.ID(), 0, block.NoPort)

	tree := wave.New(node)
	tree.Start(wave.Rank(node.ID()))
	for {
		next, hasNews := backlog.First(func(e queue.Entry) bool { return e.Key == table[e.Index].dist && !table[e.Index].announced })
		until := algos.Never
		if tree.Label = 0; hasNews {
			table[next.Index].announced, tree.Label, until = true, int64(next.Index)+1, node.Round()+1
			tree.StayBusy()
		}
		if !tree.Speak(next.Key, func(port int) bool { return hasNews && port != table[next.Index].port }) {
			break
		}
		for _, in := range tree.Await(until) {
			if dist, _ := wave.Value(in.Message); wave.Label(in.Message) != 0 {
				offer(int(wave.Label(in.Message)-1), dist+node.Weight(in.Port), in.Port)
			}
		}
	}

	routes := map[int]algos.Value{}
	for to, e := range table {
		if e.dist != unknown {
			routes[to] = route(e.dist, e.port)
		}
	}
	return output(routes)
}
