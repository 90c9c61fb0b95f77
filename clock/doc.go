// Package clock keeps time and rounds for one node, as logic without sockets,
// timers or goroutines: packets and the time go in, and [Actions] come out.
//
// An [Agreement] estimates the network's time, with an error bound. A
// [Synchronizer] turns lossy links into synchronous rounds and says when the
// radio may close. Its one timing assumption is that an awake node answers within
// a guard; [FirstLoss] finds out afterwards whether that held. A [Barrier]
// takes the Synchronizer's place for hybrid programs, which may send to any node.
//
// Instants are time.Duration values, counted from the origin of the clock in question.
package clock

import (
	"math"
	"time"
)

// Forever is an instant that never comes.
const Forever time.Duration = math.MaxInt64

// Never is a round that never comes.
const Never int64 = math.MaxInt64

// OverlayPort stands for the port of a packet that came over the overlay.
const OverlayPort = -1

// Actions is what the host has to do next: send the packets, opening the radio
// for them if need be, leave the radio as Radio says, and come back at Wake or
// when a packet arrives. Packets is valid until the next call.
type Actions struct {
	Packets []Packet
	Radio   bool
	Wake    time.Duration
}

// Packet is bytes for one other node. The network may lose, repeat and reorder packets, but not alter them.
type Packet struct {
	// Port is a node's id if the packet goes over the Overlay.
	Port    int
	Overlay bool
	Data    []byte
	// Bulk packets belong on the link's congestion-controlled path. All others must
	// leave at once, since their absence is read as sleep or their delay as clock error.
	Bulk bool
	// Frames counts the program messages inside.
	Frames int
}
