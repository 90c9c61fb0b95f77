// Package post makes calls of a mesh's packets: a request to one node or to all, and from each an answer, or several.
// It is logic without I/O, and reads neither.
//
// The links repeat what they lose, so nothing is acknowledged from end to end. A caller asks again only after a long
// silence, as when a relay has crashed, and a node serves each request once. The start of a message is sent unasked.
// Its receiver fetches the rest a window at a time, so that the answers of all nodes together cannot overflow a queue.
package post

import (
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/wire"
)

const (
	// A caller first asks again after this many periods, and a second. It doubles that each time, and gives up after mostAsks.
	askPeriods, mostAsks = 4, 4
	// firstNumbers spreads the numbers of a node's lives, so that one does not get the answers of another.
	firstNumbers = 1 << 20
)

// Mesh is the router, as its office needs it.
type Mesh interface {
	// Post sends a payload to a node or to [route.Everyone]. Unless it is quiet, the links on its way meet more often for a while.
	Post(to route.ID, payload []byte, quiet bool, now time.Duration)
	Presence(id route.ID) Presence
	// Crowded reports that so much is waiting here that no more should be sent yet.
	Crowded() bool
	// Reached lists the other nodes that there is a route to.
	Reached() []route.ID
}

// Presence is what the routes say of a node.
type Presence struct {
	Known, Reached bool
	// Boot changes when it restarts.
	Boot uint32
	// GoneAt is when it counts as gone, if it is not reached: after a repair has had its time.
	GoneAt time.Duration
}

// Gone reports that there is no point in waiting for the node.
func (p Presence) Gone(now time.Duration) bool { return !p.Known || !p.Reached && now >= p.GoneAt }

// Office is one node's calls, and those of others to it.
type Office struct {
	self   route.ID
	mesh   Mesh
	period time.Duration
	serve  func(*Visit)

	number int64
	calls  map[int64]*Call
	visits map[visitKey]*Visit
	// outbox is what is to be sent, and fetches the messages that lack pieces. Both are oldest first.
	outbox  []shipment
	fetches []*incoming
	// Nothing times out before due.
	due time.Duration
}

// New returns an idle office. It hands each request to serve, which must not call the office or its router.
func New(self route.ID, mesh Mesh, period time.Duration, boot uint32, serve func(*Visit)) *Office {
	return &Office{
		self: self, mesh: mesh, period: period, serve: serve, number: int64(boot % firstNumbers),
		calls: map[int64]*Call{}, visits: map[visitKey]*Visit{}, due: clock.Forever,
	}
}

// askAfter is the silence after which something is asked for again.
func (o *Office) askAfter(asked int) time.Duration {
	return (askPeriods*o.period + time.Second) << asked
}

// Receive takes in what another office has posted, and keeps it. Its age is how long it has waited on its way.
func (o *Office) Receive(from route.ID, payload []byte, quiet bool, age, now time.Duration) {
	r := wire.Read(payload)
	n := readNote(&r)
	if r.Finish() != nil {
		return
	}
	switch n.kind {
	case requestPiece:
		o.receiveRequest(from, n, quiet, now)
	case answerPiece, lastAnswerPiece:
		o.receiveAnswer(from, n, quiet, age, now)
	case wantRequest:
		o.receiveWant(from, n, now)
	case wantAnswer:
		o.receiveWantOfAnswer(from, n, now)
	case unknownCall:
		if v := o.visits[visitKey{from, n.call}]; v != nil {
			o.dismiss(v)
		}
	}
}

// Rerouted says that routes have changed.
func (o *Office) Rerouted(now time.Duration) { o.due = min(o.due, now) }

// Advance does what is due, and returns when something next will be.
func (o *Office) Advance(now time.Duration) time.Duration {
	if now >= o.due {
		o.due = clock.Forever
		o.reviewCalls(now)
		o.reviewVisits(now)
	}
	o.fetch(now)
	o.flush(now)
	return o.due
}

func (o *Office) wakeBy(at time.Duration) { o.due = min(o.due, at) }
