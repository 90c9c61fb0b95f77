package mesh

import (
	"container/heap"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/route"
)

const (
	period = 5 * time.Second
	day    = 24 * time.Hour
	// A timer fires up to wakeLateness late, and a packet takes wireTime plus up to as much again. Both are as on loopback.
	wakeLateness = 200 * time.Microsecond
	wireTime     = 100 * time.Microsecond
	// switchTime is what each opening of the radio costs besides.
	switchTime = 50 * time.Microsecond
)

// thorough says that the long forms of the tests are wanted, as in CI.
func thorough() bool { return os.Getenv("TORPOR_TARGETS") == "1" }

// world is a whole mesh of real routers in virtual time. Only the sockets, and QUIC's handshake, are modelled.
type world struct {
	t      testing.TB
	graph  *graph.Graph
	random *rand.Rand
	now    time.Duration
	agenda agenda
	nodes  []*node
	// deliver, if set, gets each packet that arrives.
	deliver func(at int, payload []byte)
	// tamper, if set, may alter each packet, and lenient lets that go unremarked.
	tamper  func(data []byte)
	lenient bool
	// touched lists the routes that have changed in the present step.
	touched []touch
}

type touch struct {
	node int
	to   route.ID
}

type node struct {
	id     int
	config Config
	// router is nil while the node is down.
	router *Router
	ways   []way // by port

	offset       time.Duration
	drift        float64
	stalledUntil time.Duration
	// upsetAt is when something last upset its timing: a change of its clock's rate or of a link's delay.
	upsetAt time.Duration
	// timer tells the wake-up that counts from those that were replaced, and wake is its time on the node's clock.
	timer int
	wake  time.Duration

	radio            bool
	radioAt, radioOn time.Duration
	sent             int
}

// way is one direction of a link, and the state of its sender's transport.
type way struct {
	cut           bool
	loss          float64
	delay, jitter time.Duration
	dialsUntil    time.Duration
	// onTimeAt is when a packet last came, or but for its loss would have come, to a radio that was on.
	onTimeAt time.Duration
	// upAt is when its state was last Up.
	state meet.State
	upAt  time.Duration
}

type event struct {
	at    time.Duration
	order int
	do    func()
}

type agenda struct {
	events []event
	added  int
}

func (a *agenda) Len() int      { return len(a.events) }
func (a *agenda) Swap(i, j int) { a.events[i], a.events[j] = a.events[j], a.events[i] }
func (a *agenda) Less(i, j int) bool {
	x, y := &a.events[i], &a.events[j]
	return x.at < y.at || x.at == y.at && x.order < y.order
}

// The world grows and shrinks the slice itself, and uses only heap.Fix, so that no event is boxed.
func (a *agenda) Push(any) {}
func (a *agenda) Pop() any { return nil }

func (w *world) at(at time.Duration, do func()) {
	a := &w.agenda
	a.events, a.added = append(a.events, event{max(at, w.now), a.added, do}), a.added+1
	heap.Fix(a, a.Len()-1)
}

func (w *world) run(span time.Duration) {
	a, end := &w.agenda, w.now+span
	for a.Len() > 0 && a.events[0].at <= end {
		next, last := a.events[0], a.Len()-1
		if a.events[0], a.events = a.events[last], a.events[:last]; last > 0 {
			heap.Fix(a, 0)
		}
		w.now = next.at
		next.do()
	}
	w.now = end
}

func generate(t testing.TB, spec string) *graph.Graph {
	g, err := gen.Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// newWorld starts no node yet. The first is the gateway, and the clocks are off by up to 50 ppm.
func newWorld(t testing.TB, g *graph.Graph, period time.Duration, seed uint64) *world {
	w := &world{t: t, graph: g, random: rand.New(rand.NewPCG(seed, 0))}
	for id := range g.N() {
		n := &node{id: id, ways: make([]way, len(g.Arcs(id))), drift: (2*w.random.Float64() - 1) * 50e-6}
		n.config = Config{Name: g.Name(id), Gateway: id == 0, Period: period}
		n.config.Rerouted = func(d *route.Destination) { w.touched = append(w.touched, touch{id, d.ID}) }
		n.config.Deliver = func(_ route.ID, payload []byte) { w.deliver(id, payload) }
		for _, arc := range g.Arcs(id) {
			n.config.Links = append(n.config.Links, Link{Peer: g.Name(arc.To), Weight: graph.Decimal(arc.Weight)})
		}
		w.nodes = append(w.nodes, n)
	}
	return w
}

// settledWorld has all its routes, and has gone quiet.
func settledWorld(t testing.TB, g *graph.Graph, period time.Duration, seed uint64) *world {
	w := newWorld(t, g, period, seed)
	w.startAll()
	w.settle()
	return w
}

func (w *world) settle() {
	w.awaitShortest(20)
	w.run(6 * w.period())
}

func (w *world) period() time.Duration { return w.nodes[0].config.Period }

func (w *world) upTo(most time.Duration) time.Duration {
	return time.Duration(w.random.Int64N(int64(most) + 1))
}

// startAll returns as the last node starts.
func (w *world) startAll() {
	for _, id := range w.random.Perm(len(w.nodes)) {
		w.run(w.upTo(4 * time.Second / time.Duration(len(w.nodes))))
		w.start(id)
	}
}

func (n *node) local(now time.Duration) time.Duration {
	return n.offset + now + time.Duration(float64(now)*n.drift)
}

// setDrift changes a clock's rate without making it jump.
func (w *world) setDrift(id int, drift float64) {
	n := w.nodes[id]
	before := n.local(w.now)
	n.drift, n.upsetAt = drift, w.now
	n.offset += before - n.local(w.now)
	n.wake = clock.Forever
	w.turn(n, nil)
}

func (w *world) start(id int) {
	n := w.nodes[id]
	w.kill(id)
	n.offset, n.config.Boot = w.upTo(2*time.Hour)-time.Hour-w.now, w.random.Uint32()
	n.router = New(n.config, n.local(w.now))
	for port := range n.ways {
		n.ways[port].dialsUntil, n.ways[port].state = 0, meet.Searching
	}
	w.turn(n, nil)
}

func (w *world) kill(id int) {
	n := w.nodes[id]
	w.switchRadio(n, false)
	n.router, n.timer, n.wake, n.stalledUntil = nil, n.timer+1, clock.Forever, 0
}

func (w *world) switchRadio(n *node, on bool) {
	if n.radio {
		n.radioOn += w.now - n.radioAt
	} else if on {
		n.radioOn += switchTime
	}
	n.radio, n.radioAt = on, w.now
}

// turn gives a node something, and does what it then says, as the daemon's loop does.
func (w *world) turn(n *node, give func(r *Router, now time.Duration)) {
	r := n.router
	if r == nil {
		return
	}
	if w.now < n.stalledUntil {
		w.at(n.stalledUntil, func() {
			if n.router == r {
				w.turn(n, give)
			}
		})
		return
	}
	now := n.local(w.now)
	if give != nil {
		give(r, now)
	}
	actions := r.Advance(now)
	if !w.lenient {
		w.checkLoops()
		w.checkAppointments(n)
	}
	w.switchRadio(n, actions.Radio || len(actions.Packets)+len(actions.Hails) > 0)
	for _, p := range actions.Packets {
		if len(p.Data) > 1280-48-SealBytes {
			w.t.Fatalf("a packet of %d bytes, once sealed, is too much for IPv6's least MTU", len(p.Data))
		}
		if w.tamper != nil {
			w.tamper(p.Data)
		}
		w.send(n, p.Port, func(r *Router, port int, now time.Duration) {
			if err := r.Receive(port, p.Data, now, now); err != nil && !w.lenient {
				w.t.Fatal(err)
			}
		})
	}
	for _, p := range actions.Hails {
		w.send(n, p.Port, func(r *Router, port int, now time.Duration) { r.ReceiveHail(port, p.Data, now) })
	}
	for _, port := range actions.Dials {
		w.dial(n, port)
	}
	w.switchRadio(n, actions.Radio)
	w.setTimer(n, actions.Wake, now)
}

func (w *world) setTimer(n *node, wake, now time.Duration) {
	if wake <= now {
		w.t.Fatalf("at %v node %d asks to wake %v ago", w.now, n.id, now-wake)
	}
	if wake == n.wake {
		return
	}
	n.timer, n.wake = n.timer+1, wake
	if timer := n.timer; wake != clock.Forever {
		w.at(w.now+time.Duration(float64(wake-now)/(1+n.drift))+time.Microsecond+w.upTo(wakeLateness), func() {
			if n.timer == timer {
				w.turn(n, nil)
			}
		})
	}
}

// send reaches the neighbour only if both radios are on: the sender's now, and the neighbour's then.
func (w *world) send(from *node, port int, arrive func(r *Router, port int, now time.Duration)) {
	way, arc := &from.ways[port], w.graph.Arcs(from.id)[port]
	if !from.radio {
		return
	}
	from.sent++
	lost := way.cut || w.random.Float64() < way.loss
	w.at(w.now+wireTime+way.delay+w.upTo(wireTime+way.jitter), func() {
		to := w.nodes[arc.To]
		if !to.radio {
			return
		}
		if way.onTimeAt = w.now; !lost {
			w.turn(to, func(r *Router, now time.Duration) { arrive(r, arc.Back, now) })
		}
	})
}

// dial takes three flights, as QUIC does, each of which may be lost. The dialler has its connection one flight before the other end.
func (w *world) dial(n *node, port int) {
	const timeout, firstRetry = 3 * time.Second, 200 * time.Millisecond
	if w.now < n.ways[port].dialsUntil {
		return
	}
	n.ways[port].dialsUntil = w.now + timeout
	far, dialler, connection, began := w.nodes[w.graph.Arcs(n.id)[port].To], n.router, w.random.Uint32()|1, w.now
	var acceptor *Router
	var dialled, accepted bool
	repeat := func(done *bool, flight func(r *Router, port int, now time.Duration)) {
		for wait := time.Duration(0); wait < timeout; wait = 2*wait + firstRetry {
			w.at(w.now+wait, func() {
				if !*done && n.router == dialler {
					w.send(n, port, flight)
				}
			})
		}
	}
	finish := func(r *Router, port int, now time.Duration) {
		if r == acceptor && !accepted {
			accepted = true
			r.Connected(port, connection, now)
		}
	}
	welcome := func(r *Router, port int, now time.Duration) {
		if r == dialler && !dialled && w.now < began+timeout {
			dialled, n.ways[port].dialsUntil = true, 0
			r.Connected(port, connection, now)
			repeat(&accepted, finish)
		}
	}
	repeat(&dialled, func(r *Router, back int, _ time.Duration) {
		acceptor = r
		w.send(far, back, welcome)
	})
}

// change edits both directions of a link.
func (w *world) change(id, port int, edit func(*way)) {
	arc := w.graph.Arcs(id)[port]
	w.changeWay(w.nodes[id], port, edit)
	w.changeWay(w.nodes[arc.To], arc.Back, edit)
}

func (w *world) changeWay(n *node, port int, edit func(*way)) {
	way := &n.ways[port]
	before := *way
	if edit(way); way.delay != before.delay || way.jitter != before.jitter {
		n.upsetAt = w.now
	}
}

func (w *world) changeAll(edit func(*way)) {
	for _, n := range w.nodes {
		for port := range n.ways {
			w.changeWay(n, port, edit)
		}
	}
}

func (w *world) cut(id, port int, cut bool) { w.change(id, port, func(way *way) { way.cut = cut }) }

func (w *world) anyLink() (id, port int) {
	for {
		if id = w.random.IntN(len(w.nodes)); len(w.nodes[id].ways) > 0 {
			return id, w.random.IntN(len(w.nodes[id].ways))
		}
	}
}

// usage is what each node's radio did in some span.
type usage struct {
	shares, packetsPerMinute []float64
}

func (w *world) measure(span time.Duration) (u usage) {
	for _, n := range w.nodes {
		w.switchRadio(n, n.radio)
		n.radioOn, n.sent = 0, 0
	}
	w.run(span)
	for _, n := range w.nodes {
		w.switchRadio(n, n.radio)
		u.shares, u.packetsPerMinute = append(u.shares, float64(n.radioOn)/float64(span)), append(u.packetsPerMinute, float64(n.sent)/span.Minutes())
	}
	return u
}

func (u usage) String() string {
	return fmt.Sprintf("radio on %.3f%% at the median node and %.3f%% at the busiest; %.0f and %.0f packets a minute",
		100*median(u.shares), 100*slices.Max(u.shares), median(u.packetsPerMinute), slices.Max(u.packetsPerMinute))
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
