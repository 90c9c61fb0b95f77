package check

import (
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// KDominating checks that every node is within k hops of a member, and that a component of n nodes
// has at most max(1, n/floor((k+4)/3)) members, which is within the paper's max(1, 6n/k).
func KDominating(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	member, err := truths(g, outputs, "member")
	if err != nil {
		return err
	}
	k := min(task.Params["k"], 3*int64(g.N()))
	for _, component := range g.Components() {
		members := slices.DeleteFunc(slices.Clone(component), func(id int) bool { return !member[id] })
		if limit := max(1, len(component)/int((k+4)/3)); len(members) > limit {
			return fmt.Errorf("node %q: member: expected at most %d in its component, found %d", g.Name(component[0]), limit, len(members))
		}
		near := hopsWithin(g, members, k, func(int) bool { return true })
		for _, id := range component {
			if _, ok := near[id]; !ok {
				return fmt.Errorf("node %q: member: expected one within %d hops, found none", g.Name(id), k)
			}
		}
	}
	return nil
}
