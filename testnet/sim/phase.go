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
type phase struct {
	graph    *graph.Graph
	machines []*algos.Machine
	nodes    []nodeState
	// namedIn holds, per arc, the first round of the last step that named it.
	namedIn []int64
	agenda  agenda

	round    int64
	starting []int // nodes whose step starts in this round, in id order
	ending   []int // nodes whose step ends with it
	mail     []algos.Envelope
	global   map[int][]algos.GlobalEnvelope
}

type nodeState struct {
	// awakeSince is the first round of the step that the node is in, or asleep.
	awakeSince int64
	firstArc   int
	ending     bool
	// The node's inbox is mail[mailStart:mailStart+mailCount].
	mailStart, mailCount int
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
	for id := range p.nodes {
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
		graph:   g,
		nodes:   make([]nodeState, g.N()),
		namedIn: slices.Repeat([]int64{neverNamed}, 2*g.M()),
		agenda:  agenda{index: make([]int, g.N())},
		global:  map[int][]algos.GlobalEnvelope{},
	}
	arcs := 0
	for id := range p.nodes {
		p.nodes[id] = nodeState{awakeSince: asleep, firstArc: arcs}
		arcs += len(g.Arcs(id))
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
		p.starting = append(p.starting, id)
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
			p.starting = append(p.starting, id)
		} else {
			p.end(id)
		}
	}
	slices.Sort(p.starting)
	return true
}

func (p *phase) end(id int) {
	if !p.nodes[id].ending {
		p.nodes[id].ending = true
		p.ending = append(p.ending, id)
	}
}

func (p *phase) playRound() error {
	for _, id := range p.starting {
		p.wake(id)
	}
	for _, id := range p.starting {
		if err := p.address(id); err != nil {
			return err
		}
	}
	slices.Sort(p.ending)
	p.deliver()
	for _, id := range p.starting {
		if until := p.machines[id].Step().Until; !p.nodes[id].ending && until != algos.Never {
			p.agenda.add(id, until-1)
		}
	}
	p.starting = p.starting[:0]
	for _, id := range p.ending {
		node := &p.nodes[id]
		end := node.mailStart + node.mailCount
		p.agenda.remove(id)
		p.machines[id].Resume(p.round, p.mail[node.mailStart:end:end], p.global[id])
		*node = nodeState{awakeSince: asleep, firstArc: node.firstArc}
		if err := p.schedule(id, p.round+1); err != nil {
			return err
		}
	}
	clear(p.global)
	p.round++
	return nil
}

func (p *phase) wake(id int) {
	step, node := p.machines[id].Step(), &p.nodes[id]
	node.awakeSince = p.round
	for _, port := range step.Ports {
		p.namedIn[node.firstArc+port] = p.round
	}
	if step.Until == p.round+1 {
		p.end(id)
	}
}

// heard reports whether the far end of an arc is listening to it now.
func (p *phase) heard(arc graph.Arc) bool {
	to := &p.nodes[arc.To]
	return p.namedIn[to.firstArc+arc.Back] == to.awakeSince
}

// address checks a node's meetings, counts its messages at their receivers and hands over the global ones.
func (p *phase) address(id int) error {
	step, arcs := p.machines[id].Step(), p.graph.Arcs(id)
	for _, port := range step.Ports[:step.Meets] {
		if !p.heard(arcs[port]) {
			return fmt.Errorf("node %q: round %d: port %d: meets %q, which is not listening on that edge",
				p.graph.Name(id), p.round, port, p.graph.Name(arcs[port].To))
		}
	}
	for i := range step.Sends {
		if arc := arcs[step.Sends[i].Port]; p.heard(arc) {
			p.nodes[arc.To].mailCount++
			p.end(arc.To)
		}
	}
	for _, sent := range step.Global {
		if p.nodes[sent.Peer].awakeSince != asleep {
			p.global[sent.Peer] = append(p.global[sent.Peer], algos.GlobalEnvelope{Peer: id, Message: sent.Message})
			p.end(sent.Peer)
		}
	}
	return nil
}

// deliver copies the round's messages into one flat mailbox. Senders come in id
// order, and so do ports, which leaves every inbox in port order.
func (p *phase) deliver() {
	total := 0
	for _, id := range p.ending {
		node := &p.nodes[id]
		node.mailStart, node.mailCount, total = total, 0, total+node.mailCount
	}
	p.mail = slices.Grow(p.mail[:0], total)[:total]
	for _, id := range p.starting {
		sends, arcs := p.machines[id].Step().Sends, p.graph.Arcs(id)
		for i := range sends {
			if arc := arcs[sends[i].Port]; p.heard(arc) {
				to := &p.nodes[arc.To]
				p.mail[to.mailStart+to.mailCount] = algos.Envelope{Port: arc.Back, Message: sends[i].Message}
				to.mailCount++
			}
		}
	}
}
