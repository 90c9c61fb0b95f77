package meet

import "time"

const (
	// hostMargin is how long before a meeting its host opens, on top of the doubt about the guest's clock.
	hostMargin = 250 * time.Microsecond
	// shortestWait allows for a busy processor. It is spent only on a neighbour that does not come.
	shortestWait = 10 * time.Millisecond
	// waryMeetings is for how many meetings after a loss the guest has the host wait for a goodbye.
	waryMeetings     = 64
	mostMissedExtras = 2
)

// meeting is the next one that this end attends, or the present one.
type meeting struct {
	planned, open bool
	// at is its time here, and nominal on the host's clock.
	at, nominal time.Duration
	edition     int64
	// calls says that this end is the guest of a link that has not been given up.
	calls, extra bool
	// The radio is on from opens to closes, unless the neighbour is heard. From hailAt on, it may be a new process.
	opens, hailAt, closes time.Duration
}

// plan finds the first meeting that has not been attended, of either series.
func (l *Link) plan(now time.Duration) {
	m := l.upcoming(&l.diary.agreed, now)
	if l.diary.pending() {
		if other := l.upcoming(&l.diary.proposed, now); other.at <= m.at || m.edition == 0 {
			m = other
		}
	}
	switch m.opens = m.at; {
	case l.health.state == Searching:
		m.opens -= l.sweep(m.at).before
	case !m.calls:
		share := min(float64(m.at-l.health.heardAt)/float64(l.Period()), fatalMisses)
		m.opens -= hostMargin + min(scale(l.peer.doubt, share)+l.trip.deviation/2, l.Period()/4)
	}
	l.meeting = m
}

func (l *Link) upcoming(s *series, now time.Duration) meeting {
	toHost, fromHost := l.tracker.remote, l.tracker.local
	if s.ours {
		toHost = func(t time.Duration) time.Duration { return t }
		fromHost = toHost
	}
	// One that has only just begun is still worth going to.
	after := toHost(now - shortestWait/2)
	m := meeting{planned: true, edition: s.edition}
	if l.health.state == Searching {
		m.nominal = s.rising(after)
	} else {
		m.calls = !s.ours
		if m.nominal, m.extra = s.next(after, true); m.extra && fromHost(m.nominal) > l.briskUntil {
			m.nominal, m.extra = s.next(after, false)
		}
	}
	m.at = fromHost(m.nominal)
	return m
}

// lateness is how much either end may oversleep. Each measures its own: to the other, a lost packet would look the same.
func (l *Link) lateness() time.Duration { return min(max(l.late, l.peer.late), l.Period()/16) }

// wait is how long after a meeting's time the neighbour may still come. It grows with each miss.
func (l *Link) wait(now time.Duration) time.Duration {
	doubt := l.peer.doubt
	if l.meeting.calls {
		doubt = l.tracker.doubt(now)
	}
	usual := max(6*l.trip.timeout(), shortestWait) + 2*l.lateness() + min(2*doubt, l.Period()/4)
	if misses := min(l.health.misses, fatalMisses); misses > 0 && !l.meeting.extra {
		return usual*time.Duration(1+misses) + scale(now-l.health.heardAt, worstDrift)
	}
	return usual
}

// markAttended moves a series' start past a meeting, so that it is not planned again.
func (l *Link) markAttended(edition int64, nominal time.Duration) {
	for _, s := range []*series{&l.diary.agreed, &l.diary.proposed} {
		if s.edition == edition {
			s.from = max(s.from, nominal)
		}
	}
}

func (l *Link) attend(now time.Duration, out *Actions) {
	m := &l.meeting
	if m.open && now >= m.closes {
		l.miss(now)
	}
	if !m.open && !m.planned {
		l.plan(now)
	}
	if !m.open && now < m.opens {
		out.WakeBy(m.opens)
		return
	}
	if !m.open {
		l.open(now)
	}
	if now >= m.hailAt {
		m.hailAt = l.hailAtMeeting(now, out)
	}
	out.WakeBy(m.hailAt)
	out.Stay(now, m.closes)
}

// open gives a meeting its full length, however late this node has woken.
func (l *Link) open(now time.Duration) {
	m := &l.meeting
	l.markAttended(m.edition, m.nominal)
	start := max(now, m.at)
	l.late = max(l.late-l.late/8, min(now-m.at, l.Period()/16))
	if m.open = true; l.health.state == Searching {
		m.hailAt, m.closes = start, start+l.hailWait(now)
		l.beginSweep(m.at, now)
		return
	}
	wait := l.wait(now)
	if m.hailAt, m.closes = start+wait/2, start+wait; m.calls {
		l.call(now, m.closes)
	}
}

func (l *Link) miss(now time.Duration) {
	m := &l.meeting
	if m.open, m.planned = false, false; l.health.state == Searching {
		return
	}
	l.Missed++
	l.talk.wary = waryMeetings
	if !m.extra && l.health.missed(now, l.Period()) {
		l.giveUp(now)
	} else if l.missedExtras++; l.missedExtras >= mostMissedExtras {
		l.briskUntil = longAgo
	}
}

// keep ends the present meeting's wait, since the neighbour has been heard.
func (l *Link) keep(in *header, arrived time.Duration) {
	m, s := &l.meeting, &l.diary.agreed
	if in.edition == l.diary.proposed.edition {
		s = &l.diary.proposed
	}
	// A call can come before its meeting has opened, if the radio is on for another.
	early := in.calls && s.ours && s.edition == in.edition && in.meeting > s.from && in.meeting < arrived+s.period
	if early {
		l.markAttended(in.edition, in.meeting)
	}
	if (m.open || early) && l.health.state != Searching {
		l.Kept++
		l.talk.wary = max(l.talk.wary-1, 0)
	}
	m.open, m.planned, l.missedExtras = false, false, 0
}
