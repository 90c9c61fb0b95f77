package rg

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
)

func (net network) ball(centre int, radius int64) map[int]int64 {
	return net.distances(map[int]int64{centre: 0}, radius)
}

func (l *level) branchOf(cluster int64) *branch {
	return (&builder{current: l.branches}).branchOf(cluster)
}

func (l *level) isMember(cluster int64) bool {
	own := l.branchOf(cluster)
	return own != nil && own.member
}

// expectCover checks one level, given every node's share of it.
func (net network) expectCover(t *testing.T, share func(id int) *level, ids []int) {
	t.Helper()
	roots := map[int64]int{}
	for _, id := range ids {
		l := share(id)
		for near := range net.ball(id, l.radius) {
			if !share(near).isMember(l.home) {
				t.Fatalf("node %d is within %d of node %d, but not in its home %d", near, l.radius, id, l.home)
			}
		}
		for _, own := range l.branches {
			roots[own.cluster] += int(block.Bit(own.isRoot()))
			net.expectBranch(t, share, id, own)
		}
	}
	for cluster, found := range roots {
		if found != 1 {
			t.Fatalf("cluster %d has %d roots", cluster, found)
		}
	}
}

func (net network) expectBranch(t *testing.T, share func(id int) *level, id int, own *branch) {
	t.Helper()
	if l := share(id); own.hops > l.height || own.length > l.depth || !own.member && len(own.children) == 0 {
		t.Fatalf("node %d: %+v is needless, or deeper than the measured %d hops and length %d", id, own, l.height, l.depth)
	}
	if own.isRoot() {
		return
	}
	arc := net.Arcs(id)[own.parent]
	up := share(arc.To).branchOf(own.cluster)
	if up == nil || !slices.Contains(up.children, arc.Back) || own.hops != up.hops+1 || own.length != up.length+net.scopes[id].Lengths[own.parent] {
		t.Fatalf("node %d: %+v does not fit its parent %+v", id, own, up)
	}
}

// forSparseCovers builds one cover with the paper's appetite on many graphs.
func forSparseCovers(t *testing.T, test func(t *testing.T, net network, covers []*level)) {
	try := func(t *testing.T, net network, radius int64) {
		covers := make([]*level, net.N())
		net.simulate(t, func(node *algos.Node, scope timed.Scope) {
			b := builder{node: node, scope: scope, appetite: halvingAppetite(node.N())}
			covers[node.ID()], _ = b.cover(radius)
		})
		test(t, net, covers)
	}
	algotest.ForAwkward(t, 120, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		try(t, cut(g, randomLengths(random)), random.Int64N(1<<random.IntN(7)))
	})
	for _, spec := range []string{"path:300", "cycle:300,shuffle", "grid:3x100,shuffle", "tree:300"} {
		t.Run(spec, func(t *testing.T) { try(t, cut(algotest.Generate(t, spec), unit), 1) })
	}
	t.Run("Cogentco", func(t *testing.T) { try(t, cut(algotest.Published(t, "Cogentco.graphml"), unit), 1) })
}

func TestSparseCovers(t *testing.T) {
	forSparseCovers(t, func(t *testing.T, net network, covers []*level) {
		all := make([]int, net.N())
		for id := range all {
			all[id] = id
		}
		net.expectCover(t, func(id int) *level { return covers[id] }, all)
		expectSeparation(t, net, covers)
		expectHalving(t, net, covers)
		expectSparseAndShallow(t, net, covers)
	})
}

func (net network) colour(cluster int64) int64 { return cluster / int64(net.N()) }

// A node's home is its cluster in the decomposition.
func expectSeparation(t *testing.T, net network, covers []*level) {
	t.Helper()
	for id, l := range covers {
		for near := range net.ball(id, 2*l.radius+1) {
			if other := covers[near].home; other != l.home && net.colour(other) == net.colour(l.home) {
				t.Fatalf("nodes %d and %d are close, yet in clusters %d and %d of one colour", id, near, l.home, other)
			}
		}
	}
}

func expectHalving(t *testing.T, net network, covers []*level) {
	t.Helper()
	type attempt struct {
		scope  int
		colour int64
	}
	entered := map[attempt]int{}
	for id, l := range covers {
		for colour := range net.colour(l.home) + 1 {
			entered[attempt{net.root[id], colour}]++
		}
	}
	for a, nodes := range entered {
		if left := entered[attempt{a.scope, a.colour + 1}]; 2*left > nodes {
			t.Fatalf("colour %d left %d of %d nodes", a.colour, left, nodes)
		}
	}
}

func expectSparseAndShallow(t *testing.T, net network, covers []*level) {
	t.Helper()
	b := int64(labelBits(net.N()))
	for id, l := range covers {
		var colours []int64
		for _, own := range l.branches {
			if own.member {
				colours = append(colours, net.colour(own.cluster))
			}
		}
		if len(colours) > bits.Len(uint(net.N())) || len(slices.Compact(slices.Clone(colours))) < len(colours) {
			t.Fatalf("node %d is in clusters of the colours %v", id, colours)
		}
		if bound := (2*l.radius+1)*(2*b+1)*b*b + l.radius; l.depth > bound {
			t.Fatalf("node %d: trees of depth %d, want at most %d", id, l.depth, bound)
		}
	}
}

func TestEveryLevelIsACoverWhoseClustersLieDeepInsideTheirParents(t *testing.T) {
	mostLevels := 0
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		net := cut(g, randomLengths(random))
		kept, _ := net.build(t, randomEngine(random), 1<<61)
		levels, scopes := make([][]*level, g.N()), make([][]int, g.N())
		for id, root := range net.root {
			levels[id], scopes[root] = decode(kept[id]).levels, append(scopes[root], id)
			mostLevels = max(mostLevels, len(levels[id]))
		}
		for root, ids := range scopes {
			for i := range levels[root] {
				net.expectCover(t, func(id int) *level { return levels[id][i] }, ids)
			}
		}
		for id := range levels {
			net.expectEnclosed(t, levels, id)
		}
	})
	if mostLevels < 3 {
		t.Errorf("no graph had more than %d levels", mostLevels)
	}
}

// expectEnclosed checks Definition 3.4 around one node, for the trees that it relays for as well.
func (net network) expectEnclosed(t *testing.T, levels [][]*level, id int) {
	t.Helper()
	for i := 1; i < len(levels[id]); i++ {
		for near := range net.ball(id, levels[id][i].radius/2) {
			for _, own := range levels[id][i-1].branches {
				if !levels[near][i].isMember(own.enclosing) {
					t.Fatalf("level %d: node %d is near cluster %d, but outside its parent", i-1, near, own.cluster)
				}
			}
		}
	}
}
