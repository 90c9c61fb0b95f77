// Package tide orders a mesh's meetings, so that once a period a wave of them runs up to a root and back down.
//
// It is the periodic convergecast and broadcast of Ghaffari and Trygub (section 3.1.1), made permanent. Unlike theirs it
// needs no common clock and promises no bound: it only tells a node when to offer meetings, and a wrong tide costs only delay.
package tide

import "time"

const (
	// The wave takes a step of between 1/stepsPerPeriod and 1.5/stepsPerPeriod of a period for each hop. That is
	// sixteen times what two clocks can drift apart in a period, so a child that moves late still comes in order.
	stepsPerPeriod = 128
	shortestStep   = 4 * time.Millisecond
	// unplaced is the lead of a node that has not found its place, so that any neighbour that has is above it.
	unplaced = 1000 * time.Hour
)

// Place is a node's place in the tide. It hosts its lower neighbours at Crest-Lead, as the wave rises, and at Crest+Lead.
type Place struct {
	// Crest is any instant, on the node's own clock, at which the tide turns at the root.
	Crest time.Duration
	// Lead grows with every hop from the root.
	Lead time.Duration
}

// Tide is one node's view of it.
type Tide struct {
	Place
	// Edition changes with the Place.
	Edition int

	period, step time.Duration
	phased       bool
}

// New returns the tide of a node that has met nobody. Its seed spreads the nodes of a layer over a step, so that they do not all talk at once.
func New(period, now time.Duration, seed uint64) *Tide {
	step := max(period/stepsPerPeriod, shortestStep)
	return &Tide{Place: Place{Crest: now, Lead: unplaced}, period: period, step: step + time.Duration(seed%uint64(step/2))}
}

// Step is how far this node lies below a parent on an instant link.
func (t *Tide) Step() time.Duration { return t.step }

// Join takes the phase of the node's first appointment. So a root that returns takes over the running tide.
func (t *Tide) Join(crest time.Duration) {
	if !t.phased {
		t.phased, t.Crest = true, crest
		t.Edition++
	}
}

// Head makes this node the root. The phase stays. It reports, like Follow, whether the node has moved far.
func (t *Tide) Head() (far bool) { return t.moveTo(Place{t.Crest, t.step / 2}, 0) }

// Follow puts this node a step below its parent, whose place is given on this node's clock, and
// reports whether it has moved far: by more than drift or a link's jitter would explain.
func (t *Tide) Follow(parent Place, roundTrip time.Duration) (far bool) {
	// Two round trips leave room to send a lost packet again within the same wave.
	return t.moveTo(Place{parent.Crest, min(parent.Lead+t.step+2*roundTrip, unplaced)}, roundTrip/2)
}

// moveTo ignores small differences, since every move costs each lower link a new appointment.
func (t *Tide) moveTo(wanted Place, slack time.Duration) (far bool) {
	shift := (wanted.Crest - t.Crest) % t.period
	distance := min(shift.Abs(), t.period-shift.Abs()) + (wanted.Lead - t.Lead).Abs()
	if distance <= t.step/4+slack {
		return false
	}
	t.Place = wanted
	t.Edition++
	return distance > 2*(t.step+slack)
}
