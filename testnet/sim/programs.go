package sim

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"example.com/torpor/algos"
)

// leastBatch nodes are worth a thread of their own.
const leastBatch = 512

// batch is what one thread's nodes have decided to do next.
type batch struct {
	// Some nodes start a step in the next round, with these messages and claiming meetings on these arcs.
	starting []int
	outbox   []algos.Envelope
	meetings []int32
	// Others start one later.
	later []appointment
	// failed is the first node whose program has, or -1.
	failed int
	// padding keeps two threads' batches out of one cache line.
	_ [64]byte
}

// runPrograms has advance run some nodes' programs up to their next steps, and books those. Programs share
// nothing, so they run on all cores; the batches are then read in id order, so no result depends on that.
func (p *phase) runPrograms(ids []int, nextRound int64, advance func(id int)) error {
	threads := 1
	if len(ids) >= 2*leastBatch {
		threads = min(runtime.GOMAXPROCS(0), len(ids)/leastBatch)
	}
	p.batches = slices.Grow(p.batches[:0], threads)[:threads]
	if threads == 1 {
		p.runBatch(&p.batches[0], ids, nextRound, advance)
	} else {
		var all sync.WaitGroup
		for i := range threads {
			all.Go(func() { p.runBatch(&p.batches[i], ids[i*len(ids)/threads:(i+1)*len(ids)/threads], nextRound, advance) })
		}
		all.Wait()
	}
	for i := range p.batches {
		b := &p.batches[i]
		if b.failed >= 0 {
			return p.failure(b.failed)
		}
		p.starting = append(p.starting, b.starting...)
		for _, wake := range b.later {
			p.agenda.add(wake.node, wake.round)
		}
	}
	return nil
}

func (p *phase) runBatch(b *batch, ids []int, nextRound int64, advance func(id int)) {
	b.starting, b.outbox, b.meetings, b.later, b.failed = b.starting[:0], b.outbox[:0], b.meetings[:0], b.later[:0], -1
	for _, id := range ids {
		advance(id)
		switch step := p.machines[id].Step(); {
		case step == nil && p.machines[id].Err() != nil:
			b.failed = id
			return
		case step == nil:
		case step.Round == nextRound:
			p.post(b, id, step)
			b.starting = append(b.starting, id)
		default:
			b.later = append(b.later, appointment{step.Round, id})
		}
	}
}

// post enters a step that starts in the round to be played next.
func (p *phase) post(b *batch, id int, step *algos.Step) {
	node := &p.nodes[id]
	node.awakeSince, node.until, node.sendsGlobal = step.Round, step.Until, len(step.Global) > 0
	for i, port := range step.Ports {
		if p.arcs[node.firstArc+port].namedIn = step.Round; i < step.Meets {
			b.meetings = append(b.meetings, int32(node.firstArc+port))
		}
	}
	b.outbox = append(b.outbox, step.Sends...)
	node.sent = b.outbox[len(b.outbox)-len(step.Sends):]
}

func (p *phase) failure(id int) error {
	err := p.machines[id].Err()
	if refusal, ok := errors.AsType[algos.Refusal](err); ok {
		return refusal // it is about the network, whichever node says it
	}
	return fmt.Errorf("node %q: %w", p.graph.Name(id), err)
}
