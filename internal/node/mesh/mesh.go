// Package mesh is one router of a mesh that sleeps all day. It joins the layers in the packages below it: appointments
// (meet), their order (tide), shortest routes (route), packets (relay) and calls (post). Like them it does no I/O, so the
// daemon drives it with sockets, and tests drive the same code through whole days of virtual time. docs/mesh.md describes the protocol.
package mesh

import (
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/post"
	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/node/mesh/tide"
)

const (
	// A link that comes or goes puts the mesh in haste for this many periods, which is enough for a tide to tell every
	// node. A route that changes, or a move in the tide, prolongs that.
	linkHaste, routeHaste = 1.25, 0.5
	// A node that has just started stays on until its routes have been still for this long.
	stillTime = 2 * time.Second
	// A root without a route is waited for, in case that is being repaired, for this many periods.
	rootPatience = 3
)

// Config is all that a router knows when it starts.
type Config struct {
	Name    string
	Gateway bool
	Period  time.Duration
	// Mains says that it never sleeps.
	Mains bool
	// Links is indexed by port.
	Links []Link
	// Boot must differ each time that the node starts.
	Boot uint32

	// Deliver, if set, gets the packets that others Send here. Rerouted, if set, hears of each change of a route.
	// PingEnded, if set, hears that one has. Serve gets other nodes' calls. None of them may call the router.
	Deliver   func(origin route.ID, payload []byte)
	Rerouted  func(*route.Destination)
	PingEnded func()
	Serve     func(*post.Visit)
}

// Link is one edge.
type Link struct {
	Peer   string
	Weight graph.Decimal
}

// Router is one node's part in the mesh. All its instants are on the node's own clock.
type Router struct {
	config Config
	self   meet.Self
	ports  []*port
	table  *route.Table
	relay  *relay.Relay
	office *post.Office
	pings  map[uint64]*Ping
	counts Counts

	startUntil, reroutedAt time.Duration
	// root is the node that the tide runs to, and rootSeen when there last was a route to it. best is the best that has one now.
	root, best *route.Destination
	rootSeen   time.Duration
	// heard and rerouted say what has happened since the last turn.
	heard, rerouted bool
	// moved lists the destinations whose routes have changed since then, and lostAt holds since when each has had none.
	moved  []*route.Destination
	lostAt map[route.ID]time.Duration
	// callSegments lists the sizes of those with a call that the packet being received has let be unpacked.
	callSegments []int
	actions      meet.Actions
}

// New returns a router that listens for its neighbours.
func New(config Config, now time.Duration) *Router {
	r := &Router{config: config, pings: map[uint64]*Ping{}, lostAt: map[route.ID]time.Duration{}, reroutedAt: now, startUntil: now + meet.StartTime(config.Period)}
	var weights []int64
	for _, link := range config.Links {
		weights = append(weights, int64(link.Weight))
	}
	r.table = route.NewTable(config.Name, route.About{Gateway: config.Gateway, Boot: config.Boot}, weights, r.routeChanged)
	r.root, r.best = r.table.Self(), r.table.Self()
	r.relay = relay.New(r.table, len(weights), config.Period, config.Boot, (*outlet)(r))
	r.office = post.New(r.table.Self().ID, postbox{r}, config.Period, config.Boot, config.Serve)
	r.self = meet.Self{Period: config.Period, Mains: config.Mains, Tide: tide.New(config.Period, now, uint64(r.root.ID)), HasteUntil: now, ListensUntil: now}
	for number, link := range config.Links {
		p := &port{router: r, number: number, state: meet.Searching}
		p.Link = meet.NewLink(&r.self, number, graph.CompareNames(config.Name, link.Peer) < 0, p, now)
		r.ports = append(r.ports, p)
	}
	return r
}

// Connected says which connection a link has. Its number is the same at both ends, or 0 for none. Call Advance afterwards.
func (r *Router) Connected(port int, connection uint32, now time.Duration) {
	p := r.ports[port]
	if connection == p.Connection() {
		return
	}
	p.Connect(connection, now)
	r.review(p, now)
	r.table.Reset(port)
	p.recall(now)
	p.flight = nil
}

// Receive takes in a packet that [meet.Owns], and keeps data. Call Advance afterwards.
func (r *Router) Receive(port int, data []byte, arrived, now time.Duration) error {
	r.heard, r.callSegments = true, r.callSegments[:0]
	err := r.ports[port].Receive(data, arrived, now)
	for _, size := range r.callSegments {
		r.countCall(size+meet.HeaderBytes(data), size)
	}
	r.review(r.ports[port], now)
	return err
}

// ReceiveHail takes in a hail that claims to come from a neighbour. Call Advance afterwards.
func (r *Router) ReceiveHail(port int, data []byte, now time.Duration) {
	r.ports[port].ReceiveHail(data, now)
}

// Advance does all that is due. The actions are valid until the next call.
func (r *Router) Advance(now time.Duration) *meet.Actions {
	out := &r.actions
	out.Reset()
	for again := true; again; {
		r.settle(now)
		out.WakeBy(r.office.Advance(now))
		out.WakeBy(r.relay.Expire(now))
		again = false
		for _, p := range r.ports {
			p.Advance(now, out)
			again = r.review(p, now) || again
		}
	}
	out.Stay(now, r.self.ListensUntil)
	out.Radio = out.Radio || r.config.Mains
	return out
}

// review tells the routes if a link has come or gone, and reports whether it has.
func (r *Router) review(p *port, now time.Duration) bool {
	state, before := p.State(), p.state
	if p.state = state; (state == meet.Up) == (before == meet.Up) {
		return false
	}
	r.hasten(now, linkHaste)
	r.table.SetUsable(p.number, state == meet.Up)
	p.recall(now)
	return true
}

func (r *Router) hasten(now time.Duration, periods float64) {
	r.self.HasteUntil = max(r.self.HasteUntil, now+time.Duration(periods*float64(r.config.Period)))
}

func (r *Router) routeChanged(d *route.Destination) {
	r.rerouted, r.moved = true, append(r.moved, d)
	r.counts.RouteChanges++
	switch reached := r.table.Reaches(d); {
	case reached && outranks(d, r.best):
		r.best = d
	case !reached && d == r.best:
		r.best = r.table.Self()
		for _, other := range r.table.All() {
			if r.table.Reaches(other) && outranks(other, r.best) {
				r.best = other
			}
		}
	}
	if r.config.Rerouted != nil {
		r.config.Rerouted(d)
	}
}

// outranks orders the nodes as roots: gateways first, and then by name.
func outranks(d, other *route.Destination) bool {
	if d.Gateway != other.Gateway {
		return d.Gateway
	}
	return graph.CompareNames(d.Name, other.Name) < 0
}

// settle draws the consequences of what the routes and the neighbours have said.
func (r *Router) settle(now time.Duration) {
	if r.rerouted {
		r.reroutedAt = now
		r.noteLosses(now)
		r.relay.Reroute(now)
		r.office.Rerouted(now)
		r.hasten(now, routeHaste)
		if now < r.startUntil {
			r.self.ListensUntil = min(now+stillTime, r.startUntil)
		}
	}
	if (r.heard || r.rerouted) && r.followTide(now) {
		r.hasten(now, routeHaste)
	}
	r.heard, r.rerouted = false, false
}

// followTide takes the next hop to the root for its parent, so a packet for the root always runs with the wave.
func (r *Router) followTide(now time.Duration) (movedFar bool) {
	if r.table.Reaches(r.root) || outranks(r.best, r.root) || now-r.rootSeen > rootPatience*r.config.Period {
		r.root, r.rootSeen = r.best, now
	}
	if parent := r.root.Port(); parent != route.NoPort {
		return r.self.Tide.Follow(r.ports[parent].PeerPlace(now), r.ports[parent].RoundTrip())
	}
	// A node that reaches nobody yet is the root of nothing.
	return r.root == r.table.Self() && r.counts.RouteChanges > 0 && r.self.Tide.Head()
}
