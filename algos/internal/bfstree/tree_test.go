package bfstree

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestEachComponentGetsOneBreadthFirstTreeAndEndsInStep(t *testing.T) {
	type view struct {
		*Tree
		round, counted int64
	}
	algotest.ForAwkward(t, 200, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		build := []func(*algos.Node) *Tree{Randomized, Deterministic}[random.IntN(2)]
		views := algotest.AtEveryNode(t, g, random.Uint64(), func(node *algos.Node) view {
			tree := build(node)
			return view{tree, node.Round(), tree.Count(node, true)}
		})
		for _, component := range g.Components() {
			root := int(views[component[0]].Part)
			hops, height, size := algotest.Hops(g, root), algotest.Eccentricity(g, root), int64(len(component))
			for _, id := range component {
				v := views[id]
				if v.Depth != hops[id] || v.Height != height || v.Size != size || v.counted != size || v.round != views[root].round {
					t.Fatalf("node %d, %d hops from root %d of %d nodes, has %+v and %+v", id, hops[id], root, size, v, *v.Tree)
				}
				if id != root && hops[g.Arcs(id)[v.Parent].To] != hops[id]-1 {
					t.Fatalf("node %d: its parent is not a layer higher", id)
				}
			}
			if rounds := views[root].round; rounds > 6*height+8 {
				t.Errorf("%d rounds for height %d", rounds, height)
			}
		}
	})
}

func TestAHubBecomesTheRoot(t *testing.T) {
	for _, tree := range algotest.AtEveryNode(t, algotest.Generate(t, "apex:4x20"), 1, Randomized) {
		if tree.Part != 80 || tree.Height != 4 {
			t.Fatalf("root %d and height %d, want the apex and 4", tree.Part, tree.Height)
		}
	}
}
