package page

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/internal/console/report"
)

// maxOutputColumns bounds the table of a program whose nodes each name their outputs differently.
const maxOutputColumns = 32

// column has a cell for each node. An empty cell has no value.
type column struct {
	Title   string   `json:"title"`
	Numeric bool     `json:"numeric,omitempty"`
	Cells   []string `json:"cells"`
	// Key names a measure of energy.
	Key string `json:"key,omitempty"`
}

func columns(d report.Document, n *network, byID entries) []column {
	var all []column
	add := func(c column, cell func(id int, entry *report.NodeEntry) string) {
		c.Cells = make([]string, len(byID))
		for id, entry := range byID {
			if entry != nil {
				c.Cells[id] = cell(id, entry)
			}
		}
		if slices.ContainsFunc(c.Cells, func(cell string) bool { return cell != "" }) {
			all = append(all, c)
		}
	}
	if d.Graph != nil {
		add(column{Title: "part"}, func(id int, _ *report.NodeEntry) string { return isolate(d.Graph.Nodes[id].Part) })
		add(column{Title: "input", Numeric: true}, func(id int, _ *report.NodeEntry) string { return d.Graph.Nodes[id].Input })
	}
	for _, field := range outputFields(byID) {
		numeric := !slices.ContainsFunc(byID, func(e *report.NodeEntry) bool { return !isNull(output(e, field)) && !isNumber(output(e, field)) })
		add(column{Title: report.FieldTitle(field), Numeric: numeric}, func(_ int, e *report.NodeEntry) string { return n.cell(output(e, field)) })
	}
	add(column{"awake rounds", true, nil, "awake"}, func(_ int, e *report.NodeEntry) string { return strconv.FormatInt(e.Awake, 10) })
	if d.Setup.MaxAwake > 0 {
		add(column{"awake rounds in setup", true, nil, "setup"}, func(_ int, e *report.NodeEntry) string { return strconv.FormatInt(e.SetupAwake, 10) })
	}
	add(column{"radio on, ms", true, nil, "radio"}, func(_ int, e *report.NodeEntry) string {
		if e.RadioOn == nil {
			return ""
		}
		return fmt.Sprintf("%.1f", *e.RadioOn*1e3)
	})
	return all
}

func outputFields(byID entries) []string {
	var fields []string
	for _, entry := range byID {
		for i := 0; entry != nil && i < len(entry.Output.Keys) && len(fields) < maxOutputColumns; i++ {
			if field := entry.Output.Keys[i]; !slices.Contains(fields, field) {
				fields = append(fields, field)
			}
		}
	}
	return fields
}

// output returns one field of a node's answer, or nil.
func output(entry *report.NodeEntry, field string) json.RawMessage {
	if entry == nil {
		return nil
	}
	if at := slices.Index(entry.Output.Keys, field); at >= 0 {
		return entry.Output.Values[at]
	}
	return nil
}

// as reads a value, and gives the zero T for one of another shape.
func as[T any](value json.RawMessage) (typed T) {
	if json.Unmarshal(value, &typed) != nil {
		return *new(T)
	}
	return typed
}

func isNull(value json.RawMessage) bool { return len(value) == 0 || string(value) == "null" }

func isNumber(value json.RawMessage) bool {
	return len(value) > 0 && (value[0] == '-' || '0' <= value[0] && value[0] <= '9')
}

// cell shows any value in a line. In an output, every string is a node's name.
func (n *network) cell(value json.RawMessage) string {
	const mostFields, longestNesting = 6, 400
	switch {
	case isNull(value):
		return ""
	case value[0] == '"':
		return n.title(as[string](value))
	case value[0] != '[' && value[0] != '{':
		return string(value)
	}
	part := func(value json.RawMessage) string {
		if len(value) > longestNesting && value[0] != '"' {
			return "…"
		}
		return n.cell(value)
	}
	var parts []string
	if value[0] == '[' {
		for _, item := range as[[]json.RawMessage](value) {
			parts = append(parts, part(item))
		}
		return abridge(parts)
	}
	fields := as[report.Object[json.RawMessage]](value)
	if len(fields.Keys) > mostFields || slices.ContainsFunc(fields.Values, func(v json.RawMessage) bool { return bytes.HasPrefix(v, []byte("{")) }) {
		return "to " + report.Count(len(fields.Keys), "node")
	}
	for i, key := range fields.Keys {
		parts = append(parts, isolate(key)+": "+part(fields.Values[i]))
	}
	return strings.Join(parts, ", ")
}
