package hybrid_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/centroid"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/minplus"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
	"example.com/torpor/algos/internal/hybrid/tour"
	"example.com/torpor/graph"
)

// atEveryNode simulates a tool, and checks that all nodes leave it in the same round.
func atEveryNode(t *testing.T, g *graph.Graph, tool func(*algos.Node)) {
	t.Helper()
	program := algos.Program{Name: "tool", Model: algos.Hybrid, Main: func(node *algos.Node) algos.Output {
		tool(node)
		return algos.Output{{Name: "end", Value: algos.Int(node.Round())}}
	}}
	algotest.Run(t, g, program, algos.Task{}, func(_ *graph.Graph, _ algos.Task, outputs []algos.Output) error {
		for id, output := range outputs {
			if end, first := output.Get("end").Number, outputs[0].Get("end").Number; end != first {
				return fmt.Errorf("node %d ends in round %d, and node 0 in round %d", id, end, first)
			}
		}
		return nil
	})
}

func expect[T comparable](node *algos.Node, what string, found, want T) {
	if found != want {
		node.Failf("%s is %v, want %v", what, found, want)
	}
}

func wholeForest(node *algos.Node) tour.Forest {
	edges, _ := orient.Peel(node, node.Ports(), orient.Forests)
	return tour.Forest{Edges: edges, Ports: node.Ports(), Largest: node.N()}
}

func TestTheIDTreeSumsAndNumbers(t *testing.T) {
	for _, n := range []int{1, 2, 17, 18, 273, 274} { // on both sides of a new level
		first := make([]int, n)
		atEveryNode(t, algotest.Build(t, n), func(node *algos.Node) {
			id := int64(node.ID())
			expect(node, "the sum", global.Sum(node, algos.Words{id, 5: 1}), algos.Words{int64(n * (n - 1) / 2), 5: int64(n)})
			expect(node, "the maximum", global.Max(node, id-1000), int64(n-1001))
			claimed, total := global.Claim(node, 2)
			expect(node, "the total", total, 2*n)
			first[id] = claimed
		})
		slices.Sort(first)
		for i, claimed := range first {
			if claimed != 2*i {
				t.Fatalf("%d nodes claimed two numbers each from %v", n, first)
			}
		}
	}
}

func TestPeelingGivesEveryEdgeOneHostAndItsOwnName(t *testing.T) {
	// In a complete 6-ary tree, each round peels just one level.
	var slowest edgeList
	for v := 1; v < 259; v++ {
		slowest = append(slowest, [3]int{(v - 1) / 6, v, 1})
	}
	for g, family := range map[*graph.Graph]orient.Family{
		slowest.build(t, 259):                        orient.Forests,
		algotest.Generate(t, "star:300,shuffle"):     orient.Forests,
		algotest.Generate(t, "windmill:301,shuffle"): orient.Cacti,
		algotest.Generate(t, "cactus:300,shuffle"):   orient.Cacti,
	} {
		shares := make([]*orient.Edges, g.N())
		atEveryNode(t, g, func(node *algos.Node) {
			edges, done := orient.Peel(node, node.Ports(), family)
			expect(node, "done", done, true)
			shares[node.ID()] = edges
		})
		names := map[int]bool{}
		for v, mine := range shares {
			for port, arc := range g.Arcs(v) {
				theirs := shares[arc.To]
				if mine.Hosts(port) == theirs.Hosts(arc.Back) || mine.Out(port).Reverse() != theirs.Out(arc.Back) {
					t.Fatalf("nodes %d and %d disagree about their edge", v, arc.To)
				}
				names[mine.Name(port)] = true
			}
		}
		if len(names) != g.M() {
			t.Errorf("%d edges have %d names", g.M(), len(names))
		}
	}
}

func TestPeelingGivesUpOnAClique(t *testing.T) {
	atEveryNode(t, algotest.Generate(t, "cliques:1x1,size=8"), func(node *algos.Node) {
		_, done := orient.Peel(node, node.Ports(), orient.Cacti)
		expect(node, "done", done, false)
	})
}

// The paper's broadcast round a cycle only crawls, and its obvious repair misses nodes of cycles of 6 and 10.
func TestPointerJumpingReachesEveryNodeOfEveryRing(t *testing.T) {
	for n := 3; n <= 34; n++ {
		atEveryNode(t, algotest.Generate(t, fmt.Sprintf("cycle:%d,shuffle", n)), func(node *algos.Node) {
			edges, _ := orient.Peel(node, node.Ports(), orient.Cacti)
			rings := ring.New(edges, node.Ports(), []int{1, 0}, n)
			for _, span := range rings.Scan(func(int) ring.Value { return ring.Value{int64(node.ID() + 1)} }, ring.Least) {
				expect(node, "the least", span, ring.Span{UpTo: ring.Value{1}, From: ring.Value{1}})
			}
		})
	}
}

func TestToursRootSumAndMeasureTrees(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		g := member(t, random, treeKinds...)
		root, dist, hops := random.IntN(g.N()), allPairs(g), make([][]int64, g.N())
		for v := range hops {
			hops[v] = algotest.Hops(g, v)
		}
		marked := algotest.Sources(g, random)
		atEveryNode(t, g, func(node *algos.Node) {
			v, forest := node.ID(), wholeForest(node)
			sides := forest.Sums(v == root, int64(v))
			tree := forest.Hang(sides.Parent)
			heights := tree.Heights()
			expect(node, "the depth", tree.Depth, tour.Label{Dist: dist[root][v], Hops: hops[root][v]})
			for port, arc := range g.Arcs(v) {
				var sum, height int64
				up := hops[arc.To][root] < hops[v][root]
				for u := range g.N() {
					if hops[arc.To][u] < hops[v][u] {
						sum, height = sum+int64(u), max(height, dist[v][u]*block.Bit(!up))
					}
				}
				expect(node, "leading to the root", sides.Parent == port, up)
				expect(node, "the sum beyond a port", sides.Beyond[port], sum)
				expect(node, "the height", heights[port], height)
			}
			nearest := tour.Unreached
			for _, u := range marked {
				nearest = tour.Shorter(nearest, tour.Label{Dist: dist[u][v], Hops: hops[u][v], Cargo: int64(u)})
			}
			expect(node, "the nearest marked node", tree.Nearest(tour.Start(slices.Contains(marked, v), int64(v))), nearest)
		})
	})
}

func TestEachTreeOfAForestAggregatesAlone(t *testing.T) {
	g := edgeList{{5, 1, 1}, {1, 3, 1}, {4, 0, 1}}.build(t, 6)
	atEveryNode(t, g, func(node *algos.Node) {
		expect(node, "the leader", wholeForest(node).Leader(), []int{0, 1, 2, 1, 0, 1}[node.ID()])
	})
}

func expectBalancedAndExact(t *testing.T, g *graph.Graph) {
	t.Helper()
	ancestors := make([][]centroid.Ancestor, g.N())
	atEveryNode(t, g, func(node *algos.Node) { ancestors[node.ID()] = centroid.Decompose(wholeForest(node)) })
	dist, under := allPairs(g), make([]int, g.N())
	for _, list := range ancestors {
		for _, ancestor := range list {
			under[ancestor.ID]++
		}
	}
	for v, list := range ancestors {
		if len(list) > bits.Len(uint(g.N())) || list[len(list)-1].ID != v || under[list[0].ID] != g.N() {
			t.Fatalf("node %d has the ancestors %v", v, list)
		}
		for level, ancestor := range list {
			if ancestor.Dist != dist[v][ancestor.ID] || level > 0 && 2*under[ancestor.ID] > under[list[level-1].ID] {
				t.Fatalf("node %d: ancestor %+v is %d away, with %d nodes under it", v, ancestor, dist[v][ancestor.ID], under[ancestor.ID])
			}
		}
	}
}

func TestTheDecompositionHalvesAndKnowsTrueDistances(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, random *rand.Rand) { expectBalancedAndExact(t, member(t, random, treeKinds...)) })
}

// The update of section 7.2 puts nodes 3 and 4 of this tree at distance 0.
func TestTheCounterexampleToLemma22(t *testing.T) {
	expectBalancedAndExact(t, edgeList{{1, 2, 1}, {2, 0, 1}, {0, 3, 1}, {0, 4, 1}}.build(t, 5))
}

// A path needs every squaring, and 7 rows per side are the most that a cube takes.
func TestMinPlusSquaringAtItsWidest(t *testing.T) {
	for n, rows := range map[int]int{2: 2, 7: 7, 26: 14, 27: 21, 64: 27, 130: 34} {
		atEveryNode(t, algotest.Generate(t, fmt.Sprintf("path:%d,weights=1000", n)), func(node *algos.Node) {
			row, chords := node.ID(), []minplus.Edge{{From: node.ID(), To: node.ID() - 1, Weight: 3}}
			if row >= rows {
				row = minplus.NoRow
			}
			if row < 1 {
				chords = nil
			}
			cube := minplus.New(node, rows)
			lengths := cube.TreeDistances(row, centroid.Decompose(wholeForest(node)))
			expect(node, "the longest in the tree", global.Max(node, lengths.Greatest()), int64(1000*(rows-1)))
			cube.AddEdges(lengths, chords)
			fromFirst := cube.Apply(cube.Closure(lengths), row, minplus.Infinite*block.Bit(row != 0))
			if row != minplus.NoRow {
				expect(node, "the distance from row 0", fromFirst, int64(3*row))
			}
		})
	}
}
