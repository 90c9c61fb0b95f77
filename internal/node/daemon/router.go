package daemon

import (
	"context"
	"log/slog"
	"math/bits"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/node/mesh"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/transport"
)

const (
	// sharePeriods is over how many periods a node tells its share of radio time.
	sharePeriods = 12
	// notableBytes is more than the reports of a whole mesh put into a queue.
	notableBytes = 32 << 10
)

// router drives a mesh's logic with the node's links. It needs the daemon's lock.
type router struct {
	*mesh.Router
	config *config.Node
	links  *transport.Links
	radio  *transport.Radio
	logger *slog.Logger

	// packetsSent counts hails too, and ownBytes is what the mesh has put through the socket, as opposed to a run.
	packetsSent, ownBytes int64
	// conferring says that a neighbour which is heard from in the run can be taken to stay on.
	conferring bool
	// readings holds the radio's total about once a period, oldest first.
	readings []radioReading
	starting bool
	// pingEnded is closed, and replaced, when one has.
	pingEnded chan struct{}
	// news is closed, and replaced, when the gateways should hear of something. reporting holds, by gateway, what ends the reports to it.
	news      chan struct{}
	reporting map[string]context.CancelFunc
	// rerouted wakes a gateway's collector of figures.
	rerouted chan struct{}
	// backlog is how often the queue has doubled beyond notableBytes.
	parent, backlog int
	states          []meet.State // by port, as last logged
	packets         []clock.Packet
}

type radioReading struct {
	at time.Time
	on time.Duration
}

func (d *Daemon) newRouter() *router {
	r := &router{
		config: d.config, links: d.links, radio: &d.radio, logger: d.logger,
		readings: []radioReading{{at: d.clock.boot}}, pingEnded: make(chan struct{}), news: make(chan struct{}),
		reporting: map[string]context.CancelFunc{}, rerouted: make(chan struct{}, 1),
	}
	settings := mesh.Config{
		Name: d.config.Name, Gateway: d.config.Mesh.Gateway,
		Period: r.period(), Mains: d.config.Mesh.Mains, Boot: uint32(d.boot),
		Serve: d.serveVisit,
		Rerouted: func(to *route.Destination) {
			r.logRoute(to)
			wake(r.rerouted)
		},
		PingEnded: func() {
			close(r.pingEnded)
			r.pingEnded = make(chan struct{})
		},
	}
	for _, link := range d.config.Links {
		settings.Links = append(settings.Links, mesh.Link{Peer: link.Peer, Weight: graph.Decimal(*link.Weight)})
		r.states = append(r.states, meet.Searching)
	}
	r.Router = mesh.New(settings, d.clock.now())
	return r
}

func (r *router) period() time.Duration { return time.Duration(r.config.Mesh.Period) }

func (r *router) limits() api.MeshLimits { return api.MeshLimits{Period: r.period()} }

func (r *router) receive(port int, data []byte, arrived, now time.Duration) error {
	r.ownBytes += int64(len(data)) + mesh.SealBytes
	return r.Receive(port, data, arrived, now)
}

func (r *router) announce() {
	close(r.news)
	r.news = make(chan struct{})
}

func (r *router) confer(conferring bool, now time.Duration) {
	if r.conferring && !conferring {
		for port := range r.config.Links {
			r.SeenOn(port, false, now)
		}
	}
	r.conferring = conferring
}

func (r *router) nextHop(d *route.Destination) string {
	if d.Port() == route.NoPort {
		return ""
	}
	return r.config.Links[d.Port()].Peer
}

func (r *router) logRoute(d *route.Destination) {
	r.logger.Debug("route changed", "to", d.Name, "next", r.nextHop(d), "dist", graph.Decimal(d.Metric().Dist))
}

// noticeConnections asks the links rather than wait for their word, which a full inbox would lose.
func (r *router) noticeConnections(now time.Duration) {
	for port := range r.config.Links {
		r.Connected(port, r.links.Connection(port), now)
	}
}

// advance returns the mesh's actions together with a run's, and the hails to send with them.
func (r *router) advance(run clock.Actions, now time.Duration) (both clock.Actions, hails []clock.Packet) {
	own := r.Advance(now)
	for _, port := range own.Dials {
		r.links.Dial(port)
	}
	for port, before := range r.states {
		if r.states[port] = r.LinkStatus(port, now).State; r.states[port] != before {
			r.logger.Info("mesh link "+string(r.states[port]), "peer", r.config.Links[port].Peer)
			r.announce()
		}
	}
	if parent, backlog := r.Parent(), bits.Len(uint(r.QueuedBytes()/notableBytes)); parent != r.parent || backlog != r.backlog {
		r.parent, r.backlog = parent, backlog
		r.announce()
	}
	r.packetsSent += int64(len(own.Packets) + len(own.Hails))
	for _, packet := range own.Packets {
		r.ownBytes += int64(len(packet.Data)) + mesh.SealBytes
	}
	r.packets = append(append(r.packets[:0], own.Packets...), run.Packets...)
	return clock.Actions{Packets: r.packets, Radio: own.Radio || run.Radio, Wake: min(own.Wake, run.Wake)}, own.Hails
}

// meter leaves the listening at the start out of the share, once it is over. The metrics count it.
func (r *router) meter(now time.Time, local time.Duration) {
	starting := r.Starting(local)
	if r.starting && !starting {
		r.readings = []radioReading{{now, r.radio.OnTime(now)}}
	}
	r.starting = starting
	if now.Sub(r.readings[len(r.readings)-1].at) >= r.period()*7/8 {
		r.readings = append(r.readings[max(len(r.readings)-sharePeriods, 0):], radioReading{now, r.radio.OnTime(now)})
	}
}

func (r *router) radioShare(now time.Time) (share float64, span time.Duration) {
	first := r.readings[0]
	span = max(now.Sub(first.at), 1)
	return min(float64(r.radio.OnTime(now)-first.on)/float64(span), 1), span
}

// names lists every node that the routes have told of.
func (r *router) names() (names []string) {
	for _, d := range r.Table().All() {
		names = append(names, d.Name)
	}
	return names
}
