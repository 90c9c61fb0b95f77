package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// WeightedTrees checks that each node lists just the sources that max-hops and nearest
// leave it, each with the fewest hops, the least weight for those, and a parent on such a path.
func WeightedTrees(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	maxHops := task.Params.Get(algos.Param{Name: "max-hops", Default: math.MaxInt64})
	nearest := task.Params.Get(algos.Param{Name: "nearest", Default: math.MaxInt64})
	trees := make([]weightedTree, len(task.Sources))
	for i, source := range task.Sources {
		trees[i] = growWeightedTree(g, source)
	}
	for id, output := range outputs {
		wanted := slices.DeleteFunc(slices.Clone(trees), func(t weightedTree) bool { return t.hops[id] == unreached || t.hops[id] > maxHops })
		slices.SortFunc(wanted, func(a, b weightedTree) int {
			return cmp.Or(cmp.Compare(a.hops[id], b.hops[id]), cmp.Compare(a.source, b.source))
		})
		if err := expectWeightedTrees(g, id, wanted[:min(nearest, int64(len(wanted)))], output.Get("trees")); err != nil {
			return err
		}
	}
	return nil
}

func expectWeightedTrees(g *graph.Graph, id int, wanted []weightedTree, found algos.Value) error {
	if found.Kind != algos.KindByNode {
		return mismatch(g, id, "trees", "a record for each source", found)
	}
	for _, tree := range wanted {
		if err := tree.expectRecord(g, id, found.At(tree.source).Fields); err != nil {
			return fmt.Errorf("tree of %q: %w", g.Name(tree.source), err)
		}
	}
	if listed := len(found.Items); listed != len(wanted) {
		return fmt.Errorf("node %q: trees: expected %d sources, found %d", g.Name(id), len(wanted), listed)
	}
	return nil
}

// weightedTree holds, by id, the fewest hops from a source and the least weight of a path with that many.
type weightedTree struct {
	source       int
	hops, weight []int64
}

func growWeightedTree(g *graph.Graph, source int) weightedTree {
	t := weightedTree{source: source, hops: slices.Repeat([]int64{unreached}, g.N()), weight: make([]int64, g.N())}
	t.hops[source] = 0
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, arc := range g.Arcs(from) {
			switch weight := t.weight[from] + arc.Weight; t.hops[arc.To] {
			case unreached:
				t.hops[arc.To], t.weight[arc.To] = t.hops[from]+1, weight
				queue = append(queue, arc.To)
			case t.hops[from] + 1:
				t.weight[arc.To] = min(t.weight[arc.To], weight)
			}
		}
	}
	return t
}

func (t weightedTree) expectRecord(g *graph.Graph, id int, record algos.Output) error {
	if err := cmp.Or(
		expectValue(g, id, record, "hops", algos.Int(t.hops[id])),
		expectValue(g, id, record, "weight", algos.Distance(t.weight[id])),
	); err != nil {
		return err
	}
	if id == t.source {
		return expectValue(g, id, record, "parent", algos.Value{})
	}
	parent := record.Get("parent")
	if arc, ok := arcTo(g, id, parent); !ok || t.hops[arc.To]+1 != t.hops[id] || t.weight[arc.To]+arc.Weight != t.weight[id] {
		return mismatch(g, id, "parent", "a neighbour on a path of those hops and that weight", parent)
	}
	return nil
}
