package check

import (
	"fmt"
	"strconv"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

func expectAllNodes(g *graph.Graph, outputs []algos.Output) error {
	if len(outputs) != g.N() {
		return fmt.Errorf("expected the outputs of %d nodes, found %d", g.N(), len(outputs))
	}
	return nil
}

// expectField checks that one field holds the expected value at every node.
func expectField(g *graph.Graph, outputs []algos.Output, field string, expected func(id int) algos.Value) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	for id, output := range outputs {
		if err := expectValue(g, id, output, field, expected(id)); err != nil {
			return err
		}
	}
	return nil
}

func expectValue(g *graph.Graph, id int, output algos.Output, field string, want algos.Value) error {
	if found := output.Get(field); found.Kind != want.Kind || found.Number != want.Number {
		return mismatch(g, id, field, show(g, id, want), found)
	}
	return nil
}

// truths reads a field that must be true or false at every node.
func truths(g *graph.Graph, outputs []algos.Output, field string) ([]bool, error) {
	if err := expectAllNodes(g, outputs); err != nil {
		return nil, err
	}
	all := make([]bool, g.N())
	for id, output := range outputs {
		found := output.Get(field)
		if found.Kind != algos.KindBool {
			return nil, mismatch(g, id, field, "true or false", found)
		}
		all[id] = found.Number != 0
	}
	return all, nil
}

// listedEdges reads the field edges, by id and port. Both ends must list an edge, or neither.
func listedEdges(g *graph.Graph, outputs []algos.Output) ([][]bool, error) {
	if err := expectAllNodes(g, outputs); err != nil {
		return nil, err
	}
	listed := make([][]bool, g.N())
	for id, output := range outputs {
		listed[id] = make([]bool, len(g.Arcs(id)))
		for _, item := range output.Get("edges").Items {
			if _, ok := arcTo(g, id, item); !ok || listed[id][item.Number] {
				return nil, mismatch(g, id, "edges", "distinct neighbours", item)
			}
			listed[id][item.Number] = true
		}
	}
	for id := range listed {
		for port, arc := range g.Arcs(id) {
			if listed[id][port] && !listed[arc.To][arc.Back] {
				return nil, fmt.Errorf("node %q: edges: lists %q, which does not list it", g.Name(id), g.Name(arc.To))
			}
		}
	}
	return listed, nil
}

// arcTo returns the edge of node id that a value names, if it names one.
func arcTo(g *graph.Graph, id int, value algos.Value) (graph.Arc, bool) {
	arcs := g.Arcs(id)
	if value.Kind != algos.KindNeighbour || value.Number < 0 || value.Number >= int64(len(arcs)) {
		return graph.Arc{}, false
	}
	return arcs[value.Number], true
}

func mismatch(g *graph.Graph, id int, field, expected string, found algos.Value) error {
	return fmt.Errorf("node %q: %s: expected %s, found %s", g.Name(id), field, expected, show(g, id, found))
}

// show writes a value of node id with the names and units of the input.
func show(g *graph.Graph, id int, value algos.Value) string {
	switch {
	case value.Kind == algos.KindNull:
		return "null"
	case value.Kind == algos.KindInt:
		return strconv.FormatInt(value.Number, 10)
	case value.Kind == algos.KindBool:
		return strconv.FormatBool(value.Number != 0)
	case value.Kind == algos.KindAmount:
		return fmt.Sprintf("%d (scaled to a whole number)", value.Number)
	case value.Kind == algos.KindDistance && value.Number >= 0:
		return g.Scale().Format(value.Number)
	case value.Kind == algos.KindNode && value.Number >= 0 && value.Number < int64(g.N()):
		return strconv.Quote(g.Name(int(value.Number)))
	}
	if arc, ok := arcTo(g, id, value); ok {
		return strconv.Quote(g.Name(arc.To))
	}
	return fmt.Sprintf("the unfit value %d of kind %d", value.Number, value.Kind)
}
