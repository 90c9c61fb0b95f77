package report

import (
	"encoding/json"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/runs"
)

// documentVersion is that of the result, comparison and growth documents.
// People keep these files, so a field may be added but none may change its name or meaning.
const documentVersion = 1

// Result is a run with what ctl knows besides.
type Result struct {
	*runs.Record
	// Graph is the whole network, with its labels and positions. It may be nil.
	Graph *graph.Graph
	// Check is nil unless the run was compared with a sequential answer.
	Check *Check
	// TimedOut says that the run was cancelled because it reached a time limit.
	TimedOut bool
}

// Skipped reports whether the run has no answer for a reason that is not a failure.
func (r Result) Skipped() bool { return r.Refused || r.TimedOut }

// Check is a comparison with a sequential answer.
type Check struct {
	Passed bool   `json:"passed"`
	Error  string `json:"error,omitempty"`
}

// Totals is how one method fared.
type Totals struct {
	Algorithm string      `json:"algorithm"`
	Status    runs.Status `json:"status"`
	Error     string      `json:"error,omitempty"`
	Refused   bool        `json:"refused,omitempty"`
	TimedOut  bool        `json:"timed_out,omitempty"`
	Cost      algos.Cost  `json:"cost"`
	Setup     algos.Cost  `json:"setup"`
	Check     *Check      `json:"check,omitempty"`
}

// Totals leaves out all that is about single nodes.
func (r Result) Totals() Totals {
	return Totals{r.Request.Algorithm, r.Status, r.Error, r.Refused, r.TimedOut, r.Cost, r.Setup, r.Check}
}

// Verdict is one word: passed, FAILED, skipped, the status of another unfinished run, or "-" for one that was not checked.
func (t Totals) Verdict() string {
	switch {
	case t.Refused || t.TimedOut:
		return "skipped"
	case t.Status != runs.Done:
		return string(t.Status)
	}
	return t.Check.verdict()
}

func (c *Check) verdict() string {
	switch {
	case c == nil:
		return none
	case c.Passed:
		return "passed"
	}
	return "FAILED"
}

// Document is the result document that docs/cli.md describes.
type Document struct {
	Version int    `json:"version"`
	ID      string `json:"id"`
	Backend string `json:"backend"`
	Totals
	LeftOut     *runs.LeftOut     `json:"left_out,omitempty"`
	Seed        uint64            `json:"seed"`
	Sources     []string          `json:"sources,omitempty"`
	Parameters  map[string]string `json:"parameters,omitempty"`
	SetupReused bool              `json:"setup_reused"`
	StartedAt   float64           `json:"started_at"`
	WallSeconds float64           `json:"wall_seconds"`
	Replays     int               `json:"replays"`
	Slot        *float64          `json:"slot_seconds,omitempty"`
	Guard       *float64          `json:"guard_seconds,omitempty"`
	Traffic     *Traffic          `json:"traffic,omitempty"`
	Notes       []string          `json:"notes,omitempty"`
	Nodes       Object[NodeEntry] `json:"nodes"`
	Graph       *Topology         `json:"graph,omitempty"`
	// GraphOmitted says why a finished run has no Graph.
	GraphOmitted string `json:"graph_omitted,omitempty"`
}

// NodeEntry is one node's part of a [Document].
type NodeEntry struct {
	Output       Object[json.RawMessage] `json:"output"`
	Awake        int64                   `json:"awake"`
	RadioOn      *float64                `json:"radio_on_seconds,omitempty"`
	SetupAwake   int64                   `json:"setup_awake"`
	SetupRadioOn *float64                `json:"setup_radio_on_seconds,omitempty"`
	Traffic      *Traffic                `json:"traffic,omitempty"`
	Spells       []algos.Spell           `json:"awake_spells,omitzero"`
}

// MarshalJSON writes the result's [Document].
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(r.Document()) }

// Document puts the result in the user's terms.
func (r Result) Document() Document {
	document := Document{
		Version: documentVersion, ID: r.Request.ID, Backend: r.Backend, Totals: r.Totals(),
		LeftOut: r.Request.LeftOut, Seed: r.Request.Seed, Sources: r.Request.Sources, Parameters: r.Request.Params, SetupReused: r.SetupReused,
		StartedAt: unixSeconds(r.StartedAt), WallSeconds: r.Wall.Seconds(), Replays: r.Replays, Notes: r.Notes,
	}
	if r.Status != runs.Done {
		return document
	}
	live := r.Backend == runs.Network
	if live {
		document.Slot, document.Guard = new(r.Slot.Seconds()), new(r.Guard.Seconds())
		document.Traffic = r.totalTraffic()
	}
	for _, node := range r.Nodes {
		entry := NodeEntry{Awake: node.Main.Cost.MaxAwake, SetupAwake: node.Setup.Cost.MaxAwake, Traffic: newTraffic(node.Traffic)}
		if live {
			entry.RadioOn, entry.SetupRadioOn = new(node.Main.RadioOn.Seconds()), new(node.Setup.RadioOn.Seconds())
		}
		if node.Trace != nil {
			entry.Spells = node.Trace.Spells
		}
		for _, field := range node.Output {
			entry.Output.add(field.Name, r.appendJSON(nil, node, field.Value))
		}
		document.Nodes.add(node.Name, entry)
	}
	document.Graph, document.GraphOmitted = r.topology()
	return document
}
