// Package relay holds the packets that wait at a node for a meeting, and delivers those that are its own.
// It is logic without I/O. Every packet that enters it leaves by a link, is delivered, or is dropped with a cause.
package relay

import (
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/node/mesh/route"
)

const (
	// QueueBytes bounds all of a node's waiting packets together. A large mesh allows bytesPerNode, since all may answer one call at once.
	QueueBytes, bytesPerNode = 256 << 10, 2200
	// A packet waits for a lost route for this many periods: about as long as the slowest repair.
	repairPeriods = 10
	// An origin's packets to one destination are Steady from the third within a period. They are a Stream
	// from the sixteenth, as long as they are no further apart than StreamGap.
	steadyFrom, streamFrom = 3, 16
	// StreamGap is the longest pause in a Stream.
	StreamGap = 250 * time.Millisecond
)

// Cause is why a packet was dropped.
type Cause string

// The causes.
const (
	QueueFull          Cause = "queue_full"
	UnknownDestination Cause = "unknown_destination"
	NoRoute            Cause = "no_route"
	Expired            Cause = "expired"
	Repeat             Cause = "repeat"
	TooLarge           Cause = "too_large"
)

// Causes lists them all.
var Causes = [...]Cause{QueueFull, UnknownDestination, NoRoute, Expired, Repeat, TooLarge}

// Outlet hears what becomes of packets. Its methods may call Send.
type Outlet interface {
	Delivered(p *Packet, now time.Duration)
	Dropped(p *Packet, cause Cause, now time.Duration)
}

// Relay is one node's packets.
type Relay struct {
	table  *route.Table
	period time.Duration
	boot   uint32
	outlet Outlet

	// queues is indexed by port+1, so the first holds the packets that have no route.
	queues         []queue
	packets, bytes int
	// No packet's deadline comes before deadline.
	deadline time.Duration

	flows    map[route.ID]*flow
	arrivals map[source]arrivals
}

// source is an origin's packets to this node, or else to everyone. Each has its own numbers.
type source struct {
	origin  route.ID
	spreads bool
}

// flow is what this node has sent to one destination.
type flow struct {
	serial int64
	sentAt time.Duration
	// recent counts its packets, less those that the time since has worn off.
	recent float64
}

// New returns an empty relay. Boot must differ each time that the node starts.
func New(table *route.Table, ports int, period time.Duration, boot uint32, outlet Outlet) *Relay {
	return &Relay{
		table: table, period: period, boot: boot, outlet: outlet, queues: make([]queue, ports+1), deadline: clock.Forever,
		flows: map[route.ID]*flow{}, arrivals: map[source]arrivals{},
	}
}

// Send takes a packet of this node's own. The caller has set its Kind, Destination, Payload and Expires, and perhaps Control or a Pace.
func (r *Relay) Send(p *Packet, now time.Duration) {
	p.Origin, p.boot = r.table.Self().ID, r.boot
	if len(p.Payload) > MaxPayload {
		r.outlet.Dropped(p, TooLarge, now)
		return
	}
	if p.Destination == route.Everyone || r.table.Find(p.Destination) != nil {
		r.number(p, now)
	}
	r.Take(p, now)
}

func (r *Relay) number(p *Packet, now time.Duration) {
	f := r.flows[p.Destination]
	if f == nil {
		f = &flow{sentAt: now}
		r.flows[p.Destination] = f
	}
	gap := now - f.sentAt
	f.serial, f.sentAt, f.recent = f.serial+1, now, f.recent*max(1-float64(gap)/float64(r.period), 0)+1
	switch p.serial = f.serial; {
	case p.Control || p.Destination == route.Everyone:
	case f.recent > streamFrom-1 && gap <= StreamGap:
		p.Pace = Stream
	case f.recent > steadyFrom-1:
		p.Pace = Steady
	}
}

// Take accepts a packet from a neighbour, or back from a link that has failed.
func (r *Relay) Take(p *Packet, now time.Duration) {
	switch d := r.table.Find(p.Destination); {
	case d == nil && p.Destination != route.Everyone:
		r.outlet.Dropped(p, UnknownDestination, now)
	case now >= p.Expires:
		r.outlet.Dropped(p, Expired, now)
	case d == nil:
		r.spread(p, now)
	case d != r.table.Self():
		r.enqueue(p, d.Port(), now)
	case r.admit(p, now):
		r.outlet.Delivered(p, now)
	}
	for r.bytes > max(QueueBytes, bytesPerNode*len(r.table.All())) {
		r.outlet.Dropped(r.shed(), QueueFull, now)
	}
}

// spread passes a packet down the tree of the routes to its origin. While that changes, some nodes may miss it.
func (r *Relay) spread(p *Packet, now time.Duration) {
	if !r.admit(p, now) {
		return
	}
	for port := range len(r.queues) - 1 {
		if r.portFor(p, port) == port {
			r.enqueue(p, port, now)
		}
	}
	if p.Origin != r.table.Self().ID {
		r.outlet.Delivered(p, now)
	}
}

// portFor returns where a packet that waits for some port belongs now.
func (r *Relay) portFor(p *Packet, port int) int {
	if p.Destination != route.Everyone {
		return r.table.Find(p.Destination).Port()
	}
	if origin := r.table.Find(p.Origin); origin != nil && port != route.NoPort && r.table.Follows(port, origin) {
		return port
	}
	return route.NoPort
}

// admit drops a packet that has been here before.
func (r *Relay) admit(p *Packet, now time.Duration) (isNew bool) {
	from := source{p.Origin, p.Destination == route.Everyone}
	lives, known := r.arrivals[from]
	if !known && len(r.arrivals) >= 2*route.MaxDestinations {
		r.outlet.Dropped(p, QueueFull, now)
		return false
	}
	isNew = lives.admit(p)
	if r.arrivals[from] = lives; !isNew {
		r.outlet.Dropped(p, Repeat, now)
	}
	return isNew
}

func (r *Relay) enqueue(p *Packet, port int, now time.Duration) {
	w := waiting{p, p.Expires}
	if port == route.NoPort {
		w.deadline = min(w.deadline, now+repairPeriods*r.period)
	}
	r.queues[port+1].push(w)
	r.packets, r.bytes, r.deadline = r.packets+1, r.bytes+p.Size(), min(r.deadline, w.deadline)
}

func (r *Relay) release(p *Packet) *Packet {
	if p != nil {
		r.packets, r.bytes = r.packets-1, r.bytes-p.Size()
	}
	return p
}

// shed takes from the fullest lane, so that a heavy sender loses its own packets and nobody else's.
func (r *Relay) shed() *Packet {
	var fullest *lane
	var holder *queue
	for i := range r.queues {
		for _, l := range r.queues[i].lanes {
			if fullest == nil || l.bytes > fullest.bytes {
				fullest, holder = l, &r.queues[i]
			}
		}
	}
	return r.release(holder.shed(fullest))
}

// Waiting reports that there is a packet for a port.
func (r *Relay) Waiting(port int) bool { return len(r.queues[port+1].lanes) > 0 }

// Next removes and returns a port's next packet, if that fits in room bytes.
func (r *Relay) Next(port, room int) *Packet { return r.release(r.queues[port+1].pop(room)) }

// Depth returns what is waiting.
func (r *Relay) Depth() (packets, bytes int) { return r.packets, r.bytes }

// Reroute moves the packets whose routes have changed.
func (r *Relay) Reroute(now time.Duration) {
	for i := range r.queues {
		portOf := func(w waiting) int { return r.portFor(w.Packet, i-1) }
		for _, w := range r.queues[i].extract(func(w waiting) bool { return portOf(w) != i-1 }) {
			r.enqueue(r.release(w.Packet), portOf(w), now)
		}
	}
}

// Expire drops the packets that have waited too long, and returns when it should next be called.
func (r *Relay) Expire(now time.Duration) time.Duration {
	if r.packets == 0 {
		r.deadline = clock.Forever
	}
	if now < r.deadline {
		return r.deadline
	}
	r.deadline = clock.Forever
	for i := range r.queues {
		cause := Expired
		if i-1 == route.NoPort {
			cause = NoRoute
		}
		for _, w := range r.queues[i].extract(func(w waiting) bool {
			if now < w.deadline {
				r.deadline = min(r.deadline, w.deadline)
			}
			return now >= w.deadline
		}) {
			r.outlet.Dropped(r.release(w.Packet), cause, now)
		}
	}
	return r.deadline
}
