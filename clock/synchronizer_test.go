package clock

import (
	"errors"
	"testing"
	"time"
)

// These tests play the neighbour by hand. Package engine tests whole networks.

const (
	testGuard = 80 * time.Millisecond
	testTick  = testGuard / knocksPerGuard
	testSlot  = time.Second
)

// script is a program of fixed steps.
type script struct {
	steps []Step
	heard []Frame
}

func (s *script) Step() (*Step, error) {
	if len(s.steps) == 0 {
		return nil, nil
	}
	return &s.steps[0], nil
}

func (s *script) Resume(_ int64, received, _ []Frame) {
	s.steps, s.heard = s.steps[1:], append(s.heard, received...)
}

func begun(steps ...Step) (*Synchronizer, *script) {
	program := &script{steps: steps}
	s := NewSynchronizer(1, 1, testGuard, program)
	s.Begin(0, testSlot)
	return s, program
}

func tell(t *testing.T, s *Synchronizer, in status) {
	t.Helper()
	in.phase = 1
	if err := s.Receive(0, in.encode(), 0); err != nil {
		t.Fatal(err)
	}
}

// knockUntil serves the synchronizer's timers, and returns when it closed the radio or the limit came.
func knockUntil(s *Synchronizer, now, limit time.Duration) time.Duration {
	for actions := s.Advance(now); actions.Radio && now < limit; actions = s.Advance(now) {
		now = actions.Wake
	}
	return now
}

var listen = Step{Round: 0, Until: 1, Ports: []int{0}}

func TestSilenceEndsARoundAfterOneGuard(t *testing.T) {
	s, _ := begun(listen)
	if closed := knockUntil(s, 0, time.Hour); closed != testGuard || !s.Finished() {
		t.Errorf("closed at %v, finished %v", closed, s.Finished())
	}
}

func TestANodesOwnStallIsNotSilence(t *testing.T) {
	s, _ := begun(listen)
	s.Advance(0)
	const resumed = 10 * testGuard
	if closed := knockUntil(s, resumed, time.Hour); closed < resumed+(knocksPerGuard-2)*testTick {
		t.Errorf("closed at %v, with too few knocks since %v", closed, resumed)
	}
}

func TestAMeetingOutwaitsAnySilence(t *testing.T) {
	s, program := begun(Step{Round: 0, Until: 1, Ports: []int{0}, Meets: 1})
	now := knockUntil(s, 0, time.Minute)
	if s.Finished() || s.Holdup(now).For != now {
		t.Fatalf("finished %v, unanswered for %v of %v", s.Finished(), s.Holdup(now).For, now)
	}
	tell(t, s, status{floor: 1, ack: 1, frames: []frame{{0, []byte("late")}}})
	if s.Advance(now); !s.Finished() || len(program.heard) != 1 {
		t.Errorf("finished %v, heard %v", s.Finished(), program.heard)
	}
}

func TestAPromiseNeverOvertakesAFrame(t *testing.T) {
	s, _ := begun(Step{Round: 0, Until: 1, Sends: []Frame{{0, []byte("x")}}})
	packets := s.Advance(0).Packets
	if len(packets) != 1 {
		t.Fatalf("sent %d packets to a neighbour not yet heard, want one knock", len(packets))
	}
	if out, _ := decodeStatus(packets[0].Data); packets[0].Bulk || !out.knock || out.floor != 0 || len(out.frames) != 0 {
		t.Errorf("the first packet is %+v", out)
	}
}

func TestAFrameForAClosedRoundIsAViolation(t *testing.T) {
	for name, late := range map[string]status{
		"carried":  {floor: 1, frames: []frame{{0, []byte("x")}}},
		"withheld": {at: 5, floor: 0, withheld: true},
	} {
		s, _ := begun(listen, Step{Round: 1, Until: 2, Ports: []int{0}})
		knockUntil(s, 0, time.Hour)
		s.Advance(testSlot)
		tell(t, s, late)
		if v, ok := errors.AsType[*Violation](s.Err()); !ok || *v != (Violation{Port: 0, Round: 0}) {
			t.Errorf("%s: got %v", name, s.Err())
		}
	}
}

func TestPacketsOfAnotherPhaseAreIgnored(t *testing.T) {
	s, _ := begun(listen)
	s.Advance(0)
	if err := s.Receive(0, (&status{phase: 2, floor: 9}).encode(), 0); err != nil {
		t.Fatal(err)
	}
	if s.Advance(1); s.Round() != 0 {
		t.Errorf("moved to round %d", s.Round())
	}
}
