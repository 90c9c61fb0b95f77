package check

import (
	"errors"
	"fmt"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// KDominatingTask refuses a task without k.
func KDominatingTask(_ *graph.Graph, task algos.Task) error {
	if _, given := task.Params["k"]; !given {
		return errors.New("kdom needs --k, the most hops from any node to a member")
	}
	return nil
}

// KDominating checks that every node is within k hops of a member, and that a component of n nodes
// has at most max(1, n/floor((k+4)/3)) members, which is within the paper's max(1, 6n/k).
func KDominating(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	k := min(task.Params["k"], 3*int64(g.N()))
	for _, component := range g.Components() {
		var members []int
		for _, id := range component {
			member := outputs[id].Get("member")
			if member.Kind != algos.KindBool {
				return mismatch(g, id, "member", "true or false", member)
			}
			if member.Number != 0 {
				members = append(members, id)
			}
		}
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
