// Package meet lets the two ends of a link sleep, and still find each other. It is logic without sockets, timers or
// goroutines: packets and the time go in, and packets, a radio state and a wake-up time come out.
//
// One end, the host, proposes a series of meetings on its own clock. The other, the guest, tracks that clock and calls at
// those times. A quiet meeting is two packets. A missed one costs only delay, since the series goes on. Nothing here
// depends on a third node: the tide only says which end should host, and when.
//
// Instants are time.Duration values on the node's own clock, unless they are said to be on the host's.
package meet

import (
	"math"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/node/mesh/tide"
)

const longAgo time.Duration = math.MinInt64 / 4

// Self is what all the links of a node share.
type Self struct {
	Period time.Duration
	// Mains says that the radio never closes.
	Mains bool
	Tide  *tide.Tide
	// Until HasteUntil, the node has all its links meet more often, and asks the whole mesh to do the same.
	HasteUntil time.Duration
	// ListensUntil is what it promises its neighbours: that they may send at once until then.
	ListensUntil time.Duration
}

// Cargo is what a link carries: numbered segments, which arrive once and in order for as long as its connection lasts.
type Cargo interface {
	// Waiting reports that Pack would make a segment.
	Waiting() bool
	// Pack makes the next segment, of at most SegmentBytes.
	Pack(now time.Duration)
	// Append writes a segment, each time that it is sent. The oldest that is unacknowledged has the index 0.
	Append(data []byte, index int, now time.Duration) []byte
	// Acknowledged says that the oldest segment has arrived.
	Acknowledged()
	// Unpack takes in one of the neighbour's segments, and may keep it.
	Unpack(segment []byte, now time.Duration) error
}

// Actions is what the node has to do next: send the packets and the hails, opening the radio for them if need be,
// start the dials, leave the radio as Radio says, and come back at Wake or when something arrives.
type Actions struct {
	// Packets go over a link's connection. Hails go in the clear, and need none.
	Packets, Hails []clock.Packet
	// Dials lists the ports that need a new connection.
	Dials []int
	Radio bool
	Wake  time.Duration
}

// Reset empties the actions, and keeps their memory.
func (a *Actions) Reset() {
	*a = Actions{Packets: a.Packets[:0], Hails: a.Hails[:0], Dials: a.Dials[:0], Wake: clock.Forever}
}

// WakeBy asks for a turn at an instant, or earlier.
func (a *Actions) WakeBy(at time.Duration) { a.Wake = min(a.Wake, at) }

// Stay keeps the radio open until an instant, if that lies ahead.
func (a *Actions) Stay(now, until time.Duration) {
	if now < until {
		a.Radio = true
		a.WakeBy(until)
	}
}
