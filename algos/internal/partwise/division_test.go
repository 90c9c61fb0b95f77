package partwise

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

// partAt describes a node's part, given every node's leader.
func partAt(n *Network, leaders []int) Part {
	part := Part{Leader: int64(leaders[n.id()])}
	for port, id := range n.Tree.Neighbours {
		if int64(leaders[id]) == part.Leader {
			part.Inside = append(part.Inside, port)
		}
	}
	return part
}

type divided struct {
	division
	depth int64
}

// recountSubParts walks every sub-part's tree. It returns how many each part has, and each node's depth in its own.
func recountSubParts(t *testing.T, g *graph.Graph, method Method, seed uint64, leaders []int) (nodes []divided, counts map[int]int64, radii []int64) {
	t.Helper()
	nodes = algotest.AtEveryNode(t, g, seed, func(node *algos.Node) divided {
		n := Open(node, method)
		return divided{n.divide(partAt(n, leaders)), n.depth()}
	})
	counts, radii = map[int]int64{}, slices.Repeat([]int64{-1}, g.N())
	var walk func(id, from, representative int, radius int64)
	walk = func(id, from, representative int, radius int64) {
		if radii[id] >= 0 || leaders[id] != leaders[representative] || nodes[id].representative != int64(representative) {
			t.Fatalf("the tree of %d has a cycle or strays at node %d", representative, id)
		}
		radii[id] = radius
		for port, arc := range g.Arcs(id) {
			exits := leaders[arc.To] == leaders[id] && nodes[arc.To].representative != int64(representative)
			if exits != slices.Contains(nodes[id].exits, port) {
				t.Fatalf("node %d is wrong about whether port %d is an exit", id, port)
			}
			if slices.Contains(nodes[id].tree, port) && arc.To != from {
				walk(arc.To, id, representative, radius+1)
			}
		}
	}
	for id, node := range nodes {
		if node.representative == int64(id) {
			counts[leaders[id]]++
			walk(id, id, id, 0)
		}
	}
	if id := slices.Index(radii, -1); id >= 0 {
		t.Fatalf("node %d is in no sub-part's tree", id)
	}
	return nodes, counts, radii
}

func TestMergedSubPartsAreFewAndShallow(t *testing.T) {
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		leaders := algotest.ConnectedParts(g, random)
		nodes, counts, radii := recountSubParts(t, g, Deterministic, 0, leaders)
		sizes := map[int]int64{}
		for _, leader := range leaders {
			sizes[leader]++
		}
		for id, node := range nodes {
			if leader := leaders[id]; radii[id] > max(0, 3*node.depth-4) || counts[leader] > max(1, sizes[leader]/node.depth) {
				t.Fatalf("D=%d: node %d is at radius %d, in a part of %d nodes and %d sub-parts", node.depth, id, radii[id], sizes[leader], counts[leader])
			}
		}
	})
}

func TestSampledSubPartsSpanTheirParts(t *testing.T) {
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		recountSubParts(t, g, Randomized, random.Uint64(), algotest.ConnectedParts(g, random))
	})
}

// rowLeaders makes a part of each row of a grid, led from its end, and one of its apex.
func rowLeaders(g *graph.Graph, columns int) (leaders []int) {
	for id := range g.N() {
		leaders = append(leaders, id-id%columns)
	}
	return leaders
}

func TestLongRowsGetAboutOneSubPartPerDNodes(t *testing.T) {
	const depth, columns = 12, 100
	g := algotest.Generate(t, "apex:12x100")
	for method, perD := range map[Method]int64{Randomized: 3, Deterministic: 1} {
		_, counts, radii := recountSubParts(t, g, method, 1, rowLeaders(g, columns))
		var total int64
		for _, count := range counts {
			total += count
		}
		if radius := slices.Max(radii); total > 1+perD*columns || radius > 3*depth {
			t.Errorf("method %d: %d sub-parts of radius up to %d", method, total, radius)
		}
	}
}

// Every column hangs from the hub by one edge, which all rows want: more than the first guess allows.
func TestTheGuessDoublesUntilEveryPartPasses(t *testing.T) {
	const rows, columns = 24, 48
	var edges []algotest.Edge
	hub := rows*columns + columns
	for column := range columns {
		spine := rows*columns + column
		edges = append(edges, algotest.Edge{From: spine, To: hub})
		for row := range rows {
			id := row*columns + column
			if edges = append(edges, algotest.Edge{From: id, To: spine}); column > 0 {
				edges = append(edges, algotest.Edge{From: id - 1, To: id})
			}
		}
	}
	g := algotest.Build(t, hub+1, edges...)
	leaders := rowLeaders(g, columns)
	for id := rows * columns; id <= hub; id++ {
		leaders[id] = hub
	}
	for _, method := range []Method{Randomized, Deterministic} {
		results := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) [2]int64 {
			n := Open(node, method)
			routes := n.Route(partAt(n, leaders))
			return [2]int64{routes.Count(node, true), routes.Span}
		})
		for id, got := range results[:rows*columns] {
			if limit := int64(rows * bits.Len(rows)); got[0] != columns || got[1] > limit {
				t.Fatalf("method %d: node %d counts %d in its row over a span of %d; want %d within %d", method, id, got[0], got[1], columns, limit)
			}
		}
	}
}
