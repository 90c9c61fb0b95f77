package sim

import (
	"context"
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
	batches  []batch
	mail     []algos.Envelope
	global   map[int][]algos.GlobalEnvelope
}

type nodeState struct {
	// The node is in a step from round awakeSince, unless that is asleep, to round until-1 at most.
	awakeSince, until int64
	firstArc          int
	// sent lies in a batch's outbox, and the inbox is mail[firstArc:firstArc+mailCount].
	sent                []algos.Envelope
	mailCount           int32
	ending, sendsGlobal bool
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
			if machine != nil {
				machine.Stop()
			}
		}
	}()
	all := make([]int, n.graph.N())
	for id := range all {
		all[id] = id
	}
	if err := p.runPrograms(all, 0, func(id int) { p.machines[id] = start(id) }); err != nil {
		return nil, err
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
		graph:    g,
		machines: make([]*algos.Machine, g.N()),
		batches:  make([]batch, 1),
		nodes:    make([]nodeState, g.N()),
		arcs:     make([]arcState, 0, 2*g.M()),
		mail:     make([]algos.Envelope, 2*g.M()),
		agenda:   agenda{index: make([]int, g.N())},
		global:   map[int][]algos.GlobalEnvelope{},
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
			p.post(&p.batches[0], id, p.machines[id].Step())
			p.starting = append(p.starting, id)
		} else {
			p.end(id)
		}
	}
	slices.Sort(p.starting)
	return true
}
