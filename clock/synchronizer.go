package clock

import (
	"fmt"
	"time"
)

const (
	// shortestSleep is not worth closing the radio for: a round that near starts at once.
	shortestSleep = 2 * time.Millisecond
	// movesPerAdvance returns control to the host even if the program never needs a neighbour.
	movesPerAdvance = 1024
)

// Violation is a frame that came after its round was over: the timing assumption broke.
type Violation struct {
	Port  int
	Round int64
}

func (v *Violation) Error() string {
	return fmt.Sprintf("round %d: port %d: a message came after its round was over", v.Round, v.Port)
}

// Synchronizer runs one phase of a program at one node. All its instants are network time.
//
// Round r is due at start + r*slot, but the slot only paces the run. A round is over
// when, on every port listened to, the neighbour has sent its frame, has promised that
// none is coming, or has let a guard of knocks go unanswered. A late node stays on and
// answers, so its neighbours wait. With slot 0 the radio stays open and silence means nothing.
type Synchronizer struct {
	phase   uint64
	program Program
	links   []link

	start, slot, guard time.Duration

	step *Step
	// round is the current round if active, else the next awake one, or Never.
	round  int64
	active bool
	asleep bool
	err    error

	received []Frame
	packets  []Packet
}

// NewSynchronizer prepares a phase. Until Begin it answers knocks and runs no round,
// so neighbours that learn the start first wait for it. Packets of other phases are ignored.
func NewSynchronizer(phase uint64, ports int, guard time.Duration, program Program) *Synchronizer {
	s := &Synchronizer{phase: phase, program: program, links: make([]link, ports), start: Forever, guard: guard}
	s.load()
	return s
}

// Begin sets the time of round 0 and the pace.
func (s *Synchronizer) Begin(start, slot time.Duration) { s.start, s.slot = start, slot }

// Receive takes in a packet and keeps data. Call Advance afterwards.
func (s *Synchronizer) Receive(port int, data []byte, now time.Duration) error {
	in, err := decodeStatus(data)
	if err != nil || in.phase != s.phase || s.asleep {
		return err
	}
	if round, late := s.links[port].merge(in, s.round, now); late && s.err == nil {
		s.err = &Violation{Port: port, Round: round}
	}
	return nil
}

// Advance runs the program as far as it can go. Pass in every waiting packet first.
func (s *Synchronizer) Advance(now time.Duration) Actions {
	s.packets = s.packets[:0]
	if s.asleep && now < s.due(s.round) {
		return Actions{Wake: s.due(s.round)}
	}
	s.asleep = false
	s.readSilence(now)
	moves := 0
	for s.err == nil && moves < movesPerAdvance && s.move(now) {
		moves++
	}
	wake, needy := s.flush(now)
	switch {
	case moves == movesPerAdvance:
		wake = now
	case !s.active && !s.isDue(now):
		wake = min(wake, s.due(s.round))
		if s.paced() && !needy {
			s.fallAsleep()
		}
	}
	return Actions{Packets: s.packets, Radio: !s.asleep, Wake: wake}
}

// Err returns a [*Violation], [ErrStarved] or the program's failure once the phase cannot go on.
func (s *Synchronizer) Err() error { return s.err }

// Round returns the current or next awake round, or Never after the last.
func (s *Synchronizer) Round() int64 { return s.round }

// Spent returns how many rounds of the program's pending step have begun.
func (s *Synchronizer) Spent() int64 {
	if s.step == nil {
		return 0
	}
	return s.floor() - s.step.Round
}

// Finished reports that the program has returned and the radio, if it is to close, has closed.
func (s *Synchronizer) Finished() bool {
	return s.round == Never && s.err == nil && s.start != Forever && (s.asleep || !s.paced())
}

// Holdup returns the port on which the node has knocked in vain for longest, of those that hold it up.
func (s *Synchronizer) Holdup(now time.Duration) (worst Holdup) {
	for port := range s.links {
		if l := &s.links[port]; l.needy && len(l.knocks) > 0 && (l.met || !s.paced()) && now-l.unansweredSince > worst.For {
			worst = Holdup{Port: port, For: now - l.unansweredSince}
		}
	}
	return worst
}

// Log returns a copy of a port's log, from round since on.
func (s *Synchronizer) Log(port int, since int64) Log { return s.links[port].log.since(since) }

func (s *Synchronizer) paced() bool { return s.slot > 0 }

func (s *Synchronizer) tick() time.Duration { return s.guard / time.Duration(s.knocksInAGuard()) }

func (s *Synchronizer) knocksInAGuard() int { return max(knocksPerGuard, int(s.guard/longestTick)) }

func (s *Synchronizer) due(round int64) time.Duration { return dueAt(s.start, s.slot, round) }

func (s *Synchronizer) isDue(now time.Duration) bool {
	if s.paced() {
		now += shortestSleep
	}
	return s.due(s.round) <= now
}

// readSilence turns old knocks into promises. A neighbour that did not answer from time x
// on had no round due by x, so one silence can clear many rounds.
func (s *Synchronizer) readSilence(now time.Duration) {
	if !s.paced() {
		return
	}
	for port := range s.links {
		l := &s.links[port]
		if len(l.knocks) == s.knocksInAGuard() && now-l.knocks[0] >= s.guard && l.knocks[0] >= s.start {
			l.silentBelow = int64((l.knocks[0]-s.start)/s.slot) + 1
		}
	}
}

// move starts or ends one round, and reports whether it could.
func (s *Synchronizer) move(now time.Duration) bool {
	if s.active {
		return s.endRound()
	}
	if !s.isDue(now) {
		return false
	}
	if s.round == s.step.Round {
		for _, sent := range s.step.Sends {
			if s.links[sent.Port].unacked() >= window {
				return false
			}
		}
		s.openStep()
	}
	s.active = true
	return true
}

func (s *Synchronizer) openStep() {
	for _, sent := range s.step.Sends {
		s.links[sent.Port].queue(s.round, sent.Payload)
	}
	for i, port := range s.step.Ports {
		l := &s.links[port]
		l.named, l.met = true, i < s.step.Meets
		if l.met {
			l.owed = max(l.owed, s.round+1)
		}
	}
}

// endRound ends the current round if every named port allows it. A step that
// spans rounds passes at once over all those that are known to be empty.
func (s *Synchronizer) endRound() bool {
	promised, last := Never, s.step.Until-1
	for _, port := range s.step.Ports {
		l := &s.links[port]
		promised = min(promised, l.promised())
		if len(l.inbox) > 0 {
			last = min(last, l.inbox[0].round)
		}
	}
	switch {
	case promised <= s.round:
		return false
	case promised == Never && last == Never-1:
		s.err = fmt.Errorf("round %d: %w", s.step.Round, ErrStarved)
		return false
	}
	next := max(s.round+1, min(promised, last))
	for _, port := range s.step.Ports {
		s.links[port].log.Listened.add(s.round, next)
	}
	if s.round == last {
		s.closeStep()
	} else {
		s.waitFor(next)
	}
	return true
}

func (s *Synchronizer) closeStep() {
	s.received = s.received[:0]
	for port := range s.links {
		l := &s.links[port]
		if l.named && len(l.inbox) > 0 && l.inbox[0].round == s.round {
			s.received = append(s.received, Frame{Port: port, Payload: l.inbox[0].payload})
			l.log.Consumed.add(s.round, s.round+1)
		}
		l.named, l.met = false, false
	}
	s.program.Resume(s.round, s.received, nil)
	s.load()
}

func (s *Synchronizer) load() {
	switch s.step, s.err = s.program.Step(); {
	case s.err != nil:
		// Promise nothing more, or the neighbours would run on and fail for lack of us.
	case s.step == nil:
		s.waitFor(Never)
	default:
		s.waitFor(s.step.Round)
	}
}

func (s *Synchronizer) waitFor(round int64) {
	s.round, s.active = round, false
	for port := range s.links {
		s.links[port].discardBefore(round)
	}
}

func (s *Synchronizer) fallAsleep() {
	s.asleep = true
	for port := range s.links {
		l := &s.links[port]
		l.contact = contact{knocks: l.knocks[:0]}
	}
}
