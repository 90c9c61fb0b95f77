package clock

import "time"

// flush decides what each neighbour has to be told. It returns the time of the
// next knock, and whether any link still needs the radio.
func (s *Synchronizer) flush(now time.Duration) (wake time.Duration, needy bool) {
	wake = Forever
	for port := range s.links {
		s.flushLink(port, now)
		if l := &s.links[port]; l.needy {
			wake, needy = min(wake, l.knockAt), true
		}
	}
	return wake, needy
}

func (s *Synchronizer) flushLink(port int, now time.Duration) {
	l := &s.links[port]
	// reachable: the neighbour's radio should be open. Frames sent into a closed one
	// would fill QUIC's congestion window, so otherwise we knock first.
	reachable := !s.paced() || l.fresh || l.heard && l.peerActive
	knock, ask := s.needs(l, now, reachable)

	answer := l.knocked
	if reachable && s.framesDue(l, now) {
		// Frames on their first trip do for an answer or a request. If the bulk path
		// is stuck, the neighbour's next knock finds them sent, and ours is due soon.
		firstTrip := !l.outbox[len(l.outbox)-1].sent
		s.send(port, now, Packet{Bulk: true}, ask && firstTrip)
		if firstTrip {
			answer, ask = false, false
		}
	}
	if knock = knock || ask; knock || answer || s.hasNews(l, reachable) {
		s.send(port, now, Packet{}, knock)
	}
	if knock {
		l.recordKnock(now, s.knocksInAGuard())
		l.backoff++
		l.knockAt = now + s.pause(l)
	}
	l.fresh, l.knocked, l.missed = false, false, false
}

// needs updates the link's needy flag and knock timer. It reports whether a knock is due, and
// whether to ask for acknowledgements because only they stand between us and sleep, or the next round.
func (s *Synchronizer) needs(l *link, now time.Duration, reachable bool) (knock, ask bool) {
	wasNeedy, holding := l.needy, s.holds(l)
	if l.needy = holding || s.waitsOn(l); !l.needy {
		l.backoff = 0
		return false, false
	}
	if l.fresh || !wasNeedy {
		l.knockAt = now + s.pause(l)
	}
	if holding && !s.active && l.askedAt != s.round {
		l.askedAt, ask = s.round, len(l.knocks) == 0
	}
	// A neighbour that is late answers every knock, so only the first few may follow its answers at once.
	return now >= l.knockAt || !reachable && len(l.knocks) == 0 && l.backoff < knocksPerGuard, ask
}

// retryAfter is when a packet counts as lost. With slot 0 nothing else depends on it, so it follows a slow neighbour.
func (s *Synchronizer) retryAfter(l *link) time.Duration {
	if s.paced() {
		return s.tick()
	}
	return max(s.tick(), min(4*l.answerTime, longestPause))
}

// pause is the time until the next knock. Knocks that may come to mean silence keep their beat. Others
// grow rarer from the third on, or nodes that wait for an overloaded host would keep it overloaded.
func (s *Synchronizer) pause(l *link) time.Duration {
	pause := s.retryAfter(l)
	if s.paced() && len(l.knocks) > 0 {
		return pause
	}
	for i := 2; i <= l.backoff && pause < longestPause; i++ {
		pause = min(2*pause, longestPause)
	}
	return pause
}

func (s *Synchronizer) waitsOn(l *link) bool {
	return s.active && l.named && l.promised() <= s.round
}

// holds reports that the neighbour has yet to confirm something that we may not leave undelivered.
// With slot 0 nobody goes away, so a neighbour can ask for what it lacks when it needs it.
func (s *Synchronizer) holds(l *link) bool {
	if !s.paced() {
		return l.unacked() >= window
	}
	return l.unacked() > 0 || l.owed <= s.floor() && l.owed > max(l.peerPast(), l.silentBelow)
}

// floor is the round below which this node has queued all its frames.
func (s *Synchronizer) floor() int64 {
	if s.active {
		return s.round + 1
	}
	return s.round
}

func (s *Synchronizer) framesDue(l *link, now time.Duration) bool {
	if len(l.outbox) == 0 {
		return false
	}
	newest := &l.outbox[len(l.outbox)-1]
	return !newest.sent || l.missed || l.fresh && now-newest.lastSent >= s.retryAfter(l)/2
}

// hasNews reports that a neighbour should hear from us although neither side has knocked.
func (s *Synchronizer) hasNews(l *link, reachable bool) bool {
	switch {
	case l.peerWant > max(l.toldFloor, l.peerAt) && l.peerWant <= s.floor() && len(l.outbox) == 0:
		return true // it waits for a floor that we can now give
	case s.waitsOn(l):
		return reachable && l.toldWant <= s.round
	default:
		// Without a last word before we sleep, it would stay on for a whole guard.
		return s.paced() && !s.active && l.peerNeedy && (l.toldAt != s.round || l.toldAck != l.floor)
	}
}

func (s *Synchronizer) send(port int, now time.Duration, packet Packet, knock bool) {
	l := &s.links[port]
	out := status{phase: s.phase, knock: knock, active: s.active, needy: l.needy, deaf: !l.heard, at: s.round, floor: s.floor(), ack: l.floor}
	if s.active && l.named && l.floor <= s.round {
		out.want, out.meets = s.round+1, l.met
	}
	if len(l.outbox) > 0 {
		oldest := &l.outbox[0]
		if packet.Bulk || oldest.sent && now-oldest.firstSent >= sealAfterTicks*s.retryAfter(l) {
			out.frames = l.takeFrames(now)
		} else {
			// A promise must not overtake the frames that it covers.
			out.floor, out.withheld = oldest.round, true
		}
	}
	l.toldAt, l.toldAck = out.at, out.ack
	l.toldFloor, l.toldWant = max(l.toldFloor, out.floor), max(l.toldWant, out.want)
	packet.Port, packet.Data, packet.Frames = port, out.encode(), len(out.frames)
	s.packets = append(s.packets, packet)
}

func (l *link) takeFrames(now time.Duration) []frame {
	frames := make([]frame, len(l.outbox))
	for i := range l.outbox {
		f := &l.outbox[i]
		if !f.sent {
			f.sent, f.firstSent = true, now
		}
		f.lastSent, frames[i] = now, f.frame
	}
	return frames
}
