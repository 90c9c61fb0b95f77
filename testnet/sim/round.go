package sim

import (
	"fmt"
	"slices"

	"example.com/torpor/algos"
)

func (p *phase) end(id int) {
	if !p.nodes[id].ending {
		p.nodes[id].ending = true
		p.ending = append(p.ending, id)
	}
}

func (p *phase) playRound() error {
	for i := range p.batches {
		if err := p.checkMeetings(p.batches[i].meetings); err != nil {
			return err
		}
	}
	for _, id := range p.starting {
		if p.nodes[id].until == p.round+1 {
			p.end(id)
		}
	}
	for _, id := range p.starting {
		p.deliver(id)
	}
	slices.Sort(p.ending)
	for _, id := range p.starting {
		if node := &p.nodes[id]; !node.ending && node.until != algos.Never {
			p.agenda.add(id, node.until-1)
		}
	}
	p.starting = p.starting[:0]
	for _, id := range p.ending {
		p.agenda.remove(id)
	}
	err := p.runPrograms(p.ending, p.round+1, func(id int) {
		node := &p.nodes[id]
		end := node.firstArc + int(node.mailCount)
		p.machines[id].Resume(p.round, p.mail[node.firstArc:end:end], p.global[id])
		node.awakeSince, node.ending, node.mailCount = asleep, false, 0
	})
	clear(p.global)
	p.round++
	return err
}

// heard reports whether the far end of an arc is listening to it now.
func (p *phase) heard(arc *arcState) bool {
	return p.arcs[arc.far].namedIn == p.nodes[arc.to].awakeSince
}

func (p *phase) checkMeetings(meetings []int32) error {
	for _, index := range meetings {
		if arc := &p.arcs[index]; !p.heard(arc) {
			back := &p.arcs[arc.far]
			return fmt.Errorf("node %q: round %d: port %d: meets %q, which is not listening on that edge", p.graph.Name(int(back.to)), p.round, back.back, p.graph.Name(int(arc.to)))
		}
	}
	return nil
}

// deliver hands over a node's messages. Senders come in id order, and so do ports, which leaves every inbox in port order.
func (p *phase) deliver(id int) {
	node := &p.nodes[id]
	for i := range node.sent {
		if arc := &p.arcs[node.firstArc+node.sent[i].Port]; p.heard(arc) {
			to := &p.nodes[arc.to]
			slot := &p.mail[to.firstArc+int(to.mailCount)]
			slot.Port, slot.Message = int(arc.back), node.sent[i].Message
			to.mailCount++
			p.end(int(arc.to))
		}
	}
	if node.sendsGlobal {
		for _, sent := range p.machines[id].Step().Global {
			if p.nodes[sent.Peer].awakeSince != asleep {
				p.global[sent.Peer] = append(p.global[sent.Peer], algos.GlobalEnvelope{Peer: id, Message: sent.Message})
				p.end(sent.Peer)
			}
		}
	}
}
