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

// SeenOn says whether the neighbour is known to be on, so that nothing need wait for a meeting. A mistake costs a few packets.
func (l *Link) SeenOn(on bool, now time.Duration) {
	t := &l.talk
	if t.seenOn = on; !on {
		t.patientUntil = min(t.patientUntil, now+l.patience())
	} else if len(l.channel.flight) > 0 {
		t.patientUntil = max(t.patientUntil, now+l.patience())
	}
}

// Advance does what is due, and adds to the actions.
func (l *Link) Advance(now time.Duration, out *Actions) {
	l.attend(now, out)
	l.seek(now, out)
	if l.connection != 0 {
		l.converse(now, out)
	}
}
