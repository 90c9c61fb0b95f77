package meet

import (
	"time"

	"example.com/torpor/clock"
)

const (
	// A packet goes this many times, a timeout apart, before its sender backs off or gives up.
	eagerTries = 6
	// holdTries is for how many timeouts an end stays on for a neighbour that has more to say.
	holdTries = 4
	// retriedSegments bounds what goes again at once to a neighbour that may be gone.
	retriedSegments = 4
	usualHeader     = 80
	// A neighbour that is known to be on is only busy if it does not answer, and to wait for a meeting would keep both on for longer.
	seenOnPatience = time.Second
	// Haste that has more periods than this to go is that of a node with a longer period, and would cost too much here.
	longestHaste = 2
)

// talk is who waits for whom, while both ends are awake.
type talk struct {
	// calling says that this end wants to hear the neighbour, though it may have nothing to tell.
	calling bool
	// owesReply says that the neighbour has asked, and toldBusy that it has been asked to stay on.
	owesReply, toldBusy bool
	// Until patientUntil, whatever is unanswered goes again at each retryAt.
	patientUntil, retryAt time.Duration
	tries                 int
	// The neighbour is taken to be on until reachableUntil. This end stays on for it until heldUntil, and has promised to until promisedUntil.
	reachableUntil, heldUntil, promisedUntil time.Duration
	// seenOn says that the neighbour is on for some reason of its own, until it fails to answer.
	seenOn bool
	// wantsBrisk becomes the link's briskUntil when the neighbour is told.
	wantsBrisk time.Duration
	// wary counts down the meetings in which a lost answer is guarded against, at the price of a third packet.
	wary int
}

func newTalk() talk {
	return talk{patientUntil: longAgo, reachableUntil: longAgo, heldUntil: longAgo, promisedUntil: longAgo, wantsBrisk: longAgo}
}

func (l *Link) patience() time.Duration {
	usual := eagerTries*l.trip.timeout() + 2*l.lateness()
	if l.talk.seenOn {
		return max(usual, seenOnPatience)
	}
	return usual
}

// call asks for the neighbour until an instant.
func (l *Link) call(now, until time.Duration) {
	t := &l.talk
	t.calling, t.retryAt, t.tries, t.patientUntil = true, now, 0, max(t.patientUntil, until)
}

// heed takes in what the neighbour's latest packet says of its radio and its plans.
func (l *Link) heed(in *header, now time.Duration) {
	t, timeout := &l.talk, l.trip.timeout()
	if t.calling && t.tries > 1 && t.wary > 0 {
		t.wary = waryMeetings
	}
	t.calling, t.tries, t.owesReply, t.patientUntil = false, 0, t.owesReply || in.ask, now+l.patience()
	t.retryAt = min(t.retryAt, now+timeout)
	if t.heldUntil = longAgo; in.busy || l.channel.incomplete() {
		t.heldUntil = now + holdTries*timeout + l.lateness()
	}
	// Each span has aged on its way. Taking off more than that keeps two nodes from prolonging each other's haste for ever.
	until := func(span time.Duration) time.Duration { return l.peerAt + span - timeout }
	switch t.reachableUntil = until(in.listens); {
	case in.mains:
		t.reachableUntil = clock.Forever
	case in.ask || in.busy || t.toldBusy:
		t.reachableUntil = max(t.reachableUntil, now+timeout)
	}
	if l.briskUntil = max(l.briskUntil, until(in.brisk)); in.haste <= longestHaste*l.self.Period {
		l.self.HasteUntil = max(l.self.HasteUntil, until(in.haste))
	}
}

func (l *Link) unanswered() bool {
	return l.talk.calling || len(l.channel.flight) > 0 || l.diary.pending()
}

func (l *Link) converse(now time.Duration, out *Actions) {
	t := &l.talk
	if now >= t.patientUntil && l.unanswered() {
		t.calling, t.toldBusy, t.seenOn, t.reachableUntil = false, false, false, longAgo
	}
	fresh := false
	if now < t.reachableUntil || t.seenOn || t.calling && t.tries == 0 && l.meeting.open && l.meeting.calls {
		if fresh = l.channel.pack(now); l.wantsTerms() {
			l.propose(now)
			fresh = true
		}
	}
	if fresh {
		t.patientUntil = max(t.patientUntil, now+l.patience())
	}
	asks := l.unanswered() && now < t.patientUntil
	retries := asks && now >= t.retryAt
	if fresh || retries || t.owesReply || t.toldBusy && !asks {
		l.send(now, asks, out)
	}
	if fresh || retries {
		t.tries++
		t.retryAt = now + max(min(l.trip.timeout()<<min(t.tries/eagerTries, 8), (t.patientUntil-now)/4), l.trip.timeout())
	}
	if asks {
		out.WakeBy(t.retryAt)
		out.Stay(now, t.patientUntil)
	}
	out.Stay(now, max(t.heldUntil, t.promisedUntil))
}

// send writes the link's state: in a packet for each segment that is due, or else in one by itself.
func (l *Link) send(now time.Duration, asks bool, out *Actions) {
	t, c := &l.talk, &l.channel
	t.toldBusy = asks && (t.wary > 0 || c.cargo.Waiting())
	t.promisedUntil = max(t.promisedUntil, l.self.ListensUntil)
	if l.diary.agreed.edition > 0 && l.self.HasteUntil-now <= longestHaste*l.Period() {
		l.Hasten(l.self.HasteUntil)
	}
	if brisk := t.wantsBrisk; brisk > max(l.briskUntil, now) && l.health.misses == 0 {
		l.briskUntil, l.meeting.planned = brisk, false
	}
	h := header{
		connection: l.connection, ask: asks, reply: t.owesReply, busy: t.toldBusy, trusts: l.health.state == Up, mains: l.self.Mains,
		calls: l.meeting.open && l.meeting.calls, meeting: l.meeting.nominal, proposes: l.diary.pending(), terms: l.diary.proposed.terms,
		sent: now, echo: l.peer.sent, held: now - l.peerAt, period: l.self.Period, lead: l.self.Tide.Lead, late: l.late,
		listens: t.promisedUntil - now, haste: l.self.HasteUntil - now, brisk: l.briskUntil - now, edition: l.diary.edition(),
	}
	if !l.diary.agreed.ours {
		h.trip, h.doubt = l.trip, l.tracker.doubt(now+l.Period())
	}
	c.describe(&h)
	t.owesReply = false
	for i, retried := 0, 0; asks && i < len(c.flight); i++ {
		f := &c.flight[i]
		if f.sentAt != longAgo {
			if f.arrived || now-f.sentAt < l.trip.timeout() || retried == retriedSegments {
				continue
			}
			retried++
		}
		f.sentAt, h.carries, h.segment = now, true, c.acknowledged+int64(i)
		out.Packets = append(out.Packets, clock.Packet{Port: l.port, Data: c.cargo.Append(h.append(make([]byte, 0, 2*usualHeader)), i, now)})
	}
	if !h.carries {
		out.Packets = append(out.Packets, clock.Packet{Port: l.port, Data: h.append(make([]byte, 0, usualHeader))})
	}
}
