// Package report shows runs and networks to people, as tables, and to scripts, as JSON.
// It is where ids become names and scaled integers become the units of the input.
package report

import (
	"encoding/json"
	"io"
	"strconv"

	"example.com/torpor/algos"
	"example.com/torpor/internal/runs"
)

// resultVersion is the version of the result document.
const resultVersion = 1

// Result is a run with the verdict of its check.
type Result struct {
	*runs.Record
	// Check is nil unless the run was compared with a sequential answer.
	Check *Check
}

// Check is that comparison.
type Check struct {
	Passed bool   `json:"passed"`
	Error  string `json:"error,omitempty"`
}

type resultDocument struct {
	Version     int               `json:"version"`
	ID          string            `json:"id"`
	Algorithm   string            `json:"algorithm"`
	Backend     string            `json:"backend"`
	Status      runs.Status       `json:"status"`
	Error       string            `json:"error,omitempty"`
	Refused     bool              `json:"refused,omitempty"`
	LeftOut     *runs.LeftOut     `json:"left_out,omitempty"`
	Seed        uint64            `json:"seed"`
	Sources     []string          `json:"sources,omitempty"`
	Parameters  map[string]string `json:"parameters,omitempty"`
	Cost        algos.Cost        `json:"cost"`
	Setup       algos.Cost        `json:"setup"`
	SetupReused bool              `json:"setup_reused"`
	StartedAt   float64           `json:"started_at"`
	WallSeconds float64           `json:"wall_seconds"`
	Replays     int               `json:"replays"`
	Slot        *float64          `json:"slot_seconds,omitempty"`
	Guard       *float64          `json:"guard_seconds,omitempty"`
	Notes       []string          `json:"notes,omitempty"`
	Check       *Check            `json:"check,omitempty"`
	Nodes       object[nodeEntry] `json:"nodes"`
}

type nodeEntry struct {
	Output       object[json.RawMessage] `json:"output"`
	Awake        int64                   `json:"awake"`
	RadioOn      *float64                `json:"radio_on_seconds,omitempty"`
	SetupAwake   int64                   `json:"setup_awake"`
	SetupRadioOn *float64                `json:"setup_radio_on_seconds,omitempty"`
}

// MarshalJSON writes the result document that docs/cli.md describes.
func (r Result) MarshalJSON() ([]byte, error) {
	document := resultDocument{
		Version: resultVersion, ID: r.Request.ID, Algorithm: r.Request.Algorithm, Backend: r.Backend, Status: r.Status, Error: r.Error,
		Refused: r.Refused, LeftOut: r.Request.LeftOut, Seed: r.Request.Seed, Sources: r.Request.Sources, Parameters: r.Request.Params,
		Cost: r.Cost, Setup: r.Setup, SetupReused: r.SetupReused,
		StartedAt: unixSeconds(r.StartedAt), WallSeconds: r.Wall.Seconds(), Replays: r.Replays, Notes: r.Notes, Check: r.Check,
	}
	live := r.Backend == runs.Network
	if live && r.Status == runs.Done {
		document.Slot, document.Guard = new(r.Slot.Seconds()), new(r.Guard.Seconds())
	}
	for _, node := range r.Nodes {
		entry := nodeEntry{Awake: node.Main.Cost.MaxAwake, SetupAwake: node.Setup.Cost.MaxAwake}
		if live {
			entry.RadioOn, entry.SetupRadioOn = new(node.Main.RadioOn.Seconds()), new(node.Setup.RadioOn.Seconds())
		}
		for _, field := range node.Output {
			entry.Output.add(field.Name, r.appendJSON(nil, node, field.Value))
		}
		document.Nodes.add(node.Name, entry)
	}
	return json.Marshal(document)
}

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

// object is a JSON object that keeps its keys in order, where a map would sort "10" before "2".
type object[V any] struct {
	keys   []string
	values []V
}

func (o *object[V]) add(key string, value V) {
	o.keys, o.values = append(o.keys, key), append(o.values, value)
}

func (o object[V]) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for i, key := range o.keys {
		value, err := json.Marshal(o.values[i])
		if err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(appendString(text, key), ':'), value...)
	}
	return append(text, '}'), nil
}

// View is something that a command reports. Its JSON form is what encoding/json makes of it.
type View interface {
	// Text returns the form for people.
	Text() string
}

// Write shows a view as text, or as one indented JSON document.
func Write(w io.Writer, view View, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(w, view.Text())
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(view)
}
