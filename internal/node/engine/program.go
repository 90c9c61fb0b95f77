package engine

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
)

// program shows a machine to the clock, which knows messages only as bytes, and ports only as the node's links.
type program struct {
	machine *algos.Machine
	// links holds the link behind each of the program's ports, in increasing order.
	links    []int
	observer Observer

	step   clock.Step
	inbox  []algos.Envelope
	global []algos.GlobalEnvelope
	err    error
}

func (p *program) portOf(link int) int {
	port, _ := slices.BinarySearch(p.links, link)
	return port
}

func (p *program) Step() (*clock.Step, error) {
	step := p.machine.Step()
	if step == nil {
		return nil, cmp.Or(p.err, p.machine.Err())
	}
	p.step = clock.Step{Round: step.Round, Until: step.Until, Sends: p.step.Sends[:0], Global: p.step.Global[:0], Ports: p.step.Ports[:0], Meets: step.Meets}
	for _, port := range step.Ports {
		p.step.Ports = append(p.step.Ports, p.links[port])
	}
	for _, sent := range step.Sends {
		p.step.Sends = append(p.step.Sends, clock.Frame{Port: p.links[sent.Port], Payload: encodeMessage(sent.Message)})
	}
	for _, sent := range step.Global {
		p.step.Global = append(p.step.Global, clock.Frame{Port: sent.Peer, Payload: encodeMessage(sent.Message)})
	}
	return &p.step, nil
}

func (p *program) Resume(last int64, local, global []clock.Frame) {
	decode := func(frame clock.Frame) algos.Message {
		message, err := decodeMessage(frame.Payload)
		if err != nil {
			p.err = fmt.Errorf("round %d: %w", last, err)
		}
		return message
	}
	p.inbox, p.global = p.inbox[:0], p.global[:0]
	for _, frame := range local {
		p.inbox = append(p.inbox, algos.Envelope{Port: p.portOf(frame.Port), Message: decode(frame)})
	}
	for _, frame := range global {
		p.global = append(p.global, algos.GlobalEnvelope{Peer: frame.Port, Message: decode(frame)})
	}
	if p.err != nil {
		p.machine.Stop()
		return
	}
	p.observer.Stepped(Activity{AwakeRounds: last + 1 - p.step.Round, Sent: p.step.Sends, Received: local, GlobalSent: len(p.step.Global), GlobalReceived: len(global)})
	p.machine.Resume(last, p.inbox, p.global)
}
