package mincut

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
	"example.com/torpor/graph"
)

type weighed struct {
	parent, levels int
	weight         int64
	overflows      bool
}

// checkSubtreeCuts recounts the cut around every subtree of the minimum spanning tree.
func checkSubtreeCuts(t *testing.T, g *graph.Graph) (levels, overflows int) {
	t.Helper()
	nodes := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) weighed {
		network := partwise.Open(node, partwise.Randomized)
		forest := network.Merge(partwise.Plan{Key: func(port int) partwise.Key { return partwise.Key{node.Weight(port)} }})
		c := respectingCuts(node, network.Tree, forest)
		return weighed{parent: c.rooted.Parent, levels: c.levels, weight: c.weigh(0), overflows: c.overflows()}
	})
	below := func(id, top int) bool {
		for id != top && nodes[id].parent != block.NoPort {
			id = g.Arcs(id)[nodes[id].parent].To
		}
		return id == top
	}
	for top, got := range nodes {
		var want big.Int
		for id := range nodes {
			for _, arc := range g.Arcs(id) {
				if below(id, top) && !below(arc.To, top) {
					want.Add(&want, big.NewInt(arc.Weight))
				}
			}
		}
		if got.overflows && want.BitLen() <= 61 || !got.overflows && want.Cmp(big.NewInt(got.weight)) != 0 {
			t.Fatalf("node %d has %+v, want the weight %v", top, got, &want)
		}
		if !want.IsInt64() {
			overflows++
		}
	}
	return nodes[0].levels, overflows
}

func TestEverySubtreeIsWeighedExactly(t *testing.T) {
	algotest.ForAwkward(t, 60, func(t *testing.T, g *graph.Graph, _ *rand.Rand) { checkSubtreeCuts(t, g) })
}

func TestAddressesLongerThanAMessage(t *testing.T) {
	const n = 255
	var edges []algotest.Edge
	for id := 1; id < n; id++ {
		edges = append(edges, algotest.Edge{From: id, To: (id - 1) / 2, Weight: 1}, algotest.Edge{From: id, To: id * 37 % n, Weight: graph.Decimal(2 + id)})
	}
	if levels, _ := checkSubtreeCuts(t, algotest.Build(t, n, edges...)); levels < len(algos.Words{}) {
		t.Errorf("only %d levels", levels)
	}
}

func TestCutsTooHeavyForAnInt64(t *testing.T) {
	const n, heaviest = 32, 1 << 61 / 32
	var edges []algotest.Edge
	for a := range n {
		for b := range a {
			edges = append(edges, algotest.Edge{From: a, To: b, Weight: graph.Decimal(heaviest - n + a - b)})
		}
	}
	g := algotest.Build(t, n, edges...)
	if _, overflows := checkSubtreeCuts(t, g); overflows == 0 {
		t.Error("no cut overflows")
	}
	run(t, g, 1, algos.Params{"epsilon": algos.Whole})
}
