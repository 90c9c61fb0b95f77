package algos

import (
	"maps"
	"slices"
)

// Output is one node's answer. Fields keep their order in tables and JSON.
type Output []Field

// Field is one named part of an answer.
type Field struct {
	Name  string `json:"name"`
	Value Value  `json:"value"`
}

// Get returns the field called name, or a null Value if there is none.
func (o Output) Get(name string) Value {
	for _, field := range o {
		if field.Name == name {
			return field.Value
		}
	}
	return Value{}
}

// Kind says what the number in a [Value] means. A node knows neither names nor
// the units of the input, so results translate by kind.
type Kind uint8

// The kinds of [Value].
const (
	KindNull Kind = iota
	KindInt
	KindBool
	KindDistance
	KindNeighbour
	KindNode
	KindList
	KindRecord
	KindByNode
	KindAmount
)

// Value is a part of an answer. The zero Value is null.
type Value struct {
	Kind   Kind    `json:"kind,omitempty"`
	Number int64   `json:"number,omitempty"`
	Items  []Value `json:"items,omitempty"`
	Fields Output  `json:"fields,omitempty"`
	// Nodes holds the id that each of the Items of a [ByNode] belongs to, in increasing order.
	Nodes []int `json:"nodes,omitempty"`
}

// Int is a plain number.
func Int(number int64) Value { return Value{Kind: KindInt, Number: number} }

// Bool is true or false.
func Bool(truth bool) Value {
	if truth {
		return Value{Kind: KindBool, Number: 1}
	}
	return Value{Kind: KindBool}
}

// Distance is a sum of weights. Results show it in the units of the input.
func Distance(length int64) Value { return Value{Kind: KindDistance, Number: length} }

// Amount is a number in the units of [Node.Value]. Results show it in those of the values file.
func Amount(number int64) Value { return Value{Kind: KindAmount, Number: number} }

// Neighbour is the node behind a port. Results show its name.
func Neighbour(port int) Value { return Value{Kind: KindNeighbour, Number: int64(port)} }

// NodeID is the node with an id. Results show its name.
func NodeID(id int) Value { return Value{Kind: KindNode, Number: int64(id)} }

// List is a sequence of values.
func List(items ...Value) Value { return Value{Kind: KindList, Items: items} }

// Record is a value with named parts.
func Record(fields ...Field) Value { return Value{Kind: KindRecord, Fields: fields} }

// ByNode holds a value for some nodes, by id. Results show them by name.
func ByNode(values map[int]Value) Value {
	byNode := Value{Kind: KindByNode, Nodes: slices.Sorted(maps.Keys(values)), Items: make([]Value, 0, len(values))}
	for _, id := range byNode.Nodes {
		byNode.Items = append(byNode.Items, values[id])
	}
	return byNode
}

// At returns what a [ByNode] holds for a node, or a null Value.
func (v Value) At(id int) Value {
	if at, found := slices.BinarySearch(v.Nodes, id); found {
		return v.Items[at]
	}
	return Value{}
}

// checkValue fails the run if a result could not show v.
func (n *Node) checkValue(field string, v Value) {
	switch {
	case v.Kind > KindAmount:
		n.Failf("output %q has the unknown kind %d", field, v.Kind)
	case v.Kind == KindDistance && v.Number < 0:
		n.Failf("output %q is the negative distance %d", field, v.Number)
	case v.Kind == KindNeighbour && (v.Number < 0 || v.Number >= int64(n.Degree())):
		n.Failf("output %q names port %d, but the node has %d ports", field, v.Number, n.Degree())
	case v.Kind == KindNode && (v.Number < 0 || v.Number >= int64(n.N())):
		n.Failf("output %q names id %d, but there are %d nodes", field, v.Number, n.N())
	case v.Kind == KindByNode && (len(v.Nodes) != len(v.Items) || slices.ContainsFunc(v.Nodes, func(id int) bool { return id < 0 || id >= n.N() })):
		n.Failf("output %q has values for ids outside 0 to %d", field, n.N()-1)
	}
	for _, part := range v.Fields {
		n.checkValue(field, part.Value)
	}
	for _, item := range v.Items {
		n.checkValue(field, item)
	}
}
