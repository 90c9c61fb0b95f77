package algos

import (
	"fmt"
	"iter"
	"path"
	"runtime"
	"slices"
	"strings"
)

// Step is what a node does next: it wakes in Round, sends, and listens on Ports until
// the end of the first round in which a message arrives, or of round Until-1.
type Step struct {
	Round, Until int64
	Sends        []Envelope
	Global       []GlobalEnvelope
	Ports        []int
	// Meets says how many of the first Ports the node meets.
	Meets int
}

// Machine runs one phase of a program at one node, as a coroutine. It is for
// hosts, such as the simulator and the daemon; programs see only their [Node].
type Machine struct {
	next   func() (struct{}, bool)
	done   bool
	node   Node
	stop   func()
	err    error
	output Output
	kept   Kept
}

// A program's stack unwinds by one of these two panics, or by a [Refusal].
type (
	failure string
	stopped struct{}
)

// Start runs the program's main phase up to its first step.
func (p Program) Start(know Knowledge) *Machine {
	know.Kept = slices.Clone(know.Kept) // a program must not alter what later runs start from
	return start(know, p.Model, func(m *Machine) {
		m.output = p.Main(&m.node)
		for _, field := range m.output {
			m.node.checkValue(field.Name, field.Value)
		}
	})
}

// Start runs the setup phase up to its first step. Pass it [Knowledge.ForSetup].
func (s *Setup) Start(know Knowledge) *Machine {
	return start(know, s.Model, func(m *Machine) { m.kept = s.Build(&m.node) })
}

func start(know Knowledge, model Model, body func(*Machine)) *Machine {
	m := &Machine{node: Node{know: know, model: model, ports: make([]portUse, len(know.Weights))}}
	m.next, m.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer m.catch()
		m.node.yield = yield
		body(m)
		m.node.flush()
	})
	m.advance()
	return m
}

func (m *Machine) advance() {
	_, more := m.next()
	m.done = !more
}

func (m *Machine) catch() {
	switch cause := recover().(type) {
	case nil, stopped:
	case Refusal:
		m.err = cause
	case failure:
		m.err = fmt.Errorf("round %d: %s", m.node.round, cause)
	default:
		m.err = fmt.Errorf("round %d: the program panicked at %s: %v", m.node.round, panicSite(), cause)
	}
}

// panicSite finds the line that panicked. Only catch may call it.
func panicSite() string {
	const ownFrames = 3 // Callers, panicSite and catch
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}

// Step returns the pending step, valid until Resume, or nil once the program has returned or failed.
func (m *Machine) Step() *Step {
	if m.done {
		return nil
	}
	return &m.node.step
}

// Resume ends the pending step with round last, hands over that round's
// messages in port order, and runs the program up to its next step.
func (m *Machine) Resume(last int64, local []Envelope, global []GlobalEnvelope) {
	m.node.round, m.node.inbox, m.node.globalInbox = last+1, local, global
	m.advance()
}

// Stop abandons the program and frees its stack. It is harmless on a finished one.
func (m *Machine) Stop() {
	m.stop()
	m.done = true
}

// Err says why the program failed, or is nil.
func (m *Machine) Err() error { return m.err }

// Output returns what the main phase returned.
func (m *Machine) Output() Output { return m.output }

// Notes returns what the program wrote with [Node.Notef].
func (m *Machine) Notes() []string { return m.node.notes }

// Kept returns what the setup phase returned.
func (m *Machine) Kept() Kept { return m.kept }

// Cost returns this node's cost so far.
func (m *Machine) Cost() Cost { return m.node.cost }
