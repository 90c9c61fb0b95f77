package meet

import (
	"math"
	"time"
)

// A link that is given up is still attended once a period, for a moment, and both ends hail. That finds a neighbour
// whose clock has kept its rate, or that has just started. Any other must be listened for, which costs far more.
const (
	// A node that starts listens for its neighbours for this long, and at least for shortestStart.
	startPeriods  = 2.25
	shortestStart = beaconGap + time.Second
	// However long its period, a node hails a missing neighbour this often, since that may have a short one.
	beaconGap = 5 * time.Second
)

// A sweep listens round the old appointment, for as far as the clocks may have drifted at some rate, and at most for a
// period. The next is due when the outage has aged by a share, within some bounds in periods. So the cost does not grow with the outage.
var sweeps = [...]struct {
	drift, growth           float64
	shortestGap, longestGap time.Duration
}{
	// The sure one takes 0.15% of the time, and in the end 0.1%. It is all that helps an end with no appointment.
	{worstDrift, 2, 9, 1000},
	// What most crystals keep to takes 0.06%, and in the end nothing.
	{20e-6, 1. / 16, 4, 1 << 20},
}

// vigils listen past the old appointment, once each and at most for a period: in case the link's
// delay has risen, and at last in case a clock has stood still. A link that keeps flapping gets none.
var vigils = [...]struct {
	age    time.Duration // in periods
	length time.Duration
}{{0, 250 * time.Millisecond}, {16, 1250 * time.Millisecond}, {64, longestPeriod}}

// search is the state of an outage.
type search struct {
	// Until startUntil the node is a newcomer, and until listenUntil it listens in a sweep.
	startUntil, listenUntil time.Duration
	// sweptAge is the outage's age at the latest sweep of each kind.
	sweptAge   [len(sweeps)]time.Duration
	vigilsKept int
	// foundAt is when the neighbour was last heard after a silence.
	foundAt time.Duration
	hailing
}

// StartTime is for how long a node that has just started listens for a neighbour.
func StartTime(period time.Duration) time.Duration {
	return max(scale(period, startPeriods), shortestStart)
}

func newSearch(period, now time.Duration) search {
	return search{startUntil: now + StartTime(period), listenUntil: longAgo, foundAt: longAgo, hailing: newHailing(now)}
}

func (s *search) restart() { s.vigilsKept, s.sweptAge = 0, [len(sweeps)]time.Duration{} }

func (s *search) found() {
	s.startUntil, s.listenUntil = longAgo, longAgo
	s.stop()
}

// reach is how far round a meeting to listen, and what that uses up.
type reach struct {
	before, after time.Duration
	swept         [len(sweeps)]bool
	vigil         bool
}

// sweep returns what the budgets allow at a meeting of a link that has been given up.
func (l *Link) sweep(at time.Duration) (r reach) {
	s, period := &l.search, l.Period()
	age := at - l.health.since
	for i, kind := range sweeps {
		gap := max(scale(s.sweptAge[i], kind.growth), kind.shortestGap*period)
		r.swept[i] = age >= s.sweptAge[i]+min(gap/period, kind.longestGap)*period
		if i == 0 && !l.diary.agreed.ours {
			kind.drift += math.Abs(l.tracker.rate) // the estimate that it goes by may be the very fault
		}
		if r.swept[i] && l.diary.agreed.edition > 0 {
			r.before = max(r.before, min(scale(at-l.health.heardAt, kind.drift)+4*l.trip.deviation+l.lateness(), period*17/32))
		}
	}
	if l.diary.agreed.edition == 0 {
		if r.swept[0] {
			r.after = period * 17 / 16
		}
		return r
	}
	if r.after = r.before; s.vigilsKept < len(vigils) && l.health.flaps < mostFlaps && age >= vigils[s.vigilsKept].age*period {
		r.vigil, r.after = true, max(r.after, min(vigils[s.vigilsKept].length, period*17/16))
	}
	return r
}

func (l *Link) beginSweep(at, now time.Duration) {
	s, r := &l.search, l.sweep(at)
	s.listenUntil = max(s.listenUntil, at+r.after)
	for i, swept := range r.swept {
		if swept {
			s.sweptAge[i] = at - l.health.since
		}
	}
	if r.vigil {
		s.vigilsKept++
		l.call(now, s.listenUntil) // over a slow link, only a packet that needs no second round trip gets through in time
	}
}
