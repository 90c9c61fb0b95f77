// Package engine joins a node program to the clock. Like both, it does no I/O, so
// the daemon drives it with sockets and tests drive the same code in virtual time.
package engine

import (
	"errors"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
)

// Engine is one node's protocol state. All its instants are local time unless they say otherwise.
type Engine struct {
	ports     int
	agreement *clock.Agreement
	observer  Observer

	// These are nil between runs.
	program *program
	rounds  rounds
	phase   Phase

	packets []clock.Packet
}

// Observer is told of every step that the program completes, and of one that is cut short.
type Observer interface {
	Stepped(Activity)
}

// Activity is what one step cost. Its frames have the node's links for ports.
type Activity struct {
	AwakeRounds                int64
	Sent, Received             []clock.Frame
	GlobalSent, GlobalReceived int
}

// rounds is a clock.Synchronizer or a clock.Barrier.
type rounds interface {
	Begin(start, slot time.Duration)
	Receive(port int, data []byte, now time.Duration) error
	Advance(now time.Duration) clock.Actions
	Round() int64
	Spent() int64
	Finished() bool
	Holdup(now time.Duration) clock.Holdup
	Err() error
}

// Phase is one attempt at a phase of a run.
type Phase struct {
	// Number must be the same at all nodes, and never recur.
	Number  uint64
	Machine *algos.Machine
	// Links lists, in increasing order, the node's links that the program has for ports.
	Links []int
	Guard time.Duration
	// A Hybrid phase also needs the node's ID, and the number of Nodes.
	Hybrid    bool
	ID, Nodes int
}

// Progress is how far a phase has come at one node.
type Progress struct {
	// Round is the current or next awake round.
	Round    int64
	Finished bool
	// Parked says that the program has waited without a deadline since round Since.
	// Otherwise Since is the round after its last completed step.
	Parked bool
	Since  int64
	// Err is the program's failure or the synchronizer's.
	Err error
}

// New returns an idle engine.
func New(self clock.Origin, ports int, observer Observer) *Engine {
	return &Engine{ports: ports, agreement: clock.NewAgreement(self, ports), observer: observer}
}

// FollowOnly names the root of the network's time.
func (e *Engine) FollowOnly(root string) { e.agreement.FollowOnly(root) }

// Read returns the network's time.
func (e *Engine) Read(now time.Duration) clock.Reading { return e.agreement.Read(now) }

// Local converts a network instant.
func (e *Engine) Local(network time.Duration) time.Duration { return e.agreement.Local(network) }

// Greet asks a neighbour for a sign of life.
func (e *Engine) Greet(port int, now time.Duration) { e.agreement.Greet(port, now) }

// Prepare drops any earlier phase, opens the radio and holds this one ready.
func (e *Engine) Prepare(phase Phase, now time.Duration) {
	e.drop()
	e.agreement.Pin(now)
	e.phase, e.program = phase, &program{machine: phase.Machine, links: phase.Links, observer: e.observer}
	if phase.Hybrid {
		e.rounds = clock.NewBarrier(phase.Number, phase.ID, phase.Nodes, e.program)
	} else {
		e.rounds = clock.NewSynchronizer(phase.Number, e.ports, phase.Guard, e.program)
	}
}

// Begin starts the prepared phase at a network instant.
func (e *Engine) Begin(start, slot time.Duration) {
	e.rounds.Begin(start, slot)
	if slot > 0 && !e.phase.Hybrid {
		e.agreement.Doze(start, e.phase.Guard)
	}
}

// Release ends the run and returns to idle.
func (e *Engine) Release(now time.Duration) {
	e.drop()
	e.agreement.Unpin(now)
}

func (e *Engine) drop() {
	if e.program != nil {
		if step, spent := &e.program.step, e.rounds.Spent(); e.program.machine.Step() != nil && spent > 0 {
			e.observer.Stepped(Activity{AwakeRounds: spent, Sent: step.Sends, GlobalSent: len(step.Global)})
		}
		e.program.machine.Stop()
	}
	e.phase, e.program, e.rounds = Phase{}, nil, nil
}

// Receive takes in a packet from a link or from [clock.OverlayPort], and keeps data. Call Advance afterwards.
func (e *Engine) Receive(port int, data []byte, arrived, now time.Duration) error {
	switch {
	case port == clock.OverlayPort && !e.phase.Hybrid:
	case port != clock.OverlayPort && clock.IsBeacon(data):
		return e.agreement.Receive(port, data, arrived, now)
	case e.rounds != nil && clock.PhaseOf(data) == e.phase.Number:
		return e.rounds.Receive(port, data, e.agreement.Read(arrived).Network)
	}
	return nil
}

// Advance does all that is due.
func (e *Engine) Advance(now time.Duration) clock.Actions {
	actions := e.agreement.Advance(now)
	if e.rounds == nil {
		return actions
	}
	rounds := e.rounds.Advance(e.agreement.Read(now).Network)
	e.packets = append(append(e.packets[:0], actions.Packets...), rounds.Packets...)
	return clock.Actions{
		Packets: e.packets,
		Radio:   actions.Radio || rounds.Radio,
		Wake:    min(actions.Wake, e.agreement.Local(rounds.Wake)),
	}
}

// Progress reports on the prepared phase.
func (e *Engine) Progress() Progress {
	progress := Progress{Round: e.rounds.Round(), Finished: e.rounds.Finished(), Since: e.program.machine.Cost().Rounds, Err: e.rounds.Err()}
	// A barrier finds a deadlock by itself.
	if step := e.program.machine.Step(); step != nil && step.Until == algos.Never && !e.phase.Hybrid {
		progress.Parked, progress.Since = true, step.Round
	}
	if late, ok := errors.AsType[*clock.Violation](progress.Err); ok {
		progress.Err = &clock.Violation{Port: e.program.portOf(late.Port), Round: late.Round}
	}
	return progress
}

// Holdup returns the party that the phase has been waiting for longest. Its port is the program's.
func (e *Engine) Holdup(now time.Duration) clock.Holdup {
	holdup := e.rounds.Holdup(e.agreement.Read(now).Network)
	if !holdup.Overlay {
		holdup.Port = e.program.portOf(holdup.Port)
	}
	return holdup
}

// Logs returns the phase's audit logs from a round on, by the program's ports. A hybrid phase's are empty.
func (e *Engine) Logs(since int64) []clock.Log {
	logs := make([]clock.Log, len(e.program.links))
	if synchronizer, ok := e.rounds.(*clock.Synchronizer); ok {
		for port, link := range e.program.links {
			logs[port] = synchronizer.Log(link, since)
		}
	}
	return logs
}
