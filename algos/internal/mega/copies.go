package mega

import (
	"errors"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/queue"
)

// copies plays host to the subprograms at one node. Its rounds are megarounds.
type copies struct {
	node    *algos.Node
	running []running
	// due holds, for each copy that has not finished, when its step starts or ends. Entries may be stale.
	due        queue.Queue
	unfinished int
	// ending lists the copies whose step ends with the current megaround.
	ending []int
}

type running struct {
	*algos.Machine
	delay int64
	// awake says that the step has started, and dueAt is its one valid entry in the queue.
	awake, ending bool
	dueAt         int64
	named         []bool
	inbox         []algos.Envelope
}

func startCopies(node *algos.Node, plan Plan) *copies {
	know := algos.Knowledge{ID: node.ID(), N: node.N(), MaxWeight: node.MaxWeight(), Weights: block.Weights(node)}
	c := &copies{node: node, running: make([]running, len(plan.Delays)), unfinished: len(plan.Delays)}
	for index, delay := range plan.Delays {
		program := algos.Program{Main: func(sub *algos.Node) algos.Output { return plan.Run(index, sub) }}
		c.running[index] = running{Machine: program.Start(know), delay: delay, named: make([]bool, node.Degree())}
	}
	return c
}

// book schedules a copy's next step.
func (c *copies) book(index int) {
	r := &c.running[index]
	if refusal, ok := errors.AsType[algos.Refusal](r.Err()); ok {
		c.node.Refusef("%s", refusal)
	} else if err := r.Err(); err != nil {
		c.node.Failf("subprogram %d: %v", index, err)
	}
	if step := r.Step(); step == nil {
		r.dueAt = algos.Never
		c.unfinished--
	} else {
		c.remind(index, step.Round)
	}
}

func (c *copies) remind(index int, ownRound int64) {
	r := &c.running[index]
	r.dueAt = ownRound + r.delay
	c.due.Add(r.dueAt, index)
}

// next returns the first megaround in which a step starts or ends, or Never, and whose step that is.
func (c *copies) next() (round int64, index int) {
	first, found := c.due.First(func(e queue.Entry) bool { return e.Key == c.running[e.Index].dueAt })
	if !found {
		return algos.Never, 0
	}
	return first.Key, first.Index
}

// open starts a megaround, and adds what the copies send in it to the queue of each port.
func (c *copies) open(round int64, queues [][]algos.Message) {
	for due, index := c.next(); due == round; due, index = c.next() {
		r := &c.running[index]
		step := r.Step()
		r.dueAt = algos.Never
		if !r.awake {
			r.awake = true
			for _, port := range step.Ports {
				r.named[port] = true
			}
			for _, sent := range step.Sends {
				sent.Channel = uint32(index + 1)
				queues[sent.Port] = append(queues[sent.Port], sent.Message)
			}
		}
		if step.Until == round-r.delay+1 {
			c.end(index)
		} else if step.Until != algos.Never {
			c.remind(index, step.Until-1)
		}
	}
}

func (c *copies) end(index int) {
	if r := &c.running[index]; !r.ending {
		r.ending, c.ending = true, append(c.ending, index)
	}
}

// deliver hands a message to its copy, if that listens on the port.
func (c *copies) deliver(in algos.Envelope) {
	index := int(in.Channel - 1)
	if r := &c.running[index]; r.named[in.Port] {
		in.Channel = 0
		r.inbox = append(r.inbox, in)
		c.end(index)
	}
}

// close ends a megaround.
func (c *copies) close(round int64) {
	for _, index := range c.ending {
		r := &c.running[index]
		slices.SortFunc(r.inbox, func(a, b algos.Envelope) int { return a.Port - b.Port })
		clear(r.named)
		r.Resume(round-r.delay, r.inbox, nil)
		r.awake, r.ending, r.inbox = false, false, r.inbox[:0]
		c.book(index)
	}
	c.ending = c.ending[:0]
}

func (c *copies) stop() {
	for _, r := range c.running {
		r.Stop()
	}
}
