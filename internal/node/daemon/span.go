package daemon

import (
	"slices"
	"time"

	"example.com/torpor/transport"
)

// mostMarks bounds what a node remembers while it waits for the slowest. Beyond it, every other mark goes.
const mostMarks = 4096

// span is a phase's time, from round 0 of its first attempt.
type span struct {
	start time.Time
	// radioBefore is the radio's total at start, once metered.
	radioBefore time.Duration
	metered     bool
	// sentBefore and receivedBefore are its bytes then.
	sentBefore, receivedBefore int64
}

// meter must see every turn before the radio is switched, since the radio remembers only its last spell.
func (s *span) meter(radio *transport.Radio, now time.Time) {
	if !s.metered && !s.start.IsZero() && !now.Before(s.start) {
		s.radioBefore, s.metered = radio.OnTime(s.start), true
		s.sentBefore, s.receivedBefore = radio.Bytes()
	}
}

// markRadio must see every turn after the radio is switched. A phase ends when its slowest node does,
// and this one learns that only later, when it may have woken again for other things.
func (a *attempt) markRadio(radio *transport.Radio) {
	if a.end == nil {
		return
	}
	if len(a.marks) == mostMarks {
		for i := range mostMarks / 2 {
			a.marks[i] = a.marks[2*i]
		}
		a.marks = a.marks[:mostMarks/2]
	}
	now := time.Now()
	a.marks = append(a.marks, radioReading{now, radio.OnTime(now)})
}

// radioAt returns the radio's total at an instant after the attempt's end here.
func (a *attempt) radioAt(radio *transport.Radio, at time.Time) time.Duration {
	next, _ := slices.BinarySearchFunc(a.marks, at, func(mark radioReading, at time.Time) int { return mark.at.Compare(at) })
	switch next {
	case len(a.marks):
		return radio.OnTime(at)
	case 0:
		return min(a.marks[0].on, radio.OnTime(at))
	}
	before, after := a.marks[next-1], a.marks[next]
	return before.on + time.Duration(float64(after.on-before.on)*float64(at.Sub(before.at))/float64(after.at.Sub(before.at)))
}
