// Package wave grows a breadth-first tree in each component while its nodes stay awake,
// and tells them when that, and a computation riding on the same messages, has ended.
//
// Any node may start a wave. A node joins the wave of least rank that it hears of, so one
// wave takes over the component. A node is busy in the round in which it sends news, in the
// next, and while a child is busy; it tells its parent only when that changes.
//
// News sent in round t at depth d thus keeps the root busy in rounds t+d and t+d+1. All
// news is caused by a neighbour's news of the round before, so along any chain of causes
// t+d grows by at most 2 a step, and the root is busy without a break until all is over.
// It then says stop. A losing root is overrun before it can: the better wave comes
// back from the border as fast as a report would.
package wave

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Ranks order the waves. Node 0 has BestRank, and every [Rank] is below WorseRanks.
const (
	BestRank   int64 = 0
	WorseRanks int64 = 1 << 61
	noRank           = 2 * WorseRanks
)

// Rank scatters the ids one to one. By plain ids, a node on a path numbered in
// order would join a new wave in every round.
func Rank(id int) int64 { return int64(uint64(id) * 0x9e3779b97f4a7c15 << 3 >> 3) }

// Node is one node's part in the waves.
type Node struct {
	// Rank, Depth and Parent place the node in the best wave so far.
	Rank, Depth int64
	Parent      int
	// Heard holds the last report from each port.
	Heard []Report
	// Label goes out with the value that the next Speak is given.
	Label int64

	node        *algos.Node
	justJoined  bool
	activeUntil int64
	saidBusy    bool
	stopped     bool
}

// New returns a node that is in no wave.
func New(node *algos.Node) *Node {
	w := &Node{Rank: noRank, Parent: block.NoPort, Heard: make([]Report, node.Degree()), node: node}
	for port := range w.Heard {
		w.Heard[port].Rank = noRank
	}
	return w
}

// Joined reports whether the node is in a wave.
func (w *Node) Joined() bool { return w.Rank != noRank }

// Start makes the node the root of a wave. It must not be in one, and ranks must be distinct.
func (w *Node) Start(rank int64) { w.Rank, w.justJoined = rank, true }

// Speak queues this round's messages. Each carries value, and one goes on every port for
// which hasNews holds. News must stem from Start, or from the previous round's messages.
// Speak returns false once the component is done, which depth d learns d rounds after the root.
func (w *Node) Speak(value int64, hasNews func(port int) bool) bool {
	now := w.node.Round()
	// News for the parent need not keep us busy: it arrives as early as our report would.
	for port := range w.Heard {
		if port != w.Parent && (w.justJoined || hasNews(port)) {
			w.activeUntil = now + 2
		}
	}
	busy := now < w.activeUntil || w.hasBusyChild()
	if w.stopped || w.Joined() && w.Parent == block.NoPort && !busy {
		w.stopChildren()
		return false
	}
	for port := range w.Heard {
		if w.justJoined || hasNews(port) || port == w.Parent && busy != w.saidBusy {
			w.node.Send(port, Report{Rank: w.Rank, Depth: w.Depth, value: value, label: w.Label, child: port == w.Parent, busy: busy}.message())
		}
	}
	w.justJoined, w.saidBusy = false, busy
	return true
}

// StayBusy lets news stem from a backlog too. Call it before each Speak that sends from one,
// and do not wait past the next round while any is left.
func (w *Node) StayBusy() { w.activeUntil = w.node.Round() + 2 }

// Await listens until a message arrives, Speak has something to say, or round until begins.
// It takes in the messages and returns them.
func (w *Node) Await(until int64) []algos.Envelope {
	if w.activeUntil > w.node.Round() {
		until = min(until, w.activeUntil)
	}
	inbox := w.node.Await(until, w.node.Ports()...)
	w.Hear(inbox)
	return inbox
}

// Hear takes in one round's messages.
func (w *Node) Hear(inbox []algos.Envelope) {
	for _, in := range inbox {
		if in.Tag == tagStop {
			w.stopped = true
			continue
		}
		report := reportIn(in.Message)
		w.Heard[in.Port] = report
		if report.Rank < w.Rank {
			w.Rank, w.Depth, w.Parent, w.justJoined = report.Rank, report.Depth+1, in.Port, true
		}
	}
}

func (w *Node) isChild(port int) bool { return w.Heard[port].child && w.Heard[port].Rank == w.Rank }

func (w *Node) hasBusyChild() bool {
	for port, report := range w.Heard {
		if report.busy && w.isChild(port) {
			return true
		}
	}
	return false
}

func (w *Node) stopChildren() {
	for port := range w.Heard {
		if w.isChild(port) {
			w.node.Send(port, algos.Message{Tag: tagStop})
		}
	}
}
