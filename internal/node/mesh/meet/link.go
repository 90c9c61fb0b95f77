package meet

import (
	"time"

	"example.com/torpor/internal/node/mesh/tide"
)

// handshakeTail keeps a new connection awake until QUIC has had its last acknowledgements, which it would else ask for all day.
const handshakeTail = 200 * time.Millisecond

// Link is one end of a link.
type Link struct {
	self *Self
	port int
	// dials says that this end makes the connections.
	dials bool

	health health
	search search
	trip   roundTrip
	// late is the most that this end has lately woken after a meeting's time.
	late time.Duration
	// Kept and Missed count the meetings of a link that has not been given up.
	Kept, Missed int64

	session
}

// session is the state that begins anew with each connection, since the neighbour may have restarted.
type session struct {
	// connection is the same at both ends, and 0 while there is none.
	connection uint32
	// peer is the neighbour's latest header, which arrived at peerAt. Its period is 0 before the first.
	peer   header
	peerAt time.Duration

	diary   diary
	tracker tracker
	meeting meeting
	channel channel
	talk    talk
	// The link has extra meetings until briskUntil, unless too many in a row are missed.
	briskUntil   time.Duration
	missedExtras int
}

// NewLink returns a link that listens for its neighbour.
func NewLink(self *Self, port int, dials bool, cargo Cargo, now time.Duration) *Link {
	l := &Link{self: self, port: port, dials: dials, health: health{state: Searching, heardAt: now}, search: newSearch(self.Period, now)}
	l.begin(0, cargo, now)
	return l
}

func (l *Link) begin(connection uint32, cargo Cargo, now time.Duration) {
	l.session = session{connection: connection, channel: channel{cargo: cargo}, talk: newTalk(), briskUntil: longAgo}
	l.diary.agreed = series{terms: terms{crest: now, period: l.self.Period, from: now}, ours: true}
	l.giveUp(now)
}

// Connect starts the link anew on another connection, or on none if the number is 0. Segments in flight are forgotten.
func (l *Link) Connect(connection uint32, now time.Duration) {
	if connection == 0 {
		// The appointment stays, since the neighbour may not know, and will go on keeping it.
		l.connection, l.channel = 0, channel{cargo: l.channel.cargo}
		l.giveUp(now)
		return
	}
	l.begin(connection, l.channel.cargo, now)
	l.search.connected(now)
	l.talk.promisedUntil = now + handshakeTail
	l.call(now, now+handshakeTime)
}

// Connection returns the number that Connect last took.
func (l *Link) Connection() uint32 { return l.connection }

func (l *Link) giveUp(now time.Duration) {
	l.health.lost(now, l.Period())
	l.search.restart()
	l.briskUntil, l.meeting.planned = longAgo, false
}

// Period is the shorter of the two ends' periods.
func (l *Link) Period() time.Duration { return l.diary.agreed.period }

// State is Up when both ends trust the link.
func (l *Link) State() State {
	if l.health.state == Up && !l.peer.trusts {
		return Proving
	}
	return l.health.state
}

// Probation returns for how much longer this end will distrust a link that is back.
func (l *Link) Probation(now time.Duration) time.Duration {
	if l.health.state != Proving {
		return 0
	}
	return max(l.health.provenAt-now, 0)
}

// HeardAt returns when the neighbour was last heard, or else when the node started.
func (l *Link) HeardAt() time.Duration { return l.health.heardAt }

// Starting reports that the node still listens for this neighbour as a newcomer.
func (l *Link) Starting(now time.Duration) bool { return now < l.search.startUntil }

// NextMeeting returns when the radio next opens for this link, as of the last Advance.
func (l *Link) NextMeeting() time.Duration {
	if l.beacons() {
		return min(l.meeting.opens, l.search.beaconAt)
	}
	return l.meeting.opens
}

// RoundTrip returns the least that has lately been measured.
func (l *Link) RoundTrip() time.Duration { return l.trip.least }

// PeerPlace returns the neighbour's place in the tide. Its crest is known only while it hosts this link, and if it has this node's period.
func (l *Link) PeerPlace(now time.Duration) tide.Place {
	place := tide.Place{Crest: l.self.Tide.Crest, Lead: l.peer.lead}
	if s := &l.diary.agreed; !s.ours && l.peer.period == l.self.Period {
		place.Crest = l.tracker.local(following(s.crest, s.period, l.tracker.remote(now))) + l.trip.least/2
	}
	return place
}

// Hasten gives the link extra meetings until an instant, from its next packet on.
func (l *Link) Hasten(until time.Duration) { l.talk.wantsBrisk = max(l.talk.wantsBrisk, until) }

// Listen keeps this end on until an instant, and tells the neighbour so in its next packet.
func (l *Link) Listen(until time.Duration) { l.talk.promisedUntil = max(l.talk.promisedUntil, until) }

// Advance does what is due, and adds to the actions.
func (l *Link) Advance(now time.Duration, out *Actions) {
	l.attend(now, out)
	l.seek(now, out)
	if l.connection != 0 {
		l.converse(now, out)
	}
}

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

// negotiate takes the neighbour's word on the series.
func (l *Link) negotiate(in *header, now time.Duration) {
	l.diary.confirm(in.edition)
	if !in.proposes || in.edition <= l.diary.edition() {
		return
	}
	if !l.tracker.known || now-l.tracker.at > 2*in.terms.period {
		l.call(now, now+l.patience()) // the reply will tell the time, and the terms again
		return
	}
	l.diary.accept(in.terms, in.edition)
	l.self.Tide.Join(l.PeerPlace(now).Crest)
}

// wantsTerms reports that this end should host, and has yet to propose its present place in the tide.
func (l *Link) wantsTerms() bool {
	t, s := l.self.Tide, &l.diary.agreed
	above := t.Lead < l.peer.lead || t.Lead == l.peer.lead && l.dials
	return above && l.peer.period > 0 && !l.diary.pending() && (s.edition == 0 || !s.ours || s.tideEdition != t.Edition)
}

func (l *Link) propose(now time.Duration) {
	t, period := l.self.Tide, min(l.self.Period, l.peer.period).Truncate(time.Microsecond)
	t.Join(t.Crest)
	// A meeting that has only moved a little must not be held twice, and the guest needs time to hear of the first.
	from := now + t.Step()/2 + l.trip.timeout()
	l.diary.propose(terms{crest: t.Crest, lead: (t.Lead % period).Truncate(time.Microsecond), period: period, from: from}, t.Edition, l.dials)
	l.meeting.planned = false
}
