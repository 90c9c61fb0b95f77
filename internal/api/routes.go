// Package api is the admin API: JSON over HTTPS with mutual TLS. It carries run control,
// heartbeats, results and audit logs, and never a program's messages or the timing of a round.
package api

import (
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/pki"
	"example.com/torpor/internal/runs"
)

const (
	// Protocol changes whenever daemons of two versions could not run together.
	Protocol = 1
	// Heartbeat is the longest that a node holds a waiting call before it answers.
	Heartbeat = time.Second
	// CrashAfter is how long a silent party counts as stalled, before it counts as crashed.
	CrashAfter = 10 * time.Second
)

// The operator's routes. Any node serves them, and coordinates the runs handed to it.
var (
	Status = Route[None, NodeStatus]{"/v1/status", Operator}
	// Submit takes a signed [runs.Request] and returns at once.
	Submit = Route[pki.Signed, None]{"/v1/runs/submit", Operator}
	// Watch returns a run's record when the run ends, or after a short while if it does not.
	Watch  = Route[RunID, runs.Record]{"/v1/runs/watch", Operator}
	Cancel = Route[RunID, None]{"/v1/runs/cancel", Operator}
)

// The coordinator's routes, in the order of a run. Prepare to Audit repeat for each attempt at each phase.
var (
	// Enlist takes the signed request and reserves the node for that run. It may be repeated.
	Enlist = Route[pki.Signed, Member]{"/v1/member/enlist", Node}
	// Poll is the heartbeat, in both directions.
	Poll    = Route[PollRequest, Report]{"/v1/member/poll", Node}
	Prepare = Route[Assignment, Prepared]{"/v1/member/prepare", Node}
	// ReadClock is cheap, so its answers are fresh enough to choose a start from.
	ReadClock = Route[RunID, clock.Reading]{"/v1/member/clock", Node}
	Begin     = Route[Start, None]{"/v1/member/begin", Node}
	Audit     = Route[RunID, []clock.Log]{"/v1/member/audit", Node}
	// Accept says that the attempt passed its audit. After setup, the node keeps the structure.
	Accept  = Route[Acceptance, Accepted]{"/v1/member/accept", Node}
	Release = Route[Verdict, None]{"/v1/member/release", Node}
)

// None is an empty document.
type None struct{}

// RunID names a run.
type RunID struct {
	Run string `json:"run"`
}

// Of returns the run that a request, which embeds its id, is about.
func (id RunID) Of() RunID { return id }

// NodeStatus is a node's own view of itself.
type NodeStatus struct {
	Name string `json:"name"`
	PID  int    `json:"pid"`
	// Members counts the overlay members that it believes alive. It is 0 during a run.
	Members int           `json:"members"`
	Links   []Link        `json:"links"`
	Clock   clock.Reading `json:"clock"`
	// Run is the run that it takes part in, if any.
	Run string `json:"run,omitempty"`
	// Coordinated lists the runs whose records it holds, oldest first.
	Coordinated []RunSummary `json:"coordinated,omitempty"`
}

// RunSummary is enough of a record to choose it by.
type RunSummary struct {
	ID        string    `json:"id"`
	HasRoutes bool      `json:"has_routes"`
	StartedAt time.Time `json:"started_at"`
}

// Link is one of a node's links.
type Link struct {
	Peer   string        `json:"peer"`
	Weight graph.Decimal `json:"weight"`
	// Problem says why the link is down, and is empty if it is up.
	Problem string `json:"problem,omitempty"`
}

// Member is what a node holds, as the coordinator needs to know it.
type Member struct {
	Protocol int           `json:"protocol"`
	Topology string        `json:"topology"`
	Links    []Link        `json:"links"`
	Clock    clock.Reading `json:"clock"`
	// KeptBy holds, for each structure of which the node has a share, the run that built it.
	KeptBy map[string]string `json:"kept_by,omitempty"`
}

// Assignment is one node's page of a run's manifest, for one attempt at one phase.
type Assignment struct {
	RunID
	// Attempt is unique, and tells the attempt's packets from all others.
	Attempt uint64        `json:"attempt"`
	Setup   bool          `json:"setup"`
	Guard   time.Duration `json:"guard"`
	// Violated says that this node missed a message in the attempt before.
	Violated bool `json:"violated"`

	ID        int          `json:"id"`
	N         int          `json:"n"`
	MaxWeight int64        `json:"max_weight"`
	Scale     graph.Scale  `json:"scale"`
	Source    bool         `json:"source"`
	Sources   int          `json:"sources"`
	Params    algos.Params `json:"params,omitempty"`
	Input     algos.Input  `json:"input,omitzero"`
	// SetupKey names the structure that the run needs, if any, on a network with the hash Topology.
	SetupKey string `json:"setup_key,omitempty"`
	Topology string `json:"topology"`
}

// StructureKey tells a kept structure from all others, also from those of a run on survivors.
func StructureKey(topology, setupKey string) string { return topology + "/" + setupKey }

// Prepared says that the node's program is loaded and all its neighbours have answered.
type Prepared struct {
	EstimatedRounds int64 `json:"estimated_rounds"`
}

// Start sets the time of round 0, on the clock of the node's component.
type Start struct {
	RunID
	At   time.Duration `json:"at"`
	Slot time.Duration `json:"slot"`
}

// PollRequest waits until an attempt other than Seen ends at the node, or for Wait.
type PollRequest struct {
	RunID
	Seen uint64        `json:"seen"`
	Wait time.Duration `json:"wait"`
}

// Report is how an attempt stands at one node. Its fields are those of engine.Progress.
type Report struct {
	Attempt uint64 `json:"attempt"`
	Round   int64  `json:"round"`
	Parked  bool   `json:"parked,omitempty"`
	Since   int64  `json:"since"`

	Finished bool `json:"finished,omitempty"`
	// Elapsed runs from round 0 of the phase's first attempt until the node finished.
	Elapsed time.Duration `json:"elapsed,omitempty"`

	// Failure is the program's, and may come from a lost message. Fault is the daemon's own.
	Failure string `json:"failure,omitempty"`
	Fault   string `json:"fault,omitempty"`
	// Refused says that the Failure is an [algos.Refusal].
	Refused bool `json:"refused,omitempty"`
	// Late is a message that came after its round was over.
	Late *clock.Violation `json:"late,omitempty"`
	// The neighbour on QuietPort holds the node up, and has not answered for QuietFor.
	QuietPort int           `json:"quiet_port,omitempty"`
	QuietFor  time.Duration `json:"quiet_for,omitempty"`
}

// Ended reports that the node has nothing more to do in the attempt.
func (r Report) Ended() bool { return r.Finished || r.Failure != "" || r.Fault != "" || r.Late != nil }

// Acceptance ends a phase that lasted Elapsed at its slowest node.
type Acceptance struct {
	RunID
	Elapsed time.Duration `json:"elapsed"`
}

// Accepted is the node's outcome so far, and when the phase began by its wall clock.
type Accepted struct {
	runs.Outcome
	StartedAt time.Time `json:"started_at"`
}

// Verdict returns a node to idle.
type Verdict struct {
	RunID
	Status runs.Status `json:"status"`
}
