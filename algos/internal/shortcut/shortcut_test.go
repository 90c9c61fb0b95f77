package shortcut

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

// share is a node's result. Tests let a node claim for several parts.
type share struct {
	Shortcut
	tree *bfstree.Tree
	own  []int64
}

func (s share) raises(part int64) bool { return slices.Contains(s.Ports[part], s.tree.Parent) }

// recount follows every claim up the tree. It returns the congestion and each part's number of blocks.
func recount(t *testing.T, g *graph.Graph, shares []share) (congestion int64, blocks map[int64]int) {
	t.Helper()
	carried, roots := make([]map[int64]bool, g.N()), map[[2]int64]bool{}
	for id := range carried {
		carried[id] = map[int64]bool{}
	}
	blocks = map[int64]int{}
	for start, s := range shares {
		for _, part := range s.own {
			id := start
			for shares[id].raises(part) {
				arc := g.Arcs(id)[shares[id].tree.Parent]
				if !slices.Contains(shares[arc.To].Ports[part], arc.Back) {
					t.Fatalf("node %d does not know that part %d came from %d", arc.To, part, id)
				}
				carried[id][part], id = true, arc.To
			}
			if root := [2]int64{part, int64(id)}; !roots[root] {
				roots[root] = true
				blocks[part]++
			}
		}
	}
	for root := range roots {
		if len(carried[root[1]]) > 0 {
			t.Fatalf("part %d stops at node %d, below an edge that is not broken", root[0], root[1])
		}
	}
	for _, parts := range carried {
		congestion = max(congestion, int64(len(parts)))
	}
	var reported int64
	for _, s := range shares {
		reported = max(reported, s.Congestion)
	}
	if reported != congestion {
		t.Fatalf("the nodes report congestion %d, but it is %d", reported, congestion)
	}
	return congestion, blocks
}

func construct(t *testing.T, g *graph.Graph, randomized bool, c, parts int64, own func(*algos.Node, *bfstree.Tree) []int64) []share {
	return algotest.AtEveryNode(t, g, 1, func(node *algos.Node) share {
		tree := bfstree.Randomized(node)
		claims := own(node, tree)
		if randomized {
			return share{CoreFast(node, tree, claims, c), tree, claims}
		}
		return share{Decompose(node, tree).Claim(node, claims, c, parts), tree, claims}
	})
}

func TestClaimsClimbToTheFirstBrokenEdgeWithinTheCongestion(t *testing.T) {
	algotest.ForAwkward(t, 300, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		randomized, c, parts := random.IntN(2) == 0, 1+random.Int64N(10), 1+random.Int64N(40)
		congestion, blocks := recount(t, g, construct(t, g, randomized, c, parts, func(node *algos.Node, _ *bfstree.Tree) []int64 {
			return []int64{node.Rand().Int64N(parts)}[:node.Rand().IntN(2)]
		}))
		limit := 8 * c
		if !randomized {
			limit = 2 * c * int64(bits.Len(uint(g.N())))
		}
		if congestion > limit {
			t.Errorf("congestion %d for c=%d", congestion, c)
		}
		for part, count := range blocks {
			if parts <= c && count > len(g.Components()) {
				t.Errorf("part %d has %d blocks, though all parts fit on every edge", part, count)
			}
		}
	})
}

// Of two stars with joined centres, the larger holds the root. The edge between them carries all the smaller's claims, or breaks.
func TestASampleFindsTheOverloadedEdges(t *testing.T) {
	const c = 30
	var edges []algotest.Edge
	for v := 1; v < 1000; v++ {
		centre := 0
		if v > 1 && v < 400 {
			centre = 1
		}
		edges = append(edges, algotest.Edge{From: v, To: centre})
	}
	g := algotest.Build(t, 1000, edges...)
	for claimants, wantBroken := range map[int]bool{c: false, 390: true} {
		shares := construct(t, g, true, c, 0, func(node *algos.Node, _ *bfstree.Tree) []int64 {
			if node.ID() < 2 || node.ID() >= 2+claimants {
				return nil
			}
			return []int64{int64(node.ID())}
		})
		if congestion, _ := recount(t, g, shares); (congestion == 1) != wantBroken {
			t.Errorf("%d claimants for c=%d give congestion %d", claimants, c, congestion)
		}
	}
}

// onOneHeavyPath runs Algorithm 7 with c=1 on a path whose nodes are numbered from the bottom, and returns each part's blocks.
func onOneHeavyPath(t *testing.T, length int, own map[int][]int64) map[int64]int {
	var edges []algotest.Edge
	for v := 1; v < length; v++ {
		edges = append(edges, algotest.Edge{From: v - 1, To: v})
	}
	g := algotest.Build(t, length, edges...)
	_, blocks := recount(t, g, algotest.AtEveryNode(t, g, 1, func(node *algos.Node) share {
		position, top := node.ID()+1, node.ID() == length-1
		tree := bfstree.Deterministic(node)
		if tree.Parent = node.Degree() - 1; top {
			tree.Parent = block.NoPort
		}
		path := HeavyPaths{tree: tree, position: int64(position), top: top, longest: int64(length)}
		return share{path.Claim(node, own[position], 1, 2), tree, own[position]}
	}))
	return blocks
}

func TestAJumpPastTheTopEndsAtTheTop(t *testing.T) {
	if blocks := onOneHeavyPath(t, 3, map[int][]int64{1: {7}, 3: {7}}); blocks[7] != 1 {
		t.Errorf("%d blocks, want 1", blocks[7])
	}
}

func TestAClaimTravelsAsFarAsTheBrokenEdge(t *testing.T) {
	if blocks := onOneHeavyPath(t, 4, map[int][]int64{2: {7}, 3: {7, 8}, 4: {8}}); blocks[7] != 1 || blocks[8] != 2 {
		t.Errorf("blocks %v, want one for part 7, and part 8 split by the break", blocks)
	}
}
