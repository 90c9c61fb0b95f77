package inputs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/runs"
)

// WithoutLabels puts ids in place of the labels among the sources and parameters, since daemons know no labels.
func WithoutLabels(r runs.Request, program algos.Program, g *graph.Graph) (_ runs.Request, err error) {
	r.Sources, r.Params = slices.Clone(r.Sources), maps.Clone(r.Params)
	for i, source := range r.Sources {
		if r.Sources[i], err = nameOf(g, source); err != nil {
			return r, fmt.Errorf("source %w", err)
		}
	}
	for _, param := range program.Params {
		if text, given := r.Params[param.Name]; given && param.Kind == algos.NodeName {
			if r.Params[param.Name], err = nameOf(g, text); err != nil {
				return r, fmt.Errorf("--%s: %w", param.Name, err)
			}
		}
	}
	return r, nil
}

func nameOf(g *graph.Graph, nameOrLabel string) (string, error) {
	id, err := g.Find(nameOrLabel)
	return g.Name(id), err
}

// matchNodes returns the name in g of each node of sub. Some tools number the nodes afresh
// when they save a graph, and keep the names as labels; those count if the ids do not fit.
func matchNodes(sub, g *graph.Graph) (names, warnings []string, err error) {
	match := func(called func(id int) string) (names []string, err error) {
		names = make([]string, sub.N())
		for id := 0; id < sub.N() && err == nil; id++ {
			names[id], err = nameOf(g, called(id))
		}
		return names, err
	}
	names, err = match(sub.Name)
	idsFit := err == nil
	byLabel, noLabels := match(func(id int) string {
		if same, ok := g.ID(sub.Name(id)); ok && g.Label(same) == sub.Label(id) {
			return sub.Name(id)
		}
		return cmp.Or(sub.Label(id), sub.Name(id))
	})
	switch {
	case noLabels != nil:
		return names, nil, err
	case !idsFit:
		return byLabel, []string{"the subgraph's ids are not the network's, so its nodes were matched by their labels"}, nil
	case !slices.Equal(names, byLabel):
		warnings = []string{"the subgraph's nodes were matched by their ids, but their labels name other nodes; if those are meant, list them as CSV"}
	}
	return names, warnings, nil
}
