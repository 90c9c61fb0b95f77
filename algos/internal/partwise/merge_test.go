package partwise

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/route"
	"example.com/torpor/graph"
)

// starJoining lets single nodes point at successors, where -1 is none. It checks that no joiner is joined, and counts them.
func starJoining(t *testing.T, method Method, successors []int) (joiners int) {
	t.Helper()
	var edges []algotest.Edge
	for id, next := range successors {
		if next >= 0 {
			edges = append(edges, algotest.Edge{From: id, To: next})
		}
	}
	joins := algotest.AtEveryNode(t, algotest.Build(t, len(successors), edges...), 1, func(node *algos.Node) bool {
		n := Open(node, method)
		chosen, out := exit{target: noTarget}, []int(nil)
		if next := int64(successors[node.ID()]); next >= 0 {
			chosen, out = exit{leader: next}, []int{slices.Index(n.Tree.Neighbours, next)}
		}
		return n.joins(route.Table{Part: n.id(), Routed: true}, chosen, out)
	})
	for id, next := range successors {
		if !joins[id] {
			continue
		}
		if joiners++; next < 0 || joins[next] {
			t.Fatalf("successors %v: node %d joins no receiver", successors, id)
		}
	}
	return joiners
}

func TestAPartJoinsByItsOwnEdge(t *testing.T) {
	if starJoining(t, Deterministic, []int{1, 0, 0, 1}) != 2 {
		t.Error("want both outer nodes to join")
	}
}

func TestOneSideOfATwoCycleJoins(t *testing.T) {
	if starJoining(t, Deterministic, []int{1, 0}) != 1 {
		t.Error("want one joiner")
	}
}

func TestAConstantShareJoins(t *testing.T) {
	for seed := range uint64(60) {
		random := algos.NewRand(seed, 0)
		order := random.Perm(2 + random.IntN(150))
		successors := make([]int, len(order))
		for i, id := range order {
			// One cycle, with more and more of its edges diverted to make hubs and chains.
			step := 1
			if random.Uint64N(60) < seed {
				step += random.IntN(len(order) - 1)
			}
			successors[id] = order[(i+step)%len(order)]
		}
		if joiners := starJoining(t, Deterministic, successors); 6*joiners < len(order) {
			t.Errorf("seed %d: by colours, %d of %d join", seed, joiners, len(order))
		}
		if joiners := starJoining(t, Randomized, successors); seed < 10 && len(order) > 50 && 8*joiners < len(order) {
			t.Errorf("seed %d: by coins, %d of %d join", seed, joiners, len(order))
		}
	}
}

func TestThePlanChoosesTheEdgesAndTheirOrder(t *testing.T) {
	// A cycle whose keys are the ratios 1/2, 3/4, 2/1 and 5/9, and a chord that is not allowed.
	g := algotest.Build(t, 4, algotest.Edge{From: 0, To: 1, Weight: 12}, algotest.Edge{From: 1, To: 2, Weight: 34},
		algotest.Edge{From: 2, To: 3, Weight: 21}, algotest.Edge{From: 3, To: 0, Weight: 59}, algotest.Edge{From: 0, To: 2, Weight: 1})
	got := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) []int {
		return Open(node, Randomized).Merge(Plan{
			Allowed: func(port int) bool { return node.Weight(port) > 1 },
			Key:     func(port int) Key { return Key{node.Weight(port) / 10, node.Weight(port) % 10} },
			Compare: func(a, b Key) int { return cmp.Compare(a[0]*b[1], b[0]*a[1]) },
		}).Edges
	})
	if want := [][]int{{0, 2}, {0, 1}, {1}, {0}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("ports %v, want %v", got, want)
	}
}

type summed struct {
	Rooted
	isRoot               bool
	value, subtree, path algos.Words
	rounds               int64
}

// checkTreeSums compares the sums on a minimum spanning forest with walks up the parents.
func checkTreeSums(t *testing.T, g *graph.Graph, method Method, inputs []algos.Input) (depth, rounds int64) {
	t.Helper()
	nodes := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) (s summed) {
		forest := Open(node, method).Merge(Plan{
			Allowed: func(port int) bool { return inputs[node.ID()].Subgraph[port] },
			Key:     func(port int) Key { return Key{node.Weight(port)} },
		})
		s.value = algos.Words{node.Rand().Int64N(1000) - 500, 5: node.Rand().Int64N(1 << 50)}
		s.isRoot = forest.Routes.Max(node, s.value[5]) == s.value[5]
		start := node.Round()
		s.Rooted = forest.Root(s.isRoot)
		s.subtree, s.path = s.SubtreeSums(s.value), s.PathSums(s.value)
		s.rounds = node.Round() - start
		return s
	})
	subtrees, paths, sizes := make([]algos.Words, g.N()), make([]algos.Words, g.N()), make([]int64, g.N())
	for start := range nodes {
		for id, steps := start, int64(0); ; id, steps = g.Arcs(id)[nodes[id].Parent].To, steps+1 {
			subtrees[id], paths[start] = block.Add(subtrees[id], nodes[start].value), block.Add(paths[start], nodes[id].value)
			sizes[id], depth = sizes[id]+1, max(depth, steps)
			if nodes[id].isRoot != (nodes[id].Parent == block.NoPort) || steps > int64(g.N()) {
				t.Fatalf("the parents of node %d do not lead to its root", start)
			}
			if nodes[id].isRoot {
				break
			}
		}
	}
	for id, got := range nodes {
		if got.Size != sizes[id] || got.subtree != subtrees[id] || got.path != paths[id] {
			t.Fatalf("node %d has %+v, want size %d, subtree %v and path %v", id, got, sizes[id], subtrees[id], paths[id])
		}
	}
	return depth, nodes[0].rounds
}

func TestTreeSumsEqualWalksUpTheTree(t *testing.T) {
	algotest.ForAwkward(t, 120, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		checkTreeSums(t, g, Method(random.IntN(2)), algotest.RandomSubgraph(g, random))
	})
}

func TestTreeSumsTakeLessTimeThanTheTreeIsDeep(t *testing.T) {
	g := algotest.Generate(t, "wheel:600")
	depth, rounds := checkTreeSums(t, g, Deterministic, algotest.SubgraphOf(g, func(int, int) bool { return true }))
	if t.Logf("three sums in %d rounds at depth %d", rounds, depth); rounds >= depth {
		t.Fail()
	}
}

func TestMergingCarriesOnFromAnEarlierForest(t *testing.T) {
	algotest.ForAwkward(t, 40, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		inputs, method := algotest.RandomSubgraph(g, random), Method(random.IntN(2))
		faults := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) bool {
			n := Open(node, method)
			earlier := n.Merge(Plan{Allowed: func(port int) bool { return inputs[node.ID()].Subgraph[port] }})
			forest := n.Merge(Plan{From: earlier})
			isRoot := forest.Leader == n.id()
			size, ends := forest.Root(isRoot).Size, n.Tree.Sum(node, int64(len(forest.Edges)))
			dropped := slices.ContainsFunc(earlier.Edges, func(port int) bool { return !slices.Contains(forest.Edges, port) })
			return dropped || ends != 2*(n.Tree.Size-1) || isRoot != (size == n.Tree.Size)
		})
		if id := slices.Index(faults, true); id >= 0 {
			t.Errorf("node %d sees no spanning tree that holds the earlier forest", id)
		}
	})
}
