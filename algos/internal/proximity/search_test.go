package proximity

import (
	"fmt"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

// build reads edges written as two one-digit ids and a weight, such as "01:5".
func build(t *testing.T, n int, specs ...string) *graph.Graph {
	t.Helper()
	var edges []algotest.Edge
	for _, spec := range specs {
		var edge algotest.Edge
		if _, err := fmt.Sscanf(spec, "%1d%1d:%d", &edge.From, &edge.To, &edge.Weight); err != nil {
			t.Fatal(err)
		}
		edge.Weight *= graph.One
		edges = append(edges, edge)
	}
	return algotest.Build(t, n, edges...)
}

// search returns, by id, each node's list and all that it heard.
func search(t *testing.T, g *graph.Graph, rounds int64, sources ...int) (lists, heard [][]Entry) {
	t.Helper()
	heard = make([][]Entry, g.N())
	lists, result := algotest.Simulate(t, g, algos.Task{Sources: sources}, func(node *algos.Node) []Entry {
		return Search{
			IsSource: node.IsSource(), Weight: node.Weight, Rounds: rounds, MaxHops: int64(g.N()),
			Overhear: func(entry Entry) { heard[node.ID()] = append(heard[node.ID()], entry) },
		}.Run(node)
	})
	if result.Cost.Rounds != rounds {
		t.Fatalf("took %d rounds, want %d", result.Cost.Rounds, rounds)
	}
	return lists, heard
}

func TestATieDoesNotSendATripletAgain(t *testing.T) {
	_, heard := search(t, build(t, 4, "01:0", "03:0", "12:0", "13:0", "23:0"), 20, 0, 1, 2, 3)
	for id, all := range heard {
		for i, entry := range all {
			if slices.ContainsFunc(all[:i], func(e Entry) bool { return e.Port == entry.Port && e.Triplet == entry.Triplet }) {
				t.Errorf("node %d heard %+v twice", id, entry)
			}
		}
	}
}

func TestAParentAcceptsBeforeItsChild(t *testing.T) {
	g := build(t, 5, "04:0", "12:0", "13:0", "14:0", "23:0", "34:0")
	lists, _ := search(t, g, 20, 1, 2)
	for id, list := range lists {
		for _, entry := range list {
			if entry.Port == block.NoPort {
				continue
			}
			above := lists[g.Arcs(id)[entry.Port].To]
			if parent := above[slices.IndexFunc(above, func(e Entry) bool { return e.Source == entry.Source })]; parent.Round >= entry.Round {
				t.Errorf("node %d has %+v, and its parent %+v", id, entry, parent)
			}
		}
	}
}

func TestTheDeadlineIsTight(t *testing.T) {
	const sources, diameter = 2, 2
	g := build(t, 3, "02:1", "21:1")
	for rounds, want := range map[int64]int{sources + diameter - 1: 2, sources + diameter - 2: 1} {
		if lists, _ := search(t, g, rounds, 0, 1); len(lists[0]) != want {
			t.Errorf("after %d rounds node 0 has %+v, want %d entries", rounds, lists[0], want)
		}
	}
}

func TestWhatIsUnsentAtTheDeadlineStaysUnsent(t *testing.T) {
	if lists, heard := search(t, build(t, 2, "01:1"), 1, 0); len(lists[1]) != 1 || len(heard[0]) != 0 {
		t.Errorf("node 1 has %+v, and node 0 heard %+v", lists[1], heard[0])
	}
}

// Sending by source id alone leaves a list on this graph unsettled at the deadline.
func TestFewerHopsAreSentFirst(t *testing.T) {
	const sources, diameter = 3, 3
	g := build(t, 5, "01:0", "02:1", "04:1", "14:0", "23:1", "24:0")
	onTime, _ := search(t, g, sources+diameter-1, 0, 1, 3)
	settled, _ := search(t, g, 100, 0, 1, 3)
	if !slices.EqualFunc(onTime, settled, slices.Equal) {
		t.Errorf("at the deadline %+v\nin the end %+v", onTime, settled)
	}
}
