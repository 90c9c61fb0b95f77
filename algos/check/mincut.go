package check

import (
	"container/heap"
	"errors"
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// NearMinimumCut checks that the sides form a cut with the first node on the true side, that
// every value is its weight, and that this is at most 1+epsilon times the minimum.
func NearMinimumCut(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	side, err := truths(g, outputs, "side")
	if err != nil {
		return err
	}
	if !side[0] {
		return fmt.Errorf("node %q: side: expected true at the first node, found false", g.Name(0))
	}
	if !slices.Contains(side, false) {
		return errors.New("side: expected nodes on both sides, found all on one")
	}
	var weight int64
	for id := range side {
		for _, arc := range g.Arcs(id) {
			if side[id] && !side[arc.To] {
				weight = addCapped(weight, arc.Weight)
			}
		}
	}
	least := minimumCut(g)
	if most := plusEpsilon(task)(least); weight > most {
		return fmt.Errorf("side: expected a cut of %s to %s, found one of %s", g.Scale().Format(least), g.Scale().Format(most), g.Scale().Format(weight))
	}
	return expectField(g, outputs, "value", func(int) algos.Value { return algos.Distance(weight) })
}

// tooHeavy is above twice any weighted degree, and so above any cut that could pass.
const tooHeavy = 1 << 62

func addCapped(a, b int64) int64 { return min(a, tooHeavy-b) + b }

// minimumCut returns the weight of a minimum cut of two nodes or more, by Stoer and Wagner's algorithm.
// As Nagamochi and Ibaraki do, each pass contracts every edge that it shows to be in no lighter cut.
func minimumCut(g *graph.Graph) int64 {
	if len(g.Components()) > 1 {
		return 0
	}
	arcs := make([][]graph.Arc, g.N())
	for id := range arcs {
		arcs[id] = g.Arcs(id)
	}
	least := int64(tooHeavy)
	for len(arcs) > 1 && least > 0 {
		for _, around := range arcs {
			var degree int64
			for _, arc := range around {
				degree = addCapped(degree, arc.Weight)
			}
			least = min(least, degree)
		}
		arcs = contracted(arcs, inseparable(arcs, least))
	}
	return least
}

// inseparable visits the nodes in order of greatest attachment to those before, and joins the ends of each edge
// that raises an attachment to least. No degree is below least, so the last node is always joined.
func inseparable(arcs [][]graph.Arc, least int64) partition {
	sets, attachment, visited := make(partition, len(arcs)), make([]int64, len(arcs)), make([]bool, len(arcs))
	for queue := (frontier{{}}); queue.Len() > 0; {
		id := heap.Pop(&queue).(visit).id
		if visited[id] {
			continue
		}
		visited[id] = true
		for _, arc := range arcs[id] {
			if visited[arc.To] {
				continue
			}
			attachment[arc.To] = addCapped(attachment[arc.To], arc.Weight)
			heap.Push(&queue, visit{arc.To, -attachment[arc.To]})
			if attachment[arc.To] >= least {
				sets.join(id, arc.To)
			}
		}
	}
	return sets
}

// contracted makes one node of each set. It keeps parallel edges, and drops loops.
func contracted(arcs [][]graph.Arc, sets partition) [][]graph.Arc {
	index, count := make([]int, len(arcs)), 0
	for id := range arcs {
		if sets.find(id) == id {
			index[id], count = count, count+1
		}
	}
	merged := make([][]graph.Arc, count)
	for id, around := range arcs {
		for _, arc := range around {
			if from, to := index[sets.find(id)], index[sets.find(arc.To)]; from != to {
				merged[from] = append(merged[from], graph.Arc{To: to, Weight: arc.Weight})
			}
		}
	}
	return merged
}
