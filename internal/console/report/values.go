package report

import (
	"encoding/json"
	"strconv"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

func (r Result) appendJSON(text []byte, node runs.Node, value algos.Value) []byte {
	switch value.Kind {
	case algos.KindNull:
		return append(text, "null"...)
	case algos.KindNeighbour, algos.KindNode:
		return appendString(text, r.scalar(node, value))
	case algos.KindList:
		text = append(text, '[')
		for i, item := range value.Items {
			if i > 0 {
				text = append(text, ',')
			}
			text = r.appendJSON(text, node, item)
		}
		return append(text, ']')
	case algos.KindRecord, algos.KindByNode:
		text = append(text, '{')
		for i, field := range r.parts(value) {
			if i > 0 {
				text = append(text, ',')
			}
			text = r.appendJSON(append(appendString(text, field.Name), ':'), node, field.Value)
		}
		return append(text, '}')
	default:
		return append(text, r.scalar(node, value)...)
	}
}

// parts returns a record's fields, or the values by node under their nodes' names.
func (r Result) parts(value algos.Value) algos.Output {
	parts := value.Fields
	for i, id := range value.Nodes {
		parts = append(parts, algos.Field{Name: r.Nodes[id].Name, Value: value.Items[i]})
	}
	return parts
}

// scalar is the plain text of a value that is not null and has no parts.
func (r Result) scalar(node runs.Node, value algos.Value) string {
	switch value.Kind {
	case algos.KindBool:
		return strconv.FormatBool(value.Number != 0)
	case algos.KindDistance:
		return r.Scale.Format(value.Number)
	case algos.KindAmount:
		if value.Number < 0 {
			return "-" + r.ValueScale.Format(-value.Number)
		}
		return r.ValueScale.Format(value.Number)
	case algos.KindNeighbour:
		return r.Nodes[node.Neighbours[value.Number]].Name
	case algos.KindNode:
		return r.Nodes[value.Number].Name
	default:
		return strconv.FormatInt(value.Number, 10)
	}
}

func appendString(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // strings always encode
	return append(text, quoted...)
}
