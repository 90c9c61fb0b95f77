package mesh

import (
	"slices"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
)

// Counts is what has happened since the router started.
type Counts struct {
	RouteChanges int64
	// Sent counts the node's own packets, and Forwarded those of others that it has handed to a link.
	Sent, Forwarded, Delivered int64
	// CallBytes is the size of the link packets, sent or received, that held a call which was not quiet. FramingBytes is the part of that which is the link's header and seal.
	CallBytes, FramingBytes int64
	// Dropped is in the order of [relay.Causes].
	Dropped [len(relay.Causes)]int64
}

// Status is how a router stands.
type Status struct {
	Counts
	Links []LinkStatus // by port
	// Root is the node that the tide runs to.
	Root string
	// Known counts the nodes that it has heard of, and Reached those that it has a route to. Both include itself.
	Known, Reached             int
	QueuedPackets, QueuedBytes int
	// Still is for how long no route has changed, and NextMeeting is clock.Forever for a node without links.
	Still, NextMeeting time.Duration
	// Hasty says that it meets more often than usual, since routes have lately changed somewhere.
	Hasty bool
	// Telling says that a neighbour which it can hear has yet to get some of its route updates.
	Telling bool
}

// LinkStatus is how one of its links stands.
type LinkStatus struct {
	State        meet.State
	Kept, Missed int64
	// Silence is how long ago the neighbour was last heard, and Probation for how much longer this end will distrust it.
	Silence, Probation time.Duration
}

// Status takes time in proportion to the table.
func (r *Router) Status(now time.Duration) Status {
	s := Status{Counts: r.counts, Root: r.root.Name, Known: len(r.table.All()), Hasty: now < r.self.HasteUntil}
	s.Still, s.NextMeeting = now-r.reroutedAt, clock.Forever
	s.QueuedPackets, s.QueuedBytes = r.relay.Depth()
	for _, d := range r.table.All() {
		if r.table.Reaches(d) {
			s.Reached++
		}
	}
	for _, p := range r.ports {
		s.Links, s.NextMeeting = append(s.Links, r.LinkStatus(p.number, now)), min(s.NextMeeting, p.NextMeeting())
		telling := r.table.Owes(p.number)
		for _, segment := range p.flight {
			telling = telling || len(segment.updates) > 0
		}
		s.Telling = s.Telling || telling && p.state != meet.Searching
	}
	return s
}

// LinkStatus returns that of one link.
func (r *Router) LinkStatus(port int, now time.Duration) LinkStatus {
	p := r.ports[port]
	return LinkStatus{State: p.state, Kept: p.Kept, Missed: p.Missed, Silence: now - p.HeardAt(), Probation: p.Probation(now)}
}

// Counts returns what has happened.
func (r *Router) Counts() Counts { return r.counts }

// QueuedBytes returns the size of the waiting packets.
func (r *Router) QueuedBytes() int {
	_, bytes := r.relay.Depth()
	return bytes
}

// Parent returns the port of the next hop to the root, or [route.NoPort].
func (r *Router) Parent() int { return r.root.Port() }

// Table returns the routes, which the caller must only read.
func (r *Router) Table() *route.Table { return r.table }

// Starting reports that the node is on because it has only just started.
func (r *Router) Starting(now time.Duration) bool {
	return now < r.self.ListensUntil || now < r.startUntil && slices.ContainsFunc(r.ports, func(p *port) bool { return p.Starting(now) })
}
