package relay

import (
	"slices"
	"time"

	"example.com/torpor/internal/node/mesh/route"
)

// waiting is a packet in a queue.
type waiting struct {
	*Packet
	// deadline is when it is dropped: at the end of its life, or sooner while it has no route.
	deadline time.Duration
}

// lane holds one origin's packets, or all control packets, oldest first.
type lane struct {
	origin  route.ID
	control bool
	packets []waiting
	bytes   int
}

// queue is the packets for one next hop. Control packets leave first, and then the origins take turns. No lane is empty.
type queue struct{ lanes []*lane }

func (q *queue) push(w waiting) {
	at := slices.IndexFunc(q.lanes, func(l *lane) bool { return l.control == w.Control && (l.control || l.origin == w.Origin) })
	if at < 0 {
		if at = len(q.lanes); w.Control {
			at = 0
		}
		q.lanes = slices.Insert(q.lanes, at, &lane{origin: w.Origin, control: w.Control})
	}
	l := q.lanes[at]
	l.packets, l.bytes = append(l.packets, w), l.bytes+w.Size()
}

// pop returns nil if the queue is empty, or the packet whose turn it is does not fit.
func (q *queue) pop(room int) *Packet {
	if len(q.lanes) == 0 || q.lanes[0].packets[0].Size() > room {
		return nil
	}
	l := q.lanes[0]
	p := l.packets[0].Packet
	l.packets[0], l.packets, l.bytes = waiting{}, l.packets[1:], l.bytes-p.Size()
	if len(l.packets) == 0 {
		q.lanes = q.lanes[1:]
	} else if !l.control {
		q.lanes = append(q.lanes[1:], l)
	}
	return p
}

// extract removes and returns the packets that suit, lane by lane and in order.
func (q *queue) extract(suits func(waiting) bool) (taken []waiting) {
	q.lanes = slices.DeleteFunc(q.lanes, func(l *lane) bool {
		l.packets = slices.DeleteFunc(l.packets, func(w waiting) bool {
			if !suits(w) {
				return false
			}
			taken, l.bytes = append(taken, w), l.bytes-w.Size()
			return true
		})
		return len(l.packets) == 0
	})
	return taken
}

// shed removes the newest packet of one of the queue's lanes.
func (q *queue) shed(l *lane) *Packet {
	last := len(l.packets) - 1
	p := l.packets[last].Packet
	if l.packets, l.bytes = slices.Delete(l.packets, last, last+1), l.bytes-p.Size(); last == 0 {
		q.lanes = slices.DeleteFunc(q.lanes, func(other *lane) bool { return other == l })
	}
	return p
}
