package catalog

import (
	"fmt"
	"math/rand/v2"

	"example.com/torpor/algos"
	"example.com/torpor/algos/probe"
	"example.com/torpor/graph"
)

var probes = []Entry{
	{
		Program:   probe.Exchange,
		Guarantee: "tests the links: a message on every port in every round",
		Source:    "this project",
		Check:     checkExchange,
	},
	{
		Program:   probe.Doze,
		Guarantee: "tests sleep: seeded naps, so that some messages must be lost",
		Source:    "this project",
		Check:     checkDoze,
	},
}

// checkExchange checks the digests of probe/exchange by replaying the run round by round.
func checkExchange(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return expectDigests(g, outputs, replay(g, task, func(p *prober, round int64) {
		p.wake, p.until = round, round+1
		for port := range p.sends {
			p.sends[port], p.listens[port] = true, true
		}
	}))
}

// checkDoze checks the digests of probe/doze by replaying the run round by round.
func checkDoze(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	return expectDigests(g, outputs, replay(g, task, func(p *prober, round int64) {
		p.wake = round + p.random.Int64N(13)
		for port := range p.sends {
			p.sends[port] = p.random.IntN(4) > 0
			p.listens[port] = p.random.IntN(4) > 0
		}
		p.until = p.wake + 1
		if p.random.IntN(3) == 0 {
			p.until += p.random.Int64N(8)
		}
	}))
}

func expectDigests(g *graph.Graph, outputs []algos.Output, digests []int64) error {
	if len(outputs) != len(digests) {
		return fmt.Errorf("expected the outputs of %d nodes, found %d", len(digests), len(outputs))
	}
	for id, want := range digests {
		if found := outputs[id].Get("digest").Number; found != want {
			return fmt.Errorf("node %q: digest: expected %d, found %d", g.Name(id), want, found)
		}
	}
	return nil
}

// prober is a node of a probe. It sends in round wake, and listens from then
// until it hears something or round until begins.
type prober struct {
	random         *rand.Rand
	digest         uint64
	wake, until    int64
	sends, listens []bool
}

// replay returns every node's digest. It calls plan whenever a node needs its next waking.
func replay(g *graph.Graph, task algos.Task, plan func(p *prober, round int64)) []int64 {
	probers := make([]prober, g.N())
	for id := range probers {
		random, degree := algos.NewRand(task.Seed, id), len(g.Arcs(id))
		probers[id] = prober{random: random, digest: random.Uint64(), sends: make([]bool, degree), listens: make([]bool, degree)}
	}
	before := make([]uint64, g.N())
	for round := range task.Params.Get(algos.Param{Name: "rounds", Default: 100}) {
		for id := range probers {
			if probers[id].until == round {
				plan(&probers[id], round)
			}
			before[id] = probers[id].digest
		}
		for id := range probers {
			p := &probers[id]
			for port, arc := range g.Arcs(id) {
				if sender := &probers[arc.To]; p.wake <= round && p.listens[port] && sender.wake == round && sender.sends[arc.Back] {
					p.hear(round, port, mix(before[arc.To], uint64(arc.Back)))
				}
			}
		}
	}
	digests := make([]int64, g.N())
	for id, p := range probers {
		digests[id] = int64(p.digest >> 11)
	}
	return digests
}

// hear takes in the message that a sender derives from key: its tag, channel and six words.
func (p *prober) hear(round int64, port int, key uint64) {
	p.digest = mix(p.digest, uint64(round), uint64(port), key&0xffff, key>>32)
	for word := range uint64(6) {
		p.digest = mix(p.digest, mix(key, word))
	}
	p.until = round + 1
}

func mix(state uint64, numbers ...uint64) uint64 {
	for _, number := range numbers {
		state += number + 0x9e3779b97f4a7c15
		state = (state ^ state>>30) * 0xbf58476d1ce4e5b9
		state = (state ^ state>>27) * 0x94d049bb133111eb
		state ^= state >> 31
	}
	return state
}
