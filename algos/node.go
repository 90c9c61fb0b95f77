package algos

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Never is a round that no run reaches: the deadline of a wait that has none.
const Never int64 = math.MaxInt64

// Node is a program's only view of the network. Its ports are 0..Degree()-1.
// Slices that its methods return are read-only, and those holding messages are
// valid only until the node next ends a round.
type Node struct {
	// What every round touches comes first and together: a large simulation is bound by cache misses.
	yield       func(struct{}) bool
	round       int64
	ports       []portUse
	allPorts    []int
	inbox       []Envelope
	globalInbox []GlobalEnvelope
	step        Step // the round being put together
	cost        Cost
	awake       timeline

	know   Knowledge
	model  Model
	random *rand.Rand
	notes  []string
}

// portUse holds rounds plus one, so that the zero value means "not yet".
type portUse struct {
	sentIn, namedIn int64
	messages        int64
}

// ID returns this node's id, in 0..N()-1.
func (n *Node) ID() int { return n.know.ID }

// N returns the number of nodes in the network, over all its components.
func (n *Node) N() int { return n.know.N }

// MaxWeight returns the largest weight in the network. N times it is at most 2^61.
func (n *Node) MaxWeight() int64 { return n.know.MaxWeight }

// Degree returns the number of ports.
func (n *Node) Degree() int { return len(n.ports) }

// Ports returns all ports, for calls such as node.Listen(node.Ports()...).
func (n *Node) Ports() []int {
	if n.allPorts == nil {
		n.allPorts = make([]int, n.Degree())
		for port := range n.allPorts {
			n.allPorts[port] = port
		}
	}
	return n.allPorts
}

// Weight returns the weight of the edge at a port.
func (n *Node) Weight(port int) int64 {
	n.use(port)
	return n.know.Weights[port]
}

// IsSource reports whether the run names this node as a source.
func (n *Node) IsSource() bool { return n.know.Source }

// Sources returns the number of sources in the network.
func (n *Node) Sources() int { return n.know.Sources }

// Param returns the run's value of a parameter.
func (n *Node) Param(param Param) int64 { return n.know.Params.Get(param) }

// Kept returns what the program's [Setup] built at this node.
func (n *Node) Kept() Kept { return n.know.Kept }

// Rand returns this node's private random source.
func (n *Node) Rand() *rand.Rand {
	if n.random == nil {
		n.random = NewRand(n.know.Seed, n.know.ID)
	}
	return n.random
}

// Round returns the round that a Send would now belong to.
func (n *Node) Round() int64 { return n.round }

// Send queues a message for the current round, which makes it an awake round.
func (n *Node) Send(port int, message Message) {
	use := n.use(port)
	if use.sentIn == n.round+1 {
		n.Failf("port %d: a second message in one round", port)
	}
	use.sentIn = n.round + 1
	use.messages++
	n.cost.Messages++
	n.cost.MaxCongestion = max(n.cost.MaxCongestion, use.messages)
	n.step.Sends = append(n.step.Sends, Envelope{Port: port, Message: message})
}

// SendAll sends one message on every port.
func (n *Node) SendAll(message Message) {
	for port := range n.Degree() {
		n.Send(port, message)
	}
}

// SendGlobal queues a message to any node. Only [Hybrid] programs may, up to [GlobalCap] times a round.
func (n *Node) SendGlobal(to int, message Message) {
	switch {
	case n.model != Hybrid:
		n.Failf("a global message from a program whose model is not Hybrid")
	case to < 0 || to >= n.N():
		n.Failf("a global message to id %d, but there are %d nodes", to, n.N())
	case len(n.step.Global) == GlobalCap(n.N()):
		n.Failf("sent more than %d global messages in one round", GlobalCap(n.N()))
	}
	n.step.Global = append(n.step.Global, GlobalEnvelope{Peer: to, Message: message})
	n.cost.Messages++
	n.cost.MaxGlobalLoad = max(n.cost.MaxGlobalLoad, int64(len(n.step.Global)))
}

// Global returns the global messages of the last awake round, by sender and then in the order sent.
func (n *Node) Global() []GlobalEnvelope { return n.globalInbox }

// Listen spends the current round awake and returns what arrived on the given ports, in port order.
// On daemons, a port whose neighbour sleeps keeps the radio on for a whole guard.
func (n *Node) Listen(ports ...int) []Envelope { return n.endRound(nil, ports, n.round+1) }

// Meet is [Node.Listen] with the claim that each of these neighbours is awake in this
// round and names the same edge. The simulator fails the run if one does not.
// Daemons wait for such a neighbour however late it is, so prefer Meet where it is true.
func (n *Node) Meet(ports ...int) []Envelope { return n.endRound(ports, nil, n.round+1) }

// MeetAndListen meets some ports and listens on others in one round.
func (n *Node) MeetAndListen(meet, listen []int) []Envelope {
	return n.endRound(meet, listen, n.round+1)
}

// Await listens on the given ports, round after round, until a message arrives or
// Round() equals until, which may be [Never]. All those rounds count as awake.
// If until is not in the future it returns at once, and queued messages stay queued.
func (n *Node) Await(until int64, ports ...int) []Envelope {
	if until <= n.round {
		n.globalInbox = nil
		return nil
	}
	return n.endRound(nil, ports, until)
}

// SleepUntil makes round the current round. Queued messages leave first, in one
// awake round, unless round is the current round already.
func (n *Node) SleepUntil(round int64) {
	switch {
	case round < n.round:
		n.Failf("asked to sleep until round %d, which is past", round)
	case round >= lastRound:
		n.Failf("asked to sleep until round %d; the limit is %d, and a finished program should return", round, lastRound)
	case round > n.round:
		n.flush()
		n.round = round
	}
}

// lastRound leaves room for arithmetic on rounds.
const lastRound int64 = 1 << 62

// maxNotes bounds what one node can add to a result.
const maxNotes = 8

// Notef adds a line to the result's notes, to tell the user how the main phase went.
// A line that several nodes write shows once.
func (n *Node) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(n.notes) < maxNotes && !slices.Contains(n.notes, note) {
		n.notes = append(n.notes, note)
	}
}

// Failf ends the whole run with a message. It does not return.
func (n *Node) Failf(format string, args ...any) {
	panic(failure(fmt.Sprintf(format, args...)))
}

// Refusef ends the whole run with a [Refusal]. It does not return. Say what is
// wrong with the network or the input, and name a method that would work.
func (n *Node) Refusef(format string, args ...any) {
	panic(Refusal(fmt.Sprintf(format, args...)))
}

// Refusal is the error of a program that found that it does not apply to its network or input.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func (n *Node) flush() {
	if len(n.step.Sends)+len(n.step.Global) > 0 {
		n.Listen()
	}
}

func (n *Node) use(port int) *portUse {
	if port < 0 || port >= len(n.ports) {
		n.Failf("port %d: no such port on a node with %d", port, len(n.ports))
	}
	return &n.ports[port]
}

// endRound hands the step to the host and returns when the host has finished it.
func (n *Node) endRound(meet, listen []int, until int64) []Envelope {
	if until > lastRound && until != Never {
		n.Failf("asked to wait until round %d; the limit is %d, or Never", until, lastRound)
	}
	step := &n.step
	step.Round, step.Until = n.round, until
	step.Ports = step.Ports[:0]
	n.name(meet)
	step.Meets = len(step.Ports)
	n.name(listen)
	if !n.yield(struct{}{}) {
		panic(stopped{})
	}
	step.Sends, step.Global = step.Sends[:0], step.Global[:0]

	n.cost.MaxAwake += n.round - step.Round
	n.cost.Rounds = n.round
	n.awake.add(step.Round, n.round, n.know.N)
	if received := len(n.globalInbox); received > 0 {
		if received > GlobalCap(n.N()) {
			n.round--
			n.Failf("received %d global messages in one round; the cap is %d", received, GlobalCap(n.N()))
		}
		n.cost.MaxGlobalLoad = max(n.cost.MaxGlobalLoad, int64(received))
		n.cost.MaxGlobalTotal += int64(received)
	}
	return n.inbox
}

// name adds ports to the step, once each.
func (n *Node) name(ports []int) {
	for _, port := range ports {
		if use := n.use(port); use.namedIn != n.round+1 {
			use.namedIn = n.round + 1
			n.step.Ports = append(n.step.Ports, port)
		}
	}
}
