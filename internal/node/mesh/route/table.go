// Package route keeps one node's shortest routes to all others: distance vector, sent only on change.
//
// Routes never loop, because a node uses only offers that meet the feasibility condition of Babel (RFC 8966,
// section 3.5.1). Where that bars a better offer, it asks the destination for a new sequence number.
// It differs from Babel in that updates travel reliably and in order, so nothing is repeated and nothing
// expires. A request is state, not a message: it goes again wherever the route goes.
package route

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
)

const (
	// MaxDestinations bounds a table. Destinations beyond it are ignored.
	MaxDestinations = 1 << 16
	// NoPort is the next hop of a node's route to itself, and of no route.
	NoPort = -1
)

// ID stands for a node's name in packets.
type ID uint64

// Everyone is the destination of a packet that spreads.
const Everyone ID = 0

// IDOf is the same at all nodes.
func IDOf(name string) ID {
	sum := sha256.Sum256([]byte(name))
	return ID(binary.BigEndian.Uint64(sum[:]))
}

// About is what a node says of itself to all others.
type About struct {
	Gateway bool
	// Boot differs each time that it starts.
	Boot uint32
}

// Metric orders routes by distance and then hops. So every link makes a route worse, even one of weight 0.
type Metric struct {
	Dist, Hops int64
}

// Compare is negative if m is the better.
func (m Metric) Compare(other Metric) int {
	return cmp.Or(cmp.Compare(m.Dist, other.Dist), cmp.Compare(m.Hops, other.Hops))
}

// label is a metric under one of the destination's sequence numbers.
type label struct {
	seq int64
	Metric
}

func (l label) beats(other label) bool {
	return l.seq > other.seq || l.seq == other.seq && l.Compare(other.Metric) < 0
}

// offer is what one neighbour last said of a destination.
type offer struct {
	label
	reachable bool
	// back says that the neighbour's route leads through this node.
	back bool
	// owed says that the destination is in the port's backlog.
	owed bool
}

// Destination is a node that this one has heard of. It is never forgotten, or old offers could form a loop.
type Destination struct {
	Name string
	ID   ID
	About
	aboutSeq int64

	offers []offer // by port
	port   int
	route  label
	// floor is the best label that this node has ever had. A neighbour that offers a better one cannot be routing through it.
	floor label
	// wanted is the highest sequence number that has been asked for, and askedOf the port that has been told so.
	wanted  int64
	askedOf int
}

// Port returns the next hop, or NoPort.
func (d *Destination) Port() int { return d.port }

// Metric is that of the route, if there is one.
func (d *Destination) Metric() Metric { return d.route.Metric }

type neighbour struct {
	weight int64
	usable bool
	// backlog lists the destinations whose state the neighbour has yet to be told.
	backlog []*Destination
}

// Table is one node's routes.
type Table struct {
	self       *Destination
	all        []*Destination
	byName     map[string]*Destination
	byID       map[ID]*Destination
	neighbours []neighbour
	changed    func(*Destination)
}

// NewTable takes the weights of the links by port. It calls changed whenever a route's next hop or metric does.
func NewTable(name string, about About, weights []int64, changed func(*Destination)) *Table {
	t := &Table{byName: map[string]*Destination{}, byID: map[ID]*Destination{}, changed: changed}
	for _, weight := range weights {
		t.neighbours = append(t.neighbours, neighbour{weight: weight})
	}
	t.self = t.add(name)
	t.self.About, t.self.route.seq = about, 1
	t.announce(t.self)
	return t
}

func (t *Table) add(name string) *Destination {
	d := &Destination{Name: name, ID: IDOf(name), offers: make([]offer, len(t.neighbours)), port: NoPort, askedOf: NoPort}
	t.all, t.byName[name], t.byID[d.ID] = append(t.all, d), d, d
	return d
}

// Self is this node.
func (t *Table) Self() *Destination { return t.self }

// All lists the destinations in the order in which they were heard of. The caller must not change it.
func (t *Table) All() []*Destination { return t.all }

// Find returns nil for a node that has never been heard of.
func (t *Table) Find(id ID) *Destination { return t.byID[id] }

// Reaches reports whether there is a route.
func (t *Table) Reaches(d *Destination) bool { return d == t.self || d.port != NoPort }

// Follows reports that a neighbour's route to a node leads through this one. Those links make a tree from that node.
func (t *Table) Follows(port int, d *Destination) bool {
	return t.neighbours[port].usable && d.offers[port].reachable && d.offers[port].back
}

// SetUsable says whether routes may use a link. Its offers stay, and count again when it is back.
func (t *Table) SetUsable(port int, usable bool) {
	if t.neighbours[port].usable == usable {
		return
	}
	t.neighbours[port].usable = usable
	for _, d := range t.all {
		t.choose(d)
	}
}

// Reset forgets all that a neighbour has said and been told, as when it has restarted.
func (t *Table) Reset(port int) {
	t.SetUsable(port, false)
	t.neighbours[port].backlog = slices.Clone(t.all)
	for _, d := range t.all {
		d.offers[port] = offer{owed: true}
	}
}

// through returns the label that a neighbour's offer would give this node, if it may be considered at all.
func (t *Table) through(d *Destination, port int) (label, bool) {
	o, n := &d.offers[port], &t.neighbours[port]
	if !o.reachable || o.back || !n.usable || o.Dist > math.MaxInt64-n.weight {
		return label{}, false
	}
	return label{o.seq, Metric{o.Dist + n.weight, o.Hops + 1}}, true
}

func (d *Destination) feasible(port int) bool { return d.offers[port].beats(d.floor) }

// choose takes the best feasible offer, of equals the first port's.
func (t *Table) choose(d *Destination) {
	if d == t.self {
		return
	}
	chosen, best := NoPort, NoPort
	var route, ideal label
	for port := range d.offers {
		candidate, ok := t.through(d, port)
		if ok && (best == NoPort || candidate.Compare(ideal.Metric) < 0) {
			best, ideal = port, candidate
		}
		if ok && d.feasible(port) && (chosen == NoPort || candidate.Compare(route.Metric) < 0) {
			chosen, route = port, candidate
		}
	}
	moved := chosen != d.port || route.Metric != d.route.Metric
	if moved || route.seq != d.route.seq {
		if d.port, d.route = chosen, route; route.beats(d.floor) {
			d.floor = route
		}
		t.announce(d)
	}
	if best != chosen {
		// An offer under an older number needs no new one: the present one is on its way there.
		d.want(min(ideal.seq, d.floor.seq)+1, d.floor.seq)
	}
	t.ask(d, best)
	if moved {
		t.changed(d)
	}
}

func (d *Destination) want(seqs ...int64) {
	if seq := slices.Max(seqs); seq > d.wanted {
		d.wanted, d.askedOf = seq, NoPort
	}
}

// ask passes a request on towards the destination: along the route, or else to the best offer.
func (t *Table) ask(d *Destination, best int) {
	port := d.port
	if port == NoPort {
		port = best
	}
	if d.wanted <= d.route.seq {
		port = NoPort
	}
	if port != d.askedOf && port != NoPort {
		t.owe(d, port)
	}
	d.askedOf = port
}

func (t *Table) announce(d *Destination) {
	for port := range t.neighbours {
		t.owe(d, port)
	}
}

func (t *Table) owe(d *Destination, port int) {
	if !d.offers[port].owed {
		d.offers[port].owed = true
		t.neighbours[port].backlog = append(t.neighbours[port].backlog, d)
	}
}
