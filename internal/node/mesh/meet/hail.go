package meet

import (
	"encoding/binary"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/wire"
)

const (
	// A hail is followed by at least shortestHailWait of listening, so knocks that are knockGap apart cannot all miss it.
	shortestHailWait = 4 * time.Millisecond
	knockGap         = 3 * time.Millisecond
	// After youngOutage periods, a hail's wait is cut to hailShare of a period, however slow the link.
	youngOutage = 32
	hailShare   = 0.001
	// While a node listens anyway, it hails at gaps that double from firstHailGap to lastHailGap.
	firstHailGap, lastHailGap = 50 * time.Millisecond, time.Second

	// handshakeTime allows for a new connection over a slow link with loss.
	handshakeTime = 3 * time.Second
	// Anyone can send a hail. So all that hails add to a link's radio time comes out of an allowance,
	// which holds up to fullAllowance and grows by allowanceShare of the time. A connection refills it.
	fullAllowance  = 10 * time.Second
	allowanceShare = 0.001
	shortestGrant  = 20 * time.Millisecond
)

// knockSpans are the round trips that knocks allow for, in turn.
var knockSpans = [...]time.Duration{250 * time.Millisecond, 2250 * time.Millisecond}

// A hail's stage says how much its sender has heard.
const (
	opening byte = iota
	answering
	confirming
)

// hail is the one packet that needs no connection.
type hail struct {
	stage byte
	// connection is the one that the sender holds.
	connection uint32
	// again, unless it is 0, is when the sender will next listen.
	again time.Duration
}

func (h hail) encode() []byte {
	return wire.AppendSpans(binary.BigEndian.AppendUint32([]byte{h.stage}, h.connection), h.again)
}

// hailing is the exchange of hails that leads to a meeting, or to a new connection.
type hailing struct {
	// owed holds the stage of a hail that is due, if owes.
	owes, wantsDial bool
	owed            byte
	// heardAt is when each stage was last heeded. Its copies are not.
	heardAt                   [confirming + 1]time.Duration
	hailAt, hailGap, beaconAt time.Duration
	// The radio is on for a hailer until grantedUntil. Until courtsUntil, this end hails too, since both hear each other.
	grantedUntil, courtsUntil time.Duration
	allowance, allowanceAt    time.Duration
	// No dial starts before dialAt, since hails from before a new connection may still be on their way.
	dialAt time.Duration
	// A hailer that sleeps again before an answer can reach it is knocked for, from knockAt until its next hail at knockUntil.
	knockAt, knockUntil time.Duration
	knocks              int
}

func newHailing(now time.Duration) hailing {
	h := hailing{allowance: fullAllowance, allowanceAt: now, grantedUntil: longAgo, heardAt: [...]time.Duration{longAgo, longAgo, longAgo}, hailAt: now, beaconAt: now, hailGap: firstHailGap, dialAt: now}
	h.stop()
	return h
}

func (h *hailing) stop() {
	h.courtsUntil, h.knockUntil, h.knocks = longAgo, longAgo, 0
}

func (h *hailing) connected(now time.Duration) {
	h.allowance, h.dialAt, h.wantsDial, h.grantedUntil = fullAllowance, now+handshakeTime, false, now+2*handshakeTime
}

// spend takes up to wanted from the allowance, but leaves a reserve, and gives nothing rather than too little to be of use.
func (h *hailing) spend(now, wanted, reserve time.Duration) time.Duration {
	h.allowance, h.allowanceAt = min(h.allowance+scale(now-h.allowanceAt, allowanceShare), fullAllowance), now
	granted := min(wanted, h.allowance-reserve)
	if granted <= 0 || granted < min(wanted, knockSpans[0]) {
		return 0
	}
	h.allowance -= granted
	return granted
}

// grant keeps the radio on for a span. Time in which it listens anyway is free.
func (l *Link) grant(now, span, reserve time.Duration) {
	s := &l.search
	from := min(max(now, s.grantedUntil, s.startUntil, s.listenUntil), now+span)
	s.grantedUntil = max(s.grantedUntil, from+s.spend(now, now+span-from, reserve))
}

// ReceiveHail takes in a hail that claims to be the neighbour's. Call Advance afterwards.
func (l *Link) ReceiveHail(data []byte, now time.Duration) {
	r := wire.Read(data)
	in := hail{stage: r.Byte(), connection: r.Uint32(), again: r.Span()}
	s, known := &l.search, in.connection == l.connection && l.connection != 0
	overdue := l.health.state == Searching || l.health.misses > 0 || l.meeting.open && now > l.meeting.at+shortestWait/2
	if r.Finish() != nil || in.stage > confirming || now < s.heardAt[in.stage]+shortestTimeout/2 || !known && !overdue {
		return // so no stranger can disturb a link that works
	}
	s.heardAt[in.stage] = now
	if in.stage == opening {
		// It may not hear us, for ever. That must leave enough for the day when it does.
		l.grant(now, max(holdTries*l.trip.timeout(), shortestGrant), fullAllowance/2)
		l.planKnocks(now, in.again)
	} else {
		l.grant(now, handshakeTime, 0)
		s.courtsUntil, s.hailAt, s.hailGap, s.knockUntil = s.grantedUntil, now+firstHailGap, firstHailGap, longAgo
		s.wantsDial = l.dials && !known && now >= s.dialAt && now < s.grantedUntil
	}
	switch {
	case known && !l.talk.calling:
		l.call(now, max(min(s.grantedUntil, now+l.patience()), now+1))
	case !known && in.stage < confirming:
		s.owes, s.owed = true, in.stage+1
	}
}

func (l *Link) planKnocks(now, again time.Duration) {
	s := &l.search
	if again == 0 || again > longestPeriod || l.health.state != Searching || now+knockGap < min(s.knockAt, s.knockUntil) {
		return // no knocks are needed, or they are planned already
	}
	margin := scale(again, worstDrift) + shortestHailWait
	if span := s.spend(now, min(knockSpans[s.knocks%len(knockSpans)]+2*margin, again), fullAllowance/2); span > 0 {
		s.knocks++
		s.knockAt, s.knockUntil = now+again+margin-span, now+again+margin
	}
}

func (l *Link) hail(stage byte, again time.Duration, out *Actions) {
	out.Hails = append(out.Hails, clock.Packet{Port: l.port, Data: hail{stage, l.connection, again}.encode()})
}

// hailWait is how long a meeting of a link that has been given up lasts.
func (l *Link) hailWait(now time.Duration) time.Duration {
	wait := l.trip.timeout() + knockGap
	if l.trip.mean == 0 || now-l.health.since > youngOutage*l.Period() {
		wait = min(wait, scale(l.Period(), hailShare))
	}
	return max(wait, shortestHailWait)
}

// hailAtMeeting returns when to hail again. A link that has been given up gets two hails, and an overdue meeting a few.
func (l *Link) hailAtMeeting(now time.Duration, out *Actions) time.Duration {
	m := &l.meeting
	if l.health.state != Searching {
		l.hail(opening, 0, out)
		return now + max(l.trip.timeout(), (m.closes-m.at)/eagerTries)
	}
	l.hail(opening, m.at+l.Period()-now, out)
	if now < m.at+shortestTimeout {
		return m.at + shortestTimeout
	}
	return clock.Forever
}

func (l *Link) beacons() bool { return l.health.state == Searching && l.Period() > beaconGap }

// seek does what finding a neighbour takes outside of meetings.
func (l *Link) seek(now time.Duration, out *Actions) {
	s := &l.search
	if s.owes {
		l.hail(s.owed, 0, out)
		l.hail(s.owed, 0, out) // the hailer will not wait for a second try
	}
	if s.wantsDial {
		out.Dials = append(out.Dials, l.port)
	}
	s.owes, s.wantsDial = false, false
	if now < max(s.startUntil, s.courtsUntil) {
		if now >= s.hailAt {
			l.hail(opening, 0, out)
			s.hailAt, s.hailGap = now+s.hailGap, min(2*s.hailGap, lastHailGap)
		}
		out.WakeBy(s.hailAt)
	}
	if l.beacons() {
		if now >= s.beaconAt {
			l.hail(opening, beaconGap, out)
			s.beaconAt, s.listenUntil = now+beaconGap, max(s.listenUntil, now+shortestHailWait)
		}
		out.WakeBy(s.beaconAt)
	}
	if now < s.knockUntil {
		if now >= s.knockAt {
			l.hail(answering, 0, out)
			s.knockAt, s.listenUntil = now+knockGap, max(s.listenUntil, s.knockUntil)
		}
		out.WakeBy(s.knockAt)
	}
	out.Stay(now, max(s.startUntil, s.listenUntil, s.grantedUntil))
}
