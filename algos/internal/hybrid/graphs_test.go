package hybrid_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

var (
	treeKinds   = []string{"path", "tree", "star", "broom"}
	cactusKinds = []string{"path", "cycle", "tree", "star", "broom", "pseudotree", "cactus", "triangles", "windmill"}
)

// edgeList gives each edge as its two ends and a whole weight.
type edgeList [][3]int

func (list edgeList) build(t *testing.T, n int) *graph.Graph {
	t.Helper()
	edges := make([]algotest.Edge, len(list))
	for i, e := range list {
		edges[i] = algotest.Edge{From: e[0], To: e[1], Weight: graph.Decimal(e[2]) * graph.One}
	}
	return algotest.Build(t, n, edges...)
}

// forSeeds runs a subtest for each of the [algotest.Seeds], and stops at the first that fails.
func forSeeds(t *testing.T, count int, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	for seed := range algotest.Seeds(count) {
		if !t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { test(t, algos.NewRand(uint64(seed), 1)) }) {
			return
		}
	}
}

// member returns a graph of one of the kinds, with shuffled ids and 3 to 60 nodes.
func member(t *testing.T, random *rand.Rand, kinds ...string) *graph.Graph {
	t.Helper()
	weights := []string{"0", "1", "0..1", "0..3", "1..1000"}[random.IntN(5)]
	return algotest.Generate(t, fmt.Sprintf("%s:%d,weights=%s,seed=%d,shuffle", kinds[random.IntN(len(kinds))], 3+random.IntN(58), weights, random.Uint32()))
}

// grown builds a graph with shuffled ids. Its weights are tiny, lopsided, or as great as n nodes allow.
func grown(t *testing.T, random *rand.Rand, n int, pairs [][2]int) *graph.Graph {
	t.Helper()
	limit := int64(1<<61) / int64(n)
	weight := []func() int64{
		func() int64 { return random.Int64N(3) },
		func() int64 { return 1 << random.IntN(12) },
		func() int64 { return limit - random.Int64N(2) },
		func() int64 { return random.Int64N(limit) },
	}[random.IntN(4)]
	id := random.Perm(n)
	edges := make([]algotest.Edge, len(pairs))
	for i, pair := range pairs {
		edges[i] = algotest.Edge{From: id[pair[0]], To: id[pair[1]], Weight: graph.Decimal(weight())}
	}
	return algotest.Build(t, n, edges...)
}

// longCycles returns a cactus with cycles of up to 18 nodes, and then adds some edges at random.
func longCycles(t *testing.T, random *rand.Rand, extra int) *graph.Graph {
	t.Helper()
	var pairs [][2]int
	n := 1
	for range 1 + random.IntN(10) {
		anchor := random.IntN(n)
		last := anchor
		for range 1 + random.IntN(2)*random.IntN(17) {
			pairs, last, n = append(pairs, [2]int{last, n}), n, n+1
		}
		pairs = append(pairs, [2]int{last, anchor})
	}
	for range extra {
		pairs = append(pairs, [2]int{random.IntN(n), random.IntN(n)})
	}
	return grown(t, random, n, pairs)
}

// treeWith returns a random tree and the given number of further edges, whose two ends lie among the first so many nodes.
func treeWith(t *testing.T, random *rand.Rand, n, extra int, among [2]int) *graph.Graph {
	t.Helper()
	var pairs [][2]int
	taken := map[[2]int]bool{}
	add := func(a, b int) {
		if pair := [2]int{min(a, b), max(a, b)}; a != b && !taken[pair] {
			taken[pair], pairs = true, append(pairs, pair)
		}
	}
	reach := 1 + random.IntN(n)
	for v := 1; v < n; v++ {
		add(v, v-1-random.IntN(min(v, reach)))
	}
	for len(pairs) < min(n-1+extra, n*(n-1)/2) {
		add(random.IntN(among[0]), random.IntN(among[1]))
	}
	return grown(t, random, n, pairs)
}

// allPairs is Floyd and Warshall's algorithm, for a connected graph.
func allPairs(g *graph.Graph) [][]int64 {
	dist := make([][]int64, g.N())
	for v := range dist {
		dist[v] = make([]int64, g.N())
		for u := range dist {
			dist[v][u] = 1 << 61
		}
		dist[v][v] = 0
		for _, arc := range g.Arcs(v) {
			dist[v][arc.To] = arc.Weight
		}
	}
	for via := range dist {
		for v := range dist {
			for u := range dist {
				dist[v][u] = min(dist[v][u], dist[v][via]+dist[via][u])
			}
		}
	}
	return dist
}
