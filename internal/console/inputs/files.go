// Package inputs turns the files and labels that a user gives into the parts of a request. Daemons do not link it.
package inputs

import (
	"errors"
	"fmt"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/contract/runs"
)

var (
	nodeColumn  = read.Column{Names: []string{"node", "nodeid", "nodename", "vertex", "id", "name"}}
	partColumn  = read.Column{Names: []string{"part", "partid", "partition", "group", "cluster"}}
	valueColumn = read.Column{Names: []string{"value", "values", "val", "weight", "cost"}, Numeric: true}
)

// Values reads a values file, and checks it against the graph.
func Values(path string, g *graph.Graph, kind algos.InputKind) (values []runs.NodeValue, warnings []string, err error) {
	columns := []read.Column{nodeColumn, valueColumn}
	if kind == algos.PartsAndValues {
		columns = []read.Column{nodeColumn, partColumn, valueColumn}
	}
	rows, warnings, err := read.Table(path, columns...)
	if err != nil {
		return nil, nil, err
	}
	lines, rounded := map[string]int{}, 0
	for _, row := range rows {
		value := runs.NodeValue{Node: row.Cells[0], Value: row.Cells[len(columns)-1]}
		if kind == algos.PartsAndValues {
			value.Part = row.Cells[1]
		}
		_, _, exact, err := runs.ParseValue(value.Value)
		if err == nil {
			value.Node, err = nameOf(g, value.Node)
		}
		if earlier := lines[value.Node]; err == nil && earlier > 0 {
			err = fmt.Errorf("node %q has a row on line %d already; keep one", value.Node, earlier)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", path, row.Line, err)
		}
		if lines[value.Node] = row.Line; !exact {
			rounded++
		}
		values = append(values, value)
	}
	if _, err := runs.ValueInputs(g, values, kind); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if rounded > 0 {
		warnings = append(warnings, fmt.Sprintf("rounded %d of the values to 6 decimal places", rounded))
	}
	return values, warnings, nil
}

// Subgraph reads any graph file as a set of g's links. Its weights do not count. The result is never nil.
func Subgraph(path string, g *graph.Graph) (edges [][2]string, warnings []string, err error) {
	edges = [][2]string{}
	loaded, err := read.File(path, read.Options{Weight: "none"})
	if errors.Is(err, read.ErrNoNodes) {
		return edges, nil, nil
	}
	if err != nil {
		if strings.Contains(err.Error(), " --") {
			err = fmt.Errorf("%w (give that flag to `ctl graph convert`, and use the file that it writes)", err)
		}
		return nil, nil, err
	}
	sub := loaded.Graph
	names, doubts, err := matchNodes(sub, g)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	for id := range sub.N() {
		for _, arc := range sub.Arcs(id) {
			if arc.To > id {
				edges = append(edges, [2]string{names[id], names[arc.To]})
			}
		}
	}
	if _, err := runs.SubgraphInputs(g, edges); err != nil {
		return nil, nil, fmt.Errorf("%s: %w; a subgraph may only list the network's links", path, err)
	}
	return edges, append(loaded.Warnings, doubts...), nil
}
