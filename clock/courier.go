package clock

import (
	"slices"
	"time"
)

const (
	// The wait for an answer follows the measured round trips, within these limits, and grows by half with each try.
	firstPatience    = 10 * time.Millisecond
	shortestPatience = 2 * time.Millisecond
	longestPatience  = 500 * time.Millisecond
	// triesBeforeDoubt is when a parent starts to need a sign of life from a child that is not ready.
	triesBeforeDoubt = 4
)

// address is a port, or a node's id on the overlay.
type address struct {
	overlay bool
	to      int
}

// courier repeats a barrier's notes until they are answered.
type courier struct {
	pending []errand
	// trip is the smoothed round trip, 0 until one is measured, and wobble its mean deviation.
	trip, wobble time.Duration
	packets      []Packet
}

type errand struct {
	address
	note note
	// silentSince is when the note first left, or when the other side last showed life.
	silentSince, retryAt time.Duration
}

func (c *courier) idle() bool { return len(c.pending) == 0 }

// expect waits for the answer to a note that the other side does not need.
func (c *courier) expect(to address, n note) {
	c.pending = append(c.pending, errand{address: to, note: n})
}

func (c *courier) send(to address, n note, now time.Duration) {
	c.pending = append(c.pending, errand{address: to, note: n, silentSince: now, retryAt: now + c.patience(0)})
	c.answer(to, n, 0)
}

// answer sends a note once, or twice if one has gone missing before: a round waits
// for its unluckiest packet, so among hundreds even a second loss would be the rule.
func (c *courier) answer(to address, n note, try int) {
	packet := Packet{Port: to.to, Overlay: to.overlay, Data: n.encode()}
	if !to.overlay && n.kind == noteData {
		packet.Bulk, packet.Frames = try == 0, 1
	}
	if c.packets = append(c.packets, packet); try > 0 {
		c.packets = append(c.packets, packet)
	}
}

// restartTimers forgets the wait for a round's start, which says nothing about the children.
func (c *courier) restartTimers(now time.Duration) {
	for i := range c.pending {
		c.pending[i].silentSince, c.pending[i].retryAt = now, now+c.patience(1)
	}
}

// settle ends the errand that an answer belongs to. The answer to a first try measures the round trip.
func (c *courier) settle(from address, kind byte, index int, firstTry bool, now time.Duration) {
	at := slices.IndexFunc(c.pending, func(e errand) bool { return e.address == from && e.note.kind == kind && e.note.index == index })
	if at < 0 {
		return
	}
	if firstTry {
		c.measure(now - c.pending[at].silentSince)
	}
	c.pending = slices.Delete(c.pending, at, at+1)
}

func (c *courier) heard(from address, now time.Duration) {
	for i := range c.pending {
		if e := &c.pending[i]; e.address == from && e.note.kind == noteRelease {
			e.silentSince = now
		}
	}
}

// measure smooths as TCP does (RFC 6298).
func (c *courier) measure(trip time.Duration) {
	if trip = min(max(trip, 1), longestPatience); c.trip == 0 {
		c.trip, c.wobble = trip, trip/2
		return
	}
	c.wobble += ((trip - c.trip).Abs() - c.wobble) / 4
	c.trip += (trip - c.trip) / 8
}

func (c *courier) patience(try int) time.Duration {
	wait := firstPatience
	if c.trip > 0 {
		wait = max(c.trip+4*c.wobble, shortestPatience)
	}
	for ; try > 0 && wait < longestPatience; try-- {
		wait += wait / 2
	}
	return min(wait, longestPatience)
}

// retry repeats what is overdue, and returns when the next note will be.
func (c *courier) retry(now time.Duration) time.Duration {
	wake := Forever
	for i := range c.pending {
		e := &c.pending[i]
		if now >= e.retryAt {
			e.note.try = min(e.note.try+1, maxTry)
			e.retryAt = now + c.patience(e.note.try)
			c.answer(e.address, e.note, e.note.try)
		}
		wake = min(wake, e.retryAt)
	}
	return wake
}

// collect returns the packets to send, which are valid until the next note.
func (c *courier) collect() []Packet {
	packets := c.packets
	c.packets = c.packets[:0]
	return packets
}

func (c *courier) holdup(now time.Duration) (worst Holdup) {
	for _, e := range c.pending {
		if now-e.silentSince > worst.For {
			worst = Holdup{Port: e.to, Overlay: e.overlay, For: now - e.silentSince}
		}
	}
	return worst
}
