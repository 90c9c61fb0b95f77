package clock

import (
	"slices"
	"time"
)

const (
	// knocksPerGuard unanswered knocks make silence. Counting them, rather than watching a
	// deadline, keeps a node from mistaking its own stall for its neighbour's sleep.
	knocksPerGuard = 8
	// longestTick gives a long guard more knocks, or a few lost packets would look like a dead link.
	longestTick = 250 * time.Millisecond
	// longestPause bounds the backoff, so that a link that is alive never looks dead.
	longestPause = 500 * time.Millisecond
	// window is how many frames may await an acknowledgement before the program is held back.
	window = 8
	// maxHeldFrames adds a few frames that silence has written off, in case the neighbour was only late.
	maxHeldFrames = 12
	// maxBuffered bounds the frames taken in for rounds to come.
	maxBuffered = 64
	// sealAfterTicks is how long the bulk path gets before frames ride on knocks and answers.
	sealAfterTicks = 2
)

// link is one port's side of the round protocol.
type link struct {
	// What the neighbour has said. See status for the meanings.
	peerAt, floor, peerAck, peerWant int64
	// silentBelow is the floor that the neighbour's silence implies. Any packet revokes it.
	silentBelow int64
	// owed is a floor of ours that the neighbour needs for a meeting.
	owed int64

	outbox []outFrame
	inbox  []frame
	log    Log

	// How the current step uses this port.
	named, met bool

	// The most that we have said.
	toldAt, toldFloor, toldAck, toldWant int64
	// askedAt is the round before which we last asked for acknowledgements.
	askedAt int64

	// answerTime is how long the neighbour lately took to answer a knock, smoothed.
	answerTime time.Duration

	// The rest holds only while the radio stays open.
	contact
}

type contact struct {
	// heard: a packet came. fresh: one came since the last flush. knocked: one of those was a knock.
	// missed: one of them showed that what we sent before found the neighbour's radio closed.
	heard, fresh, knocked, missed bool
	// peerNeedy: the newest packet said that the neighbour stays on for us.
	peerNeedy bool
	// peerActive: the last packet came from inside a round, so the neighbour's radio should be open.
	peerActive bool
	// knocks holds the times of the last unanswered knocks.
	knocks []time.Duration
	// needy: we need something from the neighbour, and knock next at knockAt.
	needy           bool
	knockAt         time.Duration
	unansweredSince time.Duration
	// backoff counts the knocks since we last got what we needed.
	backoff int
}

type outFrame struct {
	frame
	sent                bool
	firstSent, lastSent time.Duration
}

// promised is the round below which we need nothing more from the neighbour.
func (l *link) promised() int64 {
	if l.met {
		return l.floor
	}
	return max(l.floor, l.silentBelow)
}

// peerPast is the round below which the neighbour needs nothing more from us.
func (l *link) peerPast() int64 { return max(l.peerAt, l.peerAck) }

// unacked counts the frames that are neither acknowledged nor written off.
func (l *link) unacked() int {
	count := len(l.outbox)
	for count > 0 && l.outbox[len(l.outbox)-count].round < l.silentBelow {
		count--
	}
	return count
}

func (l *link) queue(round int64, payload []byte) {
	l.log.Sent.add(round, round+1)
	if round < l.peerPast() {
		return
	}
	if len(l.outbox) == maxHeldFrames {
		l.outbox = slices.Delete(l.outbox, 0, 1) // written off; if wrongly, the audit will tell
	}
	l.outbox = append(l.outbox, outFrame{frame: frame{round, payload}})
}

// merge takes in a packet while the node is at round. It reports a frame
// for a round that was ended on the strength of silence.
func (l *link) merge(in status, round int64, now time.Duration) (lateRound int64, late bool) {
	floor, stale := in.floor, in.at < l.peerAt || in.ack < l.peerAck
	for _, f := range in.frames {
		if f.round < l.floor {
			continue
		}
		if l.log.Listened.contains(f.round) {
			return f.round, true
		}
		if len(l.inbox) == maxBuffered {
			floor = f.round
			break
		}
		if f.round >= round {
			l.inbox = append(l.inbox, f)
		}
	}
	if in.withheld && in.floor >= l.floor && l.log.Listened.contains(in.floor) {
		return in.floor, true
	}
	if floor > l.floor {
		l.floor, l.backoff = floor, 0
	}
	l.peerAt, l.peerAck, l.peerWant = max(l.peerAt, in.at), max(l.peerAck, in.ack), max(l.peerWant, in.want)
	if in.meets {
		l.owed = max(l.owed, in.want)
	}
	l.outbox = slices.DeleteFunc(l.outbox, func(f outFrame) bool { return f.round < l.peerPast() })

	if len(l.knocks) > 0 {
		l.answerTime += (now - l.knocks[len(l.knocks)-1] - l.answerTime) / 4
	}
	l.silentBelow, l.knocks = 0, l.knocks[:0]
	l.heard, l.fresh, l.peerActive = true, true, in.active
	l.knocked, l.missed, l.peerNeedy = l.knocked || in.knock, l.missed || in.deaf && in.knock, in.needy || l.peerNeedy && stale
	return 0, false
}

// discardBefore forgets frames for rounds that are over.
func (l *link) discardBefore(round int64) {
	if len(l.inbox) > 0 && l.inbox[0].round < round {
		l.inbox = slices.DeleteFunc(l.inbox, func(f frame) bool { return f.round < round })
	}
}

func (l *link) recordKnock(now time.Duration, kept int) {
	switch len(l.knocks) {
	case 0:
		l.unansweredSince = now
	case kept:
		l.knocks = slices.Delete(l.knocks, 0, 1)
	}
	l.knocks = append(l.knocks, now)
}
