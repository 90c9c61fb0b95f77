package clock

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/wire"
)

// fanOut is the number of children in the tree over the ids. The parent of id is (id-1)/fanOut.
const fanOut = 8

// Barrier runs one phase of a hybrid program at one node. All its instants are network time.
//
// Any node may send to any other, so no promise among neighbours can end a round. Instead every message,
// local or global, is acknowledged. A node whose messages all are, and whose children in a tree over
// the ids have said the same, tells its parent. The root then names the next round in which anything
// can happen. Radios stay open and silence means nothing, so there is no timing assumption and no audit.
type Barrier struct {
	phase       uint64
	id, nodes   int
	program     Program
	start, slot time.Duration

	step *Step
	// round is the current one, or Never after the last. It is open once its messages have left.
	round int64
	open  bool
	err   error

	courier courier
	// next is the first later round that this subtree needs, as far as is known.
	next     int64
	reported bool
	local    []Frame
	global   []batch
}

// batch is some of the global messages that one node sent to this one in a round.
type batch struct {
	from, index int
	payloads    [][]byte
}

// NewBarrier prepares a phase at node id. Until Begin it takes in messages for round 0 and sends none.
func NewBarrier(phase uint64, id, nodes int, program Program) *Barrier {
	b := &Barrier{phase: phase, id: id, nodes: nodes, program: program, start: Forever, next: Never}
	b.step, b.err = program.Step()
	for child := range b.children {
		b.courier.expect(address{overlay: true, to: child}, b.note(noteRelease))
	}
	return b
}

// Begin sets the time of round 0. A slot above 0 only slows the rounds down.
func (b *Barrier) Begin(start, slot time.Duration) { b.start, b.slot = start, slot }

func (b *Barrier) children(yield func(int) bool) {
	for child := fanOut*b.id + 1; child <= fanOut*(b.id+1) && child < b.nodes; child++ {
		if !yield(child) {
			return
		}
	}
}

func (b *Barrier) parent() address { return address{overlay: true, to: (b.id - 1) / fanOut} }

func (b *Barrier) note(kind byte) note {
	return note{kind: kind, phase: b.phase, from: b.id, round: b.round}
}

// Receive takes in a packet from a link, or from the overlay if port is [OverlayPort]. Call Advance afterwards.
func (b *Barrier) Receive(port int, data []byte, now time.Duration) error {
	in, err := decodeNote(data)
	if err != nil || in.phase != b.phase || in.round < b.round || b.err != nil {
		return err
	}
	from := address{to: port}
	if port == OverlayPort {
		from = address{overlay: true, to: in.from}
	}
	if in.from >= b.nodes || !from.overlay && (in.kind > noteAck || len(in.payloads) > 1) {
		return wire.ErrMalformed
	}
	// Nobody is in a later round until this one is over everywhere, so any word from there is as good as a release.
	if in.round > b.round {
		if !b.reported {
			return fmt.Errorf("node %d is in round %d before round %d is over", in.from, in.round, b.round)
		}
		b.moveTo(in.round, now)
	}
	switch in.kind {
	case noteData:
		b.take(from, in)
		ack := b.note(noteAck)
		ack.index, ack.try = in.index, in.try
		b.courier.answer(from, ack, in.try)
	case noteAck:
		b.courier.settle(from, noteData, in.index, in.try == 0, now)
	case noteRelease:
		b.answerRelease(in.try)
	case noteReport:
		b.next = min(b.next, in.next)
		b.courier.settle(from, noteRelease, 0, false, now)
	case noteBusy:
		b.courier.heard(from, now)
	}
	return nil
}

func (b *Barrier) take(from address, in note) {
	if from.overlay {
		if !slices.ContainsFunc(b.global, func(had batch) bool { return had.from == in.from && had.index == in.index }) {
			b.global = append(b.global, batch{from: in.from, index: in.index, payloads: in.payloads})
		}
		return
	}
	at, had := slices.BinarySearchFunc(b.local, from.to, func(f Frame, port int) int { return f.Port - port })
	if !had {
		b.local = slices.Insert(b.local, at, Frame{Port: from.to, Payload: in.payloads[0]})
	}
}

// answerRelease treats a repeated release as the parent's question of how this subtree stands.
func (b *Barrier) answerRelease(try int) {
	switch {
	case b.reported:
		b.report(try)
	case try >= triesBeforeDoubt:
		b.courier.answer(b.parent(), b.note(noteBusy), 0)
	}
}

func (b *Barrier) report(try int) {
	report := b.note(noteReport)
	report.next = b.next
	b.courier.answer(b.parent(), report, try)
}

// Advance runs the program as far as it can go. Pass in every waiting packet first.
func (b *Barrier) Advance(now time.Duration) Actions {
	wake := Forever
	for moves := 0; b.err == nil && b.start != Forever && !b.reported; moves++ {
		if due := dueAt(b.start, b.slot, b.round); !b.open && b.round != Never && now < due {
			wake = due
			break
		}
		if moves == movesPerAdvance {
			wake = now
			break
		}
		if !b.open {
			b.openRound(now)
		}
		if !b.courier.idle() {
			break
		}
		if b.reported = true; b.id > 0 {
			b.report(0)
		} else if b.round != Never {
			b.moveTo(b.next, now)
		}
	}
	if b.err == nil && b.open {
		wake = min(wake, b.courier.retry(now))
	}
	return Actions{Packets: b.courier.collect(), Radio: true, Wake: wake}
}

// openRound sends the round's messages, and works out the next round that this node needs.
func (b *Barrier) openRound(now time.Duration) {
	b.open = true
	b.courier.restartTimers(now)
	step := b.step
	switch {
	case step == nil:
	case step.Round > b.round:
		b.next = min(b.next, step.Round)
	case step.Until == b.round+1, step.Round == b.round && len(step.Sends)+len(step.Global) > 0:
		b.next = b.round + 1 // this step, or one that a message ends, may be followed at once
	case step.Until != Never:
		b.next = min(b.next, step.Until-1)
	}
	if step == nil || step.Round != b.round {
		return
	}
	data := b.note(noteData)
	for _, sent := range step.Sends {
		data.payloads = [][]byte{sent.Payload}
		b.courier.send(address{to: sent.Port}, data, now)
	}
	for to, batch := range batches(step.Global) {
		if batch.from = b.id; to == b.id {
			b.global = append(b.global, batch)
			continue
		}
		data.index, data.payloads = batch.index, batch.payloads
		b.courier.send(address{overlay: true, to: to}, data, now)
	}
}

// batches groups frames by the node that they go to, in the order sent.
func batches(frames []Frame) func(yield func(int, batch) bool) {
	sorted := slices.SortedStableFunc(slices.Values(frames), func(a, b Frame) int { return a.Port - b.Port })
	return func(yield func(int, batch) bool) {
		for index := 0; len(sorted) > 0; index++ {
			to, next := sorted[0].Port, batch{index: index}
			for ; len(sorted) > 0 && sorted[0].Port == to && len(next.payloads) < maxBatch; sorted = sorted[1:] {
				next.payloads = append(next.payloads, sorted[0].Payload)
			}
			if !yield(to, next) {
				return
			}
		}
	}
}

// moveTo ends the current round, which is over at every node, and passes the word down the tree.
func (b *Barrier) moveTo(round int64, now time.Duration) {
	b.deliver()
	if round == Never && b.step != nil && b.err == nil {
		b.err = fmt.Errorf("round %d: %w", b.step.Round, ErrStarved)
	}
	b.round, b.open, b.reported, b.next = round, false, false, Never
	b.local, b.global = b.local[:0], b.global[:0]
	for child := range b.children {
		b.courier.send(address{overlay: true, to: child}, b.note(noteRelease), now)
	}
}

// deliver resumes the program if its step ends with this round. What it did not listen for is lost, as in the model.
func (b *Barrier) deliver() {
	if b.step == nil || b.step.Round > b.round {
		return
	}
	local := slices.DeleteFunc(b.local, func(f Frame) bool { return !slices.Contains(b.step.Ports, f.Port) })
	slices.SortFunc(b.global, func(x, y batch) int { return cmp.Or(x.from-y.from, x.index-y.index) })
	var global []Frame
	for _, batch := range b.global {
		for _, payload := range batch.payloads {
			global = append(global, Frame{Port: batch.from, Payload: payload})
		}
	}
	if len(local)+len(global) > 0 || b.step.Until == b.round+1 {
		b.program.Resume(b.round, local, global)
		b.step, b.err = b.program.Step()
	}
}

// Err returns [ErrStarved] or the program's failure once the phase cannot go on.
func (b *Barrier) Err() error { return b.err }

// Round returns the current round, or Never after the last.
func (b *Barrier) Round() int64 { return b.round }

// Spent returns how many rounds of the program's pending step have begun.
func (b *Barrier) Spent() int64 {
	if b.step == nil || b.round == Never {
		return 0
	}
	if b.open {
		return b.round + 1 - b.step.Round
	}
	return b.round - b.step.Round
}

// Finished reports that the programs of all nodes have returned.
func (b *Barrier) Finished() bool { return b.round == Never && b.err == nil }

// Holdup returns the party that has left this node without an answer for longest.
func (b *Barrier) Holdup(now time.Duration) Holdup {
	if !b.open {
		return Holdup{}
	}
	return b.courier.holdup(now)
}
