package runs

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Status is where a run stands.
type Status string

// A run is Running until it takes one of the other three for good.
const (
	Running   Status = "running"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// The backends.
const (
	Sim     = "sim"
	Network = "network"
)

// Record is all that is known of a run. Outputs are as the programs gave them; package report shows them.
type Record struct {
	Request Request `json:"request"`
	Backend string  `json:"backend"`
	// Coordinator is the node that conducted a live run.
	Coordinator string `json:"coordinator,omitempty"`
	Status      Status `json:"status"`
	Error       string `json:"error,omitempty"`
	// Refused says that the run Failed because its method does not apply.
	Refused bool `json:"refused,omitempty"`
	// Progress means something only while the run is Running.
	Progress Progress `json:"progress"`

	Cost        algos.Cost `json:"cost"`
	Setup       algos.Cost `json:"setup"`
	SetupReused bool       `json:"setup_reused"`
	// StartedAt is round 0 of the main phase's first attempt, and Wall runs from there until the last node was done.
	StartedAt time.Time     `json:"started_at"`
	Wall      time.Duration `json:"wall"`
	// Slot and Guard are those of the attempt that counted.
	Slot    time.Duration `json:"slot"`
	Guard   time.Duration `json:"guard"`
	Replays int           `json:"replays"`
	Notes   []string      `json:"notes,omitempty"`

	Scale      graph.Scale `json:"scale"`
	ValueScale graph.Scale `json:"value_scale,omitempty"`
	// Nodes is indexed by id, and empty unless the run is Done.
	Nodes []Node `json:"nodes,omitempty"`
}

// Progress is a glimpse of a running run.
type Progress struct {
	Phase string `json:"phase"`
	Round int64  `json:"round"`
}

// Node is one node's part of a run.
type Node struct {
	Name string `json:"name"`
	// Neighbours holds the id behind each port.
	Neighbours []int `json:"neighbours"`
	Outcome
	// Traffic is nil in the simulator, and from daemons that predate it.
	Traffic *Traffic `json:"traffic,omitempty"`
}

// Traffic is what a live run cost one node from its roll call to its release, in bytes sent and received.
type Traffic struct {
	// RoundBytes is for the algorithm: its messages, knocks, promises and clock beacons, in setup and replays too.
	RoundBytes int64 `json:"round_bytes"`
	// ControlBytes is for conducting the run: on the admin port, or on a mesh's links, with what was relayed for others.
	ControlBytes int64 `json:"control_bytes"`
	// ControlRadioOn is the radio's time outside the run's phases.
	ControlRadioOn time.Duration `json:"control_radio_on"`
}

// Outcome is what a node reports at the end of a run.
type Outcome struct {
	Output algos.Output `json:"output"`
	Notes  []string     `json:"notes,omitempty"`
	Main   Effort       `json:"main"`
	Setup  Effort       `json:"setup"`
	// Trace is of the main phase. Very large runs have none, nor do those of daemons that predate it.
	Trace *algos.Trace `json:"trace,omitempty"`
}

// Effort is what one phase cost one node.
type Effort struct {
	Cost    algos.Cost    `json:"cost"`
	RadioOn time.Duration `json:"radio_on"`
}

// maxNotes keeps a result readable if every node has its own thing to say.
const maxNotes = 20

// Complete marks the run as done, with every node's outcome, by id.
func (r *Record) Complete(g *graph.Graph, outcomes []Outcome) {
	r.Progress = Progress{}
	r.Status, r.Scale, r.ValueScale, r.Nodes = Done, g.Scale(), ValueScale(r.Request.Values), make([]Node, g.N())
	for id, outcome := range outcomes {
		neighbours := make([]int, len(g.Arcs(id)))
		for port, arc := range g.Arcs(id) {
			neighbours[port] = arc.To
		}
		r.Nodes[id] = Node{Name: g.Name(id), Neighbours: neighbours, Outcome: outcome}
		r.Cost.Add(outcome.Main.Cost)
		r.Setup.Add(outcome.Setup.Cost)
		for _, note := range outcome.Notes {
			if len(r.Notes) < maxNotes && !slices.Contains(r.Notes, note) {
				r.Notes = append(r.Notes, note)
			}
		}
	}
}

// HasRoutes reports whether the run has finished with next hops among its outputs.
func (r *Record) HasRoutes() bool {
	return len(r.Nodes) > 0 && slices.ContainsFunc(r.Nodes[0].Output, func(field algos.Field) bool {
		return field.Name == "parent" || field.Name == "routes"
	})
}

// ErrCancelled ends a run that its user stopped.
var ErrCancelled = errors.New("the run was cancelled")

// Abort marks the run as failed or cancelled.
func (r *Record) Abort(cause error) {
	r.Status, r.Error = Failed, cause.Error()
	_, r.Refused = errors.AsType[algos.Refusal](cause)
	if errors.Is(cause, ErrCancelled) {
		r.Status = Cancelled
	}
}

// Check compares a finished run on g with the sequential answer.
func (r *Record) Check(g *graph.Graph) error {
	g, err := r.Request.LeftOut.Remove(g)
	if err != nil {
		return err
	}
	entry, task, err := r.Request.Resolve(g)
	if err != nil {
		return err
	}
	if entry.Check == nil {
		return fmt.Errorf("%s has no sequential answer to compare with", entry.Name)
	}
	if len(r.Nodes) != g.N() {
		return fmt.Errorf("the run has %d nodes, but the graph has %d", len(r.Nodes), g.N())
	}
	outputs := make([]algos.Output, len(r.Nodes))
	for id, node := range r.Nodes {
		outputs[id] = node.Output
	}
	return entry.Check(g, task, outputs)
}

// Kept is how many runs a node stores.
const Kept = 200
