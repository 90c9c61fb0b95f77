package rg

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// briefWave is the greatest limit at which nodes meet in every step rather than await a message.
// Meetings are cheaper on daemons, and long waits in the simulator.
const briefWave = 8

// wave is one node's part in a thresholded search over layered covers (Theorem 3.8).
//
// A step is one unit of distance. It begins with a pass for each level whose period divides it, from
// the top down, and ends with one round for the edges. A cluster is active, and takes part in these
// polls, from when its parent cluster is reached until it is reached itself. In the same way a node
// attends to an edge from when its home cluster, on the lowest level that guards the edge, is reached.
type wave struct {
	node   *algos.Node
	levels []*level
	limit  int64
	// relay, if set, is called once the arrival is final. It turns the cargo that came with the
	// wave into the cargo to pass on.
	relay func(port int, heard cargo) cargo

	start   int64
	active  [][]*branch // by level
	waiting [][]edge    // by the level that guards them
	open    []edge

	arrival timed.Arrival
	cargo   cargo
	settled bool

	tallies      []tally
	meet, listen []int
}

// cargo describes the sender's branch of the cluster that a search spreads from.
type cargo struct{ cluster, hops, length, slot int64 }

// edge is a port that the wave has not crossed yet.
type edge struct {
	port           int
	length, stride int64
	// last is the last step in which a message could bring a distance within the limit.
	last int64
	// mutual says that no level guards the edge, so that both ends attend to it from the start.
	mutual bool
}

// run plays the wave, and returns the arrival and the round by which all nodes are done.
func (w *wave) run(lengths []int64, offset int64) (arrival timed.Arrival, end int64) {
	w.start = w.node.Round()
	w.arrival = timed.Arrival{Step: timed.Unreached, Port: block.NoPort}
	if offset <= w.limit {
		w.arrival.Step = offset
	}
	w.active = make([][]*branch, len(w.levels))
	if top := len(w.levels) - 1; top >= 0 {
		w.active[top] = slices.Clone(w.levels[top].branches)
	}
	w.sortEdges(lengths)

	for step := w.nextDuty(0); step < w.limit; step = w.nextDuty(step + 1) {
		w.poll(step)
		w.settleBy(step)
		step = w.attend(step)
	}
	w.settleBy(w.limit)
	return w.arrival, w.firstRound(w.limit)
}

func (w *wave) sortEdges(lengths []int64) {
	w.waiting = make([][]edge, len(w.levels))
	for port, length := range lengths {
		if length == 0 || length > w.limit {
			continue
		}
		e := edge{port: port, length: length, stride: stride(length)}
		e.last = roundUp(w.limit-length, e.stride)
		if guard := slices.IndexFunc(w.levels, func(l *level) bool { return l.guards(length) }); guard >= 0 {
			w.waiting[guard] = append(w.waiting[guard], e)
		} else {
			e.mutual = true
			w.open = append(w.open, e)
		}
	}
}

// firstRound returns the round in which a step begins.
func (w *wave) firstRound(step int64) int64 {
	round := w.start + step
	for _, l := range w.levels {
		round += block.CeilDiv(step, l.period) * l.rounds()
	}
	return round
}

// nextDuty returns the first step, from the given one on, in which this node has something to do.
func (w *wave) nextDuty(from int64) int64 {
	next := w.limit
	for i, l := range w.levels {
		if len(w.active[i]) > 0 {
			next = min(next, roundUp(from, l.period))
		}
	}
	w.open = slices.DeleteFunc(w.open, func(e edge) bool { return e.last < from })
	for _, e := range w.open {
		next = min(next, roundUp(from, e.stride))
	}
	return next
}

// poll asks, in each active cluster that is due, whether the wave is about to reach a member.
func (w *wave) poll(step int64) {
	round := w.firstRound(step)
	for i, l := range slices.Backward(w.levels) {
		if step%l.period != 0 {
			continue
		}
		if len(w.active[i]) > 0 {
			w.node.SleepUntil(round)
			w.pollLevel(i, w.arrival.Step <= step+l.lead)
		}
		round += l.rounds()
	}
}

func (w *wave) pollLevel(i int, expected bool) {
	w.tallies = slices.Grow(w.tallies[:0], len(w.active[i]))[:len(w.active[i])]
	for j, b := range w.active[i] {
		w.tallies[j] = tally{branch: b, subtree: sums{block.Bit(b.member && expected)}, reports: w.tallies[j].reports[:0]}
	}
	w.levels[i].pass(w.node, w.tallies)
	w.active[i] = w.active[i][:0]
	for _, t := range w.tallies {
		if t.total[0] == 0 {
			w.active[i] = append(w.active[i], t.branch)
		} else {
			w.activateBelow(i, t.cluster)
		}
	}
}

// activateBelow wakes all that was waiting for a cluster of level i to be reached.
func (w *wave) activateBelow(i int, cluster int64) {
	if cluster == w.levels[i].home {
		w.open = append(w.open, w.waiting[i]...)
	}
	if i == 0 {
		return
	}
	for _, b := range w.levels[i-1].branches {
		if b.enclosing == cluster {
			w.active[i-1] = append(w.active[i-1], b)
		}
	}
}

func (w *wave) settleBy(step int64) {
	if w.settled || w.arrival.Step > step {
		return
	}
	w.settled = true
	if w.relay != nil {
		w.cargo = w.relay(w.arrival.Port, w.cargo)
	}
}

// attend serves the edges that are due in a step. It returns the last step that it spent on them.
func (w *wave) attend(step int64) int64 {
	round := w.firstRound(step+1) - 1
	w.meet, w.listen = w.meet[:0], w.listen[:0]
	if steps := w.vigil(step); steps > 1 {
		for _, e := range w.open {
			w.listen = append(w.listen, e.port)
		}
		w.node.SleepUntil(round)
		w.hear(w.node.Await(round+steps, w.listen...))
		return step + w.node.Round() - 1 - round
	}

	isDue := func(e edge) bool { return step%e.stride == 0 && step <= e.last }
	if !slices.ContainsFunc(w.open, isDue) {
		return step
	}
	w.node.SleepUntil(round)
	for _, e := range w.open {
		if !isDue(e) {
			continue
		}
		if w.settled {
			c := w.cargo
			w.node.Send(e.port, algos.Message{Words: algos.Words{w.arrival.Step + e.length, c.cluster, c.hops, c.length, c.slot}})
		}
		if e.mutual {
			w.meet = append(w.meet, e.port)
		} else {
			w.listen = append(w.listen, e.port)
		}
	}
	if w.settled {
		w.open = slices.DeleteFunc(w.open, isDue)
		w.listen = w.listen[:0]
	}
	w.hear(w.node.MeetAndListen(w.meet, w.listen))
	return step
}

// vigil returns for how many steps in a row, from this one on, the node has only to listen.
func (w *wave) vigil(step int64) int64 {
	if w.limit <= briefWave {
		return 0
	}
	until := step
	for _, e := range w.open {
		if e.stride == 1 {
			until = max(until, e.last+1)
		}
	}
	for _, l := range w.levels {
		until = min(until, roundUp(step+1, l.period))
	}
	return min(until, w.arrival.Step) - step
}

// hear takes the offers of settled neighbours, in port order. They need no answer.
func (w *wave) hear(inbox []algos.Envelope) {
	if len(inbox) == 0 {
		return
	}
	for _, in := range inbox {
		if offer := in.Words[0]; offer <= w.limit && offer < w.arrival.Step {
			w.arrival = timed.Arrival{Step: offer, Port: in.Port}
			w.cargo = cargo{in.Words[1], in.Words[2], in.Words[3], in.Words[4]}
		}
	}
	w.open = slices.DeleteFunc(w.open, func(e edge) bool {
		_, heard := block.ArrivedOn(inbox, e.port)
		return heard
	})
}

func roundUp(value, unit int64) int64 { return block.CeilDiv(value, unit) * unit }
