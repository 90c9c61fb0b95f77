package route_test

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/route"
)

type outcome struct {
	table route.Table
	tally route.Tally
	size  int64
}

// verify runs a wave and then counts each part over the timetable, as read back from a kept structure.
func verify(t *testing.T, spec string, wave func(node *algos.Node, neighbours []int64) route.Wave) []outcome {
	return algotest.AtEveryNode(t, algotest.Generate(t, spec), 1, func(node *algos.Node) outcome {
		tree := bfstree.Deterministic(node)
		table, tally := route.Verify(node, wave(node, tree.Neighbours), tree.Table)
		return outcome{table, tally, route.From(table.Keep()).Sum(node, 1)}
	})
}

func TestAPartPassesOnlyIfItsLastNodeIsReachedInTime(t *testing.T) {
	leaders := []int64{0, 0, 0, 0, 4, 4, 4, 4, 4, 4} // 3 and 5 hops long
	for budget, passed := range []int64{0, 0, 0, 1, 1, 2, 2} {
		outcomes := verify(t, "path:10", func(node *algos.Node, neighbours []int64) route.Wave {
			wave := route.Wave{Part: leaders[node.ID()], Active: true, Budget: int64(budget)}
			for port, id := range neighbours {
				if leaders[id] == wave.Part {
					wave.Inside = append(wave.Inside, port)
				}
			}
			return wave
		})
		for id, got := range outcomes {
			routed, size := passed >= 1, int64(4)
			if id >= 4 {
				routed, size = passed == 2, 6
			}
			if got.tally != (route.Tally{Passed: passed, Failed: 2 - passed}) || got.table.Routed != routed || routed && got.size != size {
				t.Fatalf("budget %d: node %d has %+v", budget, id, got)
			}
		}
	}
}

// Lemma 4.2. Each part is a pair of nodes at opposite ends of a path, and all share its middle.
func TestBlocksThatShareEdgesTakeDepthPlusCongestion(t *testing.T) {
	const nodes, parts = 60, 20
	outcomes := verify(t, "path:60", func(node *algos.Node, _ []int64) route.Wave {
		id := int64(node.ID())
		wave := route.Wave{Part: id, Active: id < parts, Shortcut: map[int64][]int{}, Budget: nodes + parts}
		if id >= nodes-parts {
			wave.Part, wave.Active = nodes-1-id, true
		}
		// Delays bring all parts to the same edge in the same round.
		wave.Delay = id
		for part := range int64(parts) {
			wave.Shortcut[part] = node.Ports()
		}
		return wave
	})
	for id, got := range outcomes {
		if (id < parts || id >= nodes-parts) && got.size != 2 {
			t.Errorf("node %d counts %d in its pair", id, got.size)
		}
	}
	if hops := len(outcomes[0].table.In); hops != 0 {
		t.Errorf("%d branches that lead to no member were kept", hops)
	}
}

func TestANodeReachedTwiceIsCountedOnce(t *testing.T) {
	for id, got := range verify(t, "grid:5x5", func(node *algos.Node, _ []int64) route.Wave {
		return route.Wave{Active: true, Inside: node.Ports(), Shortcut: map[int64][]int{0: node.Ports()}, Budget: 20}
	}) {
		if got.size != 25 || got.table.Span != 8 {
			t.Fatalf("node %d counts %d over a span of %d, want 25 and 8", id, got.size, got.table.Span)
		}
	}
}
