package meet

import "time"

// Receive takes in a packet that reached the socket at the instant arrived, and keeps data. Call Advance afterwards.
func (l *Link) Receive(data []byte, arrived, now time.Duration) error {
	in, segment, err := decode(data)
	if err != nil || in.connection != l.connection || l.connection == 0 {
		return err
	}
	timely := in.reply && arrived-in.echo <= l.trip.timeout()
	l.measure(&in, arrived)
	l.keep(&in, arrived)
	err = l.channel.take(&in, segment, now)
	if l.peer.period > 0 && in.sent < l.peer.sent {
		return err // it was overtaken, so the rest is out of date
	}
	l.peer, l.peerAt = in, arrived
	before, found := l.health.state, l.health.state == Searching || l.health.misses >= fatalMisses-1
	l.health.heard(now, l.Period())
	l.search.found()
	l.heed(&in, now)
	l.negotiate(&in, now)
	l.acquaint(found, timely, now)
	if l.health.state == Up && before != Up {
		l.call(now, now+l.patience()) // the neighbour's routes wait for this news
	}
	if left := l.Probation(now); left > 0 && left < 2*l.Period() {
		l.Hasten(l.health.provenAt + l.Period()/2)
	}
	return err
}

// acquaint keeps two ends that have just found each other on until they have an appointment,
// and a reply has come in time. The link's delay may be far from what it was.
func (l *Link) acquaint(found, timely bool, now time.Duration) {
	s := &l.search
	if found {
		l.grant(now, handshakeTime, 0)
		s.foundAt = now
	}
	switch {
	case now >= s.grantedUntil:
	case !timely || l.diary.agreed.edition == 0:
		l.call(now, s.grantedUntil)
	case now-s.foundAt < handshakeTime:
		s.allowance, s.grantedUntil = min(s.allowance+s.grantedUntil-now, fullAllowance), longAgo
	default:
		s.grantedUntil = longAgo // with no refund, or forged hails would keep a working link on for nothing
	}
}

func (l *Link) measure(in *header, arrived time.Duration) {
	switch whole := arrived - in.echo; {
	case in.reply && whole >= 0 && whole <= longestTrip:
		l.sample(in, whole)
	case in.calls && in.trip.mean > 0:
		l.trip = in.trip
	}
}

func (l *Link) sample(in *header, whole time.Duration) {
	inFlight, least, expected := max(whole-in.held, 0), l.trip.least, l.tracker.remote(in.echo)
	l.trip.add(whole, inFlight)
	if jump := (l.trip.least - least).Abs(); jump > shortestTimeout+min(least, l.trip.least)/2 {
		l.tracker.loosen(jump)
	}
	l.tracker.add(in.echo, in.sent-in.held, (inFlight-l.trip.least+l.trip.deviation)/2)
	// After an outage, a guest may find that the meetings which it took for past are still to come.
	if ahead := expected - l.tracker.remote(in.echo); !l.diary.agreed.ours && ahead > l.Period()/4 {
		l.diary.agreed.from -= ahead
	}
}
