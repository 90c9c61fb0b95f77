package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// workBetweenPolls is how many node steps pass between looks at the context and progress reports.
const workBetweenPolls = 1 << 16

// phase is one phase of a run in progress. It visits only rounds in which a step starts or times out.
//
// With many nodes, reaching a machine's memory costs more than anything done there. So a step is copied
// into flat arrays right after its program has made it, and the round is played on those alone.
type phase struct {
	graph    *graph.Graph
	machines []*algos.Machine
	nodes    []nodeState
	arcs     []arcState
	agenda   agenda

	round    int64
	starting []int // nodes whose step starts in this round, in id order
	ending   []int // nodes whose step ends with it
	// outbox holds the messages of the steps that start, and meetings the arcs on which they claim one.
	outbox   []algos.Envelope
	meetings []int32
	mail     []algos.Envelope
	global   map[int][]algos.GlobalEnvelope
}

type nodeState struct {
	// The node is in a step from round awakeSince, unless that is asleep, to round until-1 at most.
	awakeSince, until int64
	firstArc          int
	// Its messages are outbox[sentStart:sentEnd], and its inbox is mail[mailStart:mailStart+mailCount].
	sentStart, sentEnd, mailStart, mailCount int32
	ending, sendsGlobal                      bool
}

type arcState struct {
	// namedIn is the first round of the last step that named the arc.
	namedIn int64
	// The arc leads to node to, where it is port back and arcs[far].
	to, back, far int32
}

const (
	asleep     = -1
	neverNamed = -2
)

func (n *Network) runPhase(ctx context.Context, name string, start func(id int) *algos.Machine) ([]*algos.Machine, error) {
	p := newPhase(n.graph)
	defer func() {
		for _, machine := range p.machines {
			machine.Stop()
		}
	}()
	for id := range n.graph.N() {
		p.machines = append(p.machines, start(id))
		if err := p.schedule(id, 0); err != nil {
			return nil, err
		}
	}
	for work := workBetweenPolls; p.findRound(); work += len(p.starting) + len(p.ending) + 1 {
		if work >= workBetweenPolls {
			work = 0
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if n.Progress != nil {
				n.Progress(name, p.round)
			}
		}
		if err := p.playRound(); err != nil {
			return nil, err
		}
	}
	for id, machine := range p.machines {
		if step := machine.Step(); step != nil {
			return nil, fmt.Errorf("node %q: round %d: waits for a message that no node will send", p.graph.Name(id), step.Round)
		}
	}
	return p.machines, nil
}

func newPhase(g *graph.Graph) *phase {
	p := &phase{
		graph:  g,
		nodes:  make([]nodeState, g.N()),
		arcs:   make([]arcState, 0, 2*g.M()),
		agenda: agenda{index: make([]int, g.N())},
		global: map[int][]algos.GlobalEnvelope{},
	}
	for id, arcs := 0, 0; id < g.N(); id++ {
		p.nodes[id] = nodeState{awakeSince: asleep, firstArc: arcs}
		arcs += len(g.Arcs(id))
	}
	for id := range g.N() {
		for _, arc := range g.Arcs(id) {
			p.arcs = append(p.arcs, arcState{namedIn: neverNamed, to: int32(arc.To), back: int32(arc.Back), far: int32(p.nodes[arc.To].firstArc + arc.Back)})
		}
	}
	return p
}

// schedule books a node's pending step. Steps that start in nextRound bypass the agenda.
func (p *phase) schedule(id int, nextRound int64) error {
	switch step := p.machines[id].Step(); {
	case step == nil:
		err := p.machines[id].Err()
		if refusal, ok := errors.AsType[algos.Refusal](err); ok {
			return refusal // it is about the network, whichever node says it
		}
		if err != nil {
			return fmt.Errorf("node %q: %w", p.graph.Name(id), err)
		}
	case step.Round == nextRound:
		p.post(id, step)
	default:
		p.agenda.add(id, step.Round)
	}
	return nil
}

// findRound moves to the next round in which something happens, if there is one.
func (p *phase) findRound() bool {
	p.ending = p.ending[:0]
	if len(p.starting) == 0 {
		if p.agenda.Len() == 0 {
			return false
		}
		p.round = p.agenda.entries[0].round
	}
	for p.agenda.Len() > 0 && p.agenda.entries[0].round == p.round {
		id := p.agenda.entries[0].node
		p.agenda.remove(id)
		if p.nodes[id].awakeSince == asleep {
			p.post(id, p.machines[id].Step())
		} else {
			p.end(id)
		}
	}
	slices.Sort(p.starting)
	return true
}
