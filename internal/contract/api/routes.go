// Package api is the calls that nodes answer, and their two carriers: the admin ports, and a mesh's links. The calls are
// run control, heartbeats, results, audit logs and figures, and never a program's messages or the timing of a round.
package api

import (
	"net/netip"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
)

const (
	// Protocol changes whenever daemons of two versions could not run together.
	Protocol = 2
	// Heartbeat is how long a node holds a waiting call before it answers.
	Heartbeat = time.Second
	// SlowestHeartbeat is what the coordinator of a large network asks for, since each beat costs it half a millisecond.
	SlowestHeartbeat = 4 * time.Second
	// CrashAfter is how long a silent party counts as stalled, before it counts as crashed.
	CrashAfter = 10 * time.Second
	// ReachTime is the silence after which Reach gives a node up.
	ReachTime = 5 * time.Second
	// WatchInterval is how often a watcher gets news of a running run.
	WatchInterval = 250 * time.Millisecond
)

// The operator's routes. Any node serves them, and coordinates the runs handed to it.
var (
	Status = route[StatusRequest, NodeStatus]("/v1/status", Operator)
	// Reload makes the node read the faults in its config again, except for those of its clock.
	Reload = route[None, None]("/v1/reload", Operator)
	// Submit takes a signed [runs.Request] and returns at once.
	Submit = route[pki.Signed, None]("/v1/runs/submit", Operator)
	// Runs lists the runs that the node knows of, newest first.
	Runs = route[None, []runs.Summary]("/v1/runs/list", Operator)
	// Watch returns a run's packed record when the run ends, or after a short while if it does not.
	Watch  = route[RunID, []byte]("/v1/runs/watch", Operator)
	Cancel = route[RunID, None]("/v1/runs/cancel", Operator)
	// Reach has a node call some others, as it would in a run, and returns those that do not answer.
	Reach = route[[]string, []string]("/v1/reach", Operator)
)

// The coordinator's routes, in the order of a run. Prepare to Audit repeat for each attempt at each phase.
var (
	// Enlist reserves the node for a run. If repeated, it drops any prepared attempt.
	Enlist = route[Enlistment, Member]("/v1/member/enlist", Node)
	// Poll is the heartbeat, in both directions. A mesh has none.
	Poll    = route[PollRequest, Report]("/v1/member/poll", Node)
	Prepare = route[Assignment, Prepared]("/v1/member/prepare", Node)
	// ReadClock is cheap, so its answers are fresh enough to choose a start from.
	ReadClock = route[RunID, clock.Reading]("/v1/member/clock", Node)
	Begin     = route[Start, None]("/v1/member/begin", Node)
	// Perform is Begin on a mesh. Its answers are the node's reports, up to the end of the attempt.
	Perform = route[Start, Report]("/v1/member/perform", Node)
	// Audit is needed only if some node has not finished, since a last report has the whole logs.
	Audit = route[RunID, []clock.Log]("/v1/member/audit", Node)
	// Accept says that the attempt passed its audit. After setup, the node keeps the structure.
	Accept = route[Acceptance, Accepted]("/v1/member/accept", Node)
	// Release returns the node to idle, and has it store the run.
	Release = route[Verdict, Released]("/v1/member/release", Node).withRecord()
	// Keep hands a released member the whole record.
	Keep = route[Verdict, None]("/v1/member/keep", Node).withRecord()
)

// Identify lets any node ask another which process it is.
var Identify = route[None, Identity]("/v1/identify", Node)

// Identity tells a node's processes apart.
type Identity struct {
	Boot uint64 `json:"boot"`
	// Coordinating is the run that it conducts, if any.
	Coordinating string `json:"coordinating,omitempty"`
}

// None is an empty document.
type None struct{}

// RunID names a run.
type RunID struct {
	Run string `json:"run"`
}

// Of returns the run that a request, which embeds its id, is about.
func (id RunID) Of() RunID { return id }

// Enlistment is the operator's request.
type Enlistment struct {
	// Signed lacks its Certificate if the members should have it from an earlier run. One that does not refuses with 428.
	pki.Signed
	// Over is the last run that the coordinator knows to have failed, since a member may have missed its release.
	Over string `json:"over,omitempty"`
}

// Member is what a node holds, as the coordinator needs to know it.
type Member struct {
	Protocol int            `json:"protocol"`
	Topology string         `json:"topology"`
	Nodes    int            `json:"nodes"`
	Links    []Link         `json:"links"`
	Clock    clock.Reading  `json:"clock"`
	Overlay  netip.AddrPort `json:"overlay"`
	// KeptBy holds, by setup key, the run that built each structure for this run's topology of which the node has a share.
	KeptBy map[string]string `json:"kept_by,omitempty"`
}

// OwnRank stands for the id of any member of a mesh, which finds it from the names in its routes. One that has yet to hear of some refuses with 428.
const OwnRank = -1

// Assignment is a node's page of a run's manifest, for one attempt at one phase. Only its ID and Input differ among the nodes.
type Assignment struct {
	RunID
	// Attempt is unique, and tells the attempt's packets from all others.
	Attempt uint64        `json:"attempt"`
	Setup   bool          `json:"setup"`
	Guard   time.Duration `json:"guard"`
	// Violated lists the node that missed a message in the attempt before, if any.
	Violated []int `json:"violated_at,omitempty"`

	ID        int          `json:"id"`
	N         int          `json:"n"`
	MaxWeight int64        `json:"max_weight"`
	Scale     graph.Scale  `json:"scale"`
	Sources   []int        `json:"source_ids,omitempty"`
	Params    algos.Params `json:"params,omitempty"`
	Input     algos.Input  `json:"input,omitzero"`
	// SetupKey names the structure that the run needs, if any.
	SetupKey string `json:"setup_key,omitempty"`
	// Roster holds every node's overlay address, by id, if the phase is hybrid.
	Roster []netip.AddrPort `json:"roster,omitempty"`
}

// Prepared says that the node's program is loaded and all its neighbours have answered.
type Prepared struct {
	ID              int   `json:"id"`
	EstimatedRounds int64 `json:"estimated_rounds"`
	// Origin is that of its clock, which stays as it is for the attempt.
	Origin clock.Origin `json:"origin"`
	// Unheard is a node that did not answer over the overlay, on a mesh that is to run a hybrid phase.
	Unheard *int `json:"unheard,omitempty"`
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
	// Audited is how far the logs of an attempt have been compared.
	Audited Mark `json:"audited"`
}

// Mark is a round of an attempt.
type Mark struct {
	Attempt uint64 `json:"attempt"`
	Round   int64  `json:"round"`
}

// Report is how an attempt stands at one node. Its fields are those of engine.Progress.
type Report struct {
	Attempt uint64 `json:"attempt"`
	Round   int64  `json:"round"`
	Parked  bool   `json:"parked,omitempty"`
	Since   int64  `json:"since"`
	// Logs holds what a paced attempt has logged since the round that was audited. It is whole once the node has finished.
	// On a mesh it is whole or absent.
	Logs []clock.Log `json:"logs,omitempty"`
	// Cancelled says that the operator has asked this node to stop the run.
	Cancelled bool `json:"cancelled,omitempty"`

	Finished bool `json:"finished,omitempty"`
	// Elapsed runs from round 0 of the phase's first attempt until the node finished.
	Elapsed time.Duration `json:"elapsed,omitempty"`

	// Failure is the program's, and may come from a lost message. Fault is the daemon's own.
	Failure string `json:"failure,omitempty"`
	Fault   string `json:"fault,omitempty"`
	// Refused says that the Failure is an [algos.Refusal].
	Refused bool `json:"refused,omitempty"`
	// Late is a message that came after its round was over.
	Late   *clock.Violation `json:"late,omitempty"`
	Holdup clock.Holdup     `json:"holdup,omitzero"`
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
	// Unkept says why the node could not store its share of a structure.
	Unkept    string    `json:"unkept,omitempty"`
	StartedAt time.Time `json:"started_at"`
}

// Verdict is how a run ended.
type Verdict struct {
	RunID
	Summary runs.Summary `json:"summary"`
	// Packed is the whole record, for the nodes that are to hold it.
	Packed []byte `json:"packed,omitempty"`
}

// Released is what the run has cost the node.
type Released struct {
	runs.Traffic
	// Unstored says why it could not store the run.
	Unstored string `json:"unstored,omitempty"`
}
