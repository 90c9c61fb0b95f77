package mesh

import (
	"slices"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/node/mesh/post"
	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
)

const (
	// callLife is the same at all nodes, so that what is left of it tells a packet's age. One without a route is dropped far sooner.
	callLife = 72 * time.Hour
	// A node counts as gone when its route has been lost for this many periods, which outlast a repair, and for shortestAbsence.
	absentPeriods, shortestAbsence = 4, 2 * time.Second
	// SealBytes is what the transport adds to each packet of a link.
	SealBytes = 33
)

// Office makes and answers calls. Call Advance after using it.
func (r *Router) Office() *post.Office { return r.office }

// Presence says whether a node is worth waiting for.
func (r *Router) Presence(id route.ID) post.Presence {
	d := r.table.Find(id)
	if d == nil {
		return post.Presence{}
	}
	p := post.Presence{Known: true, Reached: r.table.Reaches(d), Boot: d.Boot}
	if lostAt, lost := r.lostAt[id]; lost {
		p.GoneAt = lostAt + max(absentPeriods*r.config.Period, shortestAbsence)
	} else if p.GoneAt = r.startUntil; r.rerouted { // it has never been reached, or is lost in this very turn
		p.GoneAt = clock.Forever
	}
	return p
}

// SeenOn says whether a neighbour is known to be on, as in a run, so that packets for it need not wait. Call Advance afterwards.
func (r *Router) SeenOn(port int, on bool, now time.Duration) { r.ports[port].SeenOn(on, now) }

// noteLosses keeps the time at which each route was lost.
func (r *Router) noteLosses(now time.Duration) {
	for _, d := range r.moved {
		if _, lost := r.lostAt[d.ID]; r.table.Reaches(d) {
			delete(r.lostAt, d.ID)
		} else if !lost {
			r.lostAt[d.ID] = now
		}
	}
	r.moved = r.moved[:0]
}

func (r *Router) countCall(packetBytes, segmentBytes int) {
	r.counts.CallBytes += int64(packetBytes + SealBytes)
	r.counts.FramingBytes += int64(packetBytes + SealBytes - segmentBytes)
}

func holdsCall(packets []*relay.Packet) bool {
	return slices.ContainsFunc(packets, func(p *relay.Packet) bool { return p.Kind == kindCall })
}

// postbox is the router as a [post.Mesh].
type postbox struct{ *Router }

func (b postbox) Post(to route.ID, payload []byte, quiet bool, now time.Duration) {
	p := &relay.Packet{Kind: kindQuietCall, Destination: to, Payload: payload, Expires: now + callLife}
	if !quiet {
		p.Kind, p.Pace = kindCall, relay.Steady
	}
	b.send(p, now)
}

func (b postbox) Crowded() bool { return b.QueuedBytes() > relay.QueueBytes/2 }

func (b postbox) Reached() (others []route.ID) {
	for _, d := range b.table.All() {
		if d.Port() != route.NoPort {
			others = append(others, d.ID)
		}
	}
	return others
}
