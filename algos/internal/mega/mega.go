// Package mega runs many subprograms at once over shared edges.
//
// Subprograms read silence as information, so their messages cannot wait in a queue for a later round.
// Instead each of their rounds becomes a megaround of a fixed number of real ones, which has room for
// that many messages per edge. If any edge needs more, everything starts again with longer megarounds.
//
// Source: Ghaffari and Trygub, section 3.1.3.
package mega

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
)

// Plan must be the same at all nodes of a component.
type Plan struct {
	// Tree spans the component, and carries word of the end.
	Tree forest.Tree
	// Delays holds the megaround in which each subprogram has its round 0.
	Delays []int64
	// Run is subprogram index. Its node has this node's id and ports, and no sources, parameters or seed.
	Run func(index int, sub *algos.Node) algos.Output
	// Length is the first number of rounds per megaround to try.
	Length int64
}

// Control messages travel on channel 0, at full speed.
const (
	// tagOverflow carries the round in which the earliest known overflow happened.
	tagOverflow algos.Tag = iota + 1
	tagFinished
	tagStop
)

// Run returns each subprogram's output, and the length of megaround that sufficed.
// All nodes of a component must call it in one round. They stay awake throughout.
func Run(node *algos.Node, plan Plan) (outputs []algos.Output, length int64) {
	for {
		a := attempt{Plan: plan, node: node, began: node.Round(), overflowAt: algos.Never, waitingFor: len(plan.Tree.Children)}
		if outputs, ok := a.run(); ok {
			return outputs, plan.Length
		}
		a.spreadOverflow()
		plan.Length *= 2
	}
}

type attempt struct {
	Plan
	node       *algos.Node
	copies     *copies
	began      int64
	overflowAt int64
	// waitingFor counts the children whose subtrees have not finished.
	waitingFor int
	stopped    bool
}

func (a *attempt) run() (outputs []algos.Output, ok bool) {
	a.copies = startCopies(a.node, a.Plan)
	defer a.copies.stop()
	for index := range a.Delays {
		a.copies.book(index)
	}
	queues := make([][]algos.Message, a.node.Degree())
	for a.copies.unfinished > 0 && a.overflowAt == algos.Never {
		a.megaround(queues)
	}
	if !a.awaitEnd() {
		return nil, false
	}
	for _, r := range a.copies.running {
		outputs = append(outputs, r.Output())
	}
	return outputs, true
}

// megaround waits for the next one in which a subprogram acts or is spoken to, and plays it.
func (a *attempt) megaround(queues [][]algos.Message) {
	round, _ := a.copies.next()
	start := algos.Never
	if round != algos.Never {
		start = a.began + round*a.Length
	}
	if inbox := a.node.Await(start, a.node.Ports()...); len(inbox) > 0 {
		round = (a.node.Round() - 1 - a.began) / a.Length
		a.hear(inbox)
	} else {
		a.copies.open(round, queues)
		a.send(queues)
	}
	for end := a.began + (round+1)*a.Length; a.node.Round() < end && a.overflowAt == algos.Never; {
		a.hear(a.node.Await(end, a.node.Ports()...))
	}
	// Word of an overflow moves a hop every real round, so no subprogram ever runs on a missing message.
	if a.overflowAt == algos.Never {
		a.copies.close(round)
	}
}

func (a *attempt) send(queues [][]algos.Message) {
	longest := 0
	for _, queue := range queues {
		longest = max(longest, len(queue))
	}
	if int64(longest) > a.Length {
		a.overflowAt = a.node.Round()
	}
	for turn := 0; turn < longest && a.overflowAt == algos.Never; turn++ {
		for port, queue := range queues {
			if turn < len(queue) {
				a.node.Send(port, queue[turn])
			}
		}
		a.hear(a.node.Listen(a.node.Ports()...))
	}
	for port := range queues {
		queues[port] = queues[port][:0]
	}
}

func (a *attempt) hear(inbox []algos.Envelope) {
	for _, in := range inbox {
		switch {
		case in.Channel != 0:
			a.copies.deliver(in)
		case in.Tag == tagOverflow:
			a.overflowAt = min(a.overflowAt, in.Words[0])
		case in.Tag == tagFinished:
			a.waitingFor--
		case in.Tag == tagStop:
			a.stopped = true
		}
	}
}

// awaitEnd reports whether the whole component finished. A node that overflowed never says that it has.
func (a *attempt) awaitEnd() bool {
	await := func(condition func() bool) bool {
		for a.overflowAt == algos.Never && !condition() {
			a.hear(a.node.Await(algos.Never, a.node.Ports()...))
		}
		return a.overflowAt == algos.Never
	}
	if !await(func() bool { return a.waitingFor == 0 }) {
		return false
	}
	if a.Tree.Parent != block.NoPort {
		a.node.Send(a.Tree.Parent, algos.Message{Tag: tagFinished})
		if !await(func() bool { return a.stopped }) {
			return false
		}
	}
	for _, port := range a.Tree.Children {
		a.node.Send(port, algos.Message{Tag: tagStop})
	}
	return true
}

// spreadOverflow floods the earliest overflow. It reaches everyone within the tree's
// diameter, so all nodes return in one round.
func (a *attempt) spreadOverflow() {
	for told := algos.Never; a.node.Round() <= a.overflowAt+2*a.Tree.Height; {
		if a.overflowAt < told {
			told = a.overflowAt
			a.node.SendAll(algos.Message{Tag: tagOverflow, Words: algos.Words{told}})
		}
		a.hear(a.node.Await(a.overflowAt+2*a.Tree.Height+1, a.node.Ports()...))
	}
}
