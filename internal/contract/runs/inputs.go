package runs

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// maxValueTotal keeps every sum of values, and every difference of two sums, from overflowing.
const maxValueTotal = 1 << 61

// NodeValue is a row of a values file.
type NodeValue struct {
	Node string `json:"node"`
	Part string `json:"part,omitempty"`
	// Value is a plain decimal number, which may be negative.
	Value string `json:"value"`
}

// checkInputKind refuses an input that the program does not take, or the lack of one that it needs.
func (r Request) checkInputKind(program algos.Program) error {
	takesValues := program.Input == algos.PartsAndValues || program.Input == algos.NodeWeights
	switch {
	case r.Values != nil && !takesValues:
		return fmt.Errorf("%s takes no values; leave out --values", program.Name)
	case r.Subgraph != nil && program.Input != algos.Subgraph:
		return fmt.Errorf("%s takes no subgraph; leave out --subgraph", program.Name)
	case r.Values == nil && program.Input == algos.PartsAndValues:
		return fmt.Errorf("%s needs --values FILE: CSV with the header node,part,value and a row for every node", program.Name)
	}
	return nil
}

// inputs gives each node its share of the request's files.
func (r Request) inputs(g *graph.Graph, kind algos.InputKind) ([]algos.Input, error) {
	switch {
	case kind == algos.NoInput:
		return nil, nil
	case kind == algos.Subgraph:
		return SubgraphInputs(g, r.Subgraph)
	case r.Values == nil:
		return slices.Repeat([]algos.Input{{Value: 1}}, g.N()), nil
	}
	return ValueInputs(g, r.Values, kind)
}

// SubgraphInputs tells each node which of its ports the edges cover: all of them if edges is nil.
func SubgraphInputs(g *graph.Graph, edges [][2]string) ([]algos.Input, error) {
	inputs := make([]algos.Input, g.N())
	for id := range inputs {
		inputs[id].Subgraph = slices.Repeat([]bool{edges == nil}, len(g.Arcs(id)))
	}
	for _, ends := range edges {
		from, port, err := findLink(g, ends)
		if err != nil {
			return nil, err
		}
		arc := g.Arcs(from)[port]
		inputs[from].Subgraph[port], inputs[arc.To].Subgraph[arc.Back] = true, true
	}
	return inputs, nil
}

// findLink returns the id of the first end, and its port to the second.
func findLink(g *graph.Graph, ends [2]string) (from, port int, err error) {
	if from, err = FindNode(g, ends[0]); err != nil {
		return 0, 0, err
	}
	to, err := FindNode(g, ends[1])
	if err != nil {
		return 0, 0, err
	}
	port, linked := slices.BinarySearchFunc(g.Arcs(from), to, func(arc graph.Arc, to int) int { return arc.To - to })
	if !linked {
		return 0, 0, fmt.Errorf("the network has no link between %q and %q", ends[0], ends[1])
	}
	return from, port, nil
}

// FindNode returns the id of a node that a request names. Labels do not count: see [Request.WithoutLabels].
func FindNode(g *graph.Graph, name string) (int, error) {
	id, err := g.Find(name)
	if err == nil && g.Name(id) != name {
		return 0, fmt.Errorf("%q is not an id; a request must call that node %q", name, g.Name(id))
	}
	return id, err
}

// ParseValue reads the text of a [NodeValue].
func ParseValue(text string) (magnitude graph.Decimal, negative, exact bool, err error) {
	digits, negative := strings.CutPrefix(text, "-")
	if negative && strings.IndexAny(digits, "+-") == 0 {
		return 0, false, false, fmt.Errorf("%.40q is not a number", text)
	}
	magnitude, exact, err = graph.ParseDecimal(digits)
	return magnitude, negative, exact, err
}

// ValueScale is the least number of decimal places that holds all the values.
func ValueScale(values []NodeValue) (scale graph.Scale) {
	for _, row := range values {
		magnitude, _, _, _ := ParseValue(row.Value) // ValueInputs reports a bad one
		_, places, _ := strings.Cut(magnitude.String(), ".")
		scale = max(scale, graph.Scale(len(places)))
	}
	return scale
}

// ValueInputs gives each node its value and its part, and refuses rows that do not fit g.
func ValueInputs(g *graph.Graph, values []NodeValue, kind algos.InputKind) ([]algos.Input, error) {
	inputs, parts, given := make([]algos.Input, g.N()), make([]string, g.N()), make([]bool, g.N())
	scale, total := ValueScale(values), int64(0)
	for _, row := range values {
		id, err := FindNode(g, row.Node)
		if err != nil {
			return nil, err
		}
		magnitude, negative, _, err := ParseValue(row.Value)
		value := scale.Floor(magnitude)
		switch {
		case err != nil:
			return nil, fmt.Errorf("the value of node %q: %w", row.Node, err)
		case given[id]:
			return nil, fmt.Errorf("node %q has two rows; keep one", row.Node)
		case negative && value > 0 && kind == algos.NodeWeights:
			return nil, fmt.Errorf("node %q has the weight %s; give it one of 0 or more", row.Node, row.Value)
		case value > maxValueTotal-total:
			return nil, fmt.Errorf("with that of node %q the values add up to more than %s; round them or use a larger unit", row.Node, scale.Format(maxValueTotal))
		}
		total += value
		if negative {
			value = -value
		}
		inputs[id].Value, parts[id], given[id] = value, row.Part, true
	}
	if missing := slices.Index(given, false); missing >= 0 {
		return nil, fmt.Errorf("node %q has no row (%d of the %d nodes have one); add one for every node", g.Name(missing), len(values), g.N())
	}
	if kind != algos.PartsAndValues {
		return inputs, nil
	}
	return inputs, numberParts(g, parts, inputs)
}

// numberParts numbers the parts in the order of their names, and refuses one that is not connected.
func numberParts(g *graph.Graph, parts []string, inputs []algos.Input) error {
	names := slices.Compact(slices.SortedFunc(slices.Values(parts), graph.CompareNames))
	firstMember, reached := map[string]int{}, make([]bool, g.N())
	for first, part := range parts {
		if reached[first] {
			continue
		}
		if earlier, split := firstMember[part]; split {
			return fmt.Errorf("part %q is not connected: no path inside it joins nodes %q and %q; give each piece a name of its own", part, g.Name(earlier), g.Name(first))
		}
		firstMember[part], reached[first] = first, true
		number, _ := slices.BinarySearchFunc(names, part, graph.CompareNames)
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			inputs[queue[0]].Part = number
			for _, arc := range g.Arcs(queue[0]) {
				if !reached[arc.To] && parts[arc.To] == part {
					reached[arc.To], queue = true, append(queue, arc.To)
				}
			}
		}
	}
	return nil
}
