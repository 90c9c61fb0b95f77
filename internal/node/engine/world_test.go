package engine

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
)

// weather is what a virtual network suffers.
type weather struct {
	loss, repeats float64
	// A packet takes between latency and latency+jitter.
	latency, jitter time.Duration
	// Each clock is off by up to offset, and drifts by exactly driftPPM, up or down.
	offset   time.Duration
	driftPPM float64
	// bulkDelay is what the bulk path adds, so that other packets overtake it.
	bulkDelay time.Duration
	// bulkBlocked drops all that goes by the bulk path, like a full congestion window.
	bulkBlocked bool
}

var calm = weather{latency: 100 * time.Microsecond, bulkDelay: 50 * time.Microsecond}

// world is a network of engines in virtual time.
type world struct {
	t       *testing.T
	graph   *graph.Graph
	weather weather
	random  *rand.Rand
	hosts   []*host

	now      time.Duration
	inFlight []flight // latest first
	phase    uint64
	guard    time.Duration
	hybrid   bool
	// cutUntil holds, by node and port, until when nothing arrives there.
	cutUntil map[[2]int]time.Duration
	frames   map[bool]int // sent, by whether in bulk
}

type host struct {
	*Engine
	tally  *tally
	offset time.Duration
	rate   float64

	wake, stalledUntil time.Duration // true time
	down               bool
	radio              bool
	openedAt, onTime   time.Duration
	socket             []flight
	machine            *algos.Machine
}

type flight struct {
	lands    time.Duration
	to, port int
	data     []byte
}

// tally counts what an engine reports.
type tally struct{ awake, sent int64 }

func (t *tally) Stepped(a Activity) {
	t.awake, t.sent = t.awake+a.AwakeRounds, t.sent+int64(len(a.Sent)+a.GlobalSent)
}

func newWorld(t *testing.T, spec string, weather weather, seed uint64) *world {
	t.Helper()
	g, err := gen.Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	w := &world{t: t, graph: g, weather: weather, guard: guard, random: rand.New(rand.NewPCG(seed, 1)), hosts: make([]*host, g.N()), frames: map[bool]int{}, cutUntil: map[[2]int]time.Duration{}}
	for id := range w.hosts {
		w.boot(id)
	}
	w.pass(3 * clock.BeaconPeriod)
	return w
}

func (w *world) boot(id int) {
	counted := new(tally)
	h := &host{
		Engine: New(clock.Origin{Root: w.graph.Name(id), Boot: w.random.Uint64()}, len(w.graph.Arcs(id)), counted),
		tally:  counted,
		offset: time.Duration((2*w.random.Float64() - 1) * float64(w.weather.offset)),
		rate:   1 + float64(2*w.random.IntN(2)-1)*w.weather.driftPPM/1e6,
		wake:   w.now,
	}
	for port := range w.graph.Arcs(id) {
		h.Greet(port, h.local(w.now))
	}
	w.hosts[id] = h
}

func (h *host) local(now time.Duration) time.Duration {
	return h.offset + time.Duration(float64(now)*h.rate)
}

func (h *host) setRadio(open bool, now time.Duration) {
	if h.radio {
		h.onTime += now - h.openedAt
	}
	h.radio, h.openedAt = open, now
}

// pass lets time go by.
func (w *world) pass(span time.Duration) { w.passUntil(span, func() bool { return false }) }

// passUntil lets at most span go by, and reports whether done came true.
func (w *world) passUntil(span time.Duration, done func() bool) bool {
	for deadline := w.now + span; !done(); {
		next, when := -1, clock.Forever
		for id, h := range w.hosts {
			if at := max(h.wake, h.stalledUntil); !h.down && at < when {
				next, when = id, at
			}
		}
		last := len(w.inFlight) - 1
		switch {
		case last >= 0 && w.inFlight[last].lands <= min(when, deadline):
			f := w.inFlight[last]
			w.inFlight, w.now = w.inFlight[:last], f.lands
			if h := w.hosts[f.to]; h.radio && !h.down {
				h.socket, h.wake = append(h.socket, f), w.now
			}
		case when <= deadline:
			w.now = max(w.now, when)
			w.serve(next)
		default:
			w.now = deadline
			return false
		}
	}
	return true
}

// serve is one turn of a daemon's loop.
func (w *world) serve(id int) {
	h := w.hosts[id]
	now := h.local(w.now)
	for _, f := range h.socket {
		if err := h.Receive(f.port, f.data, now, now); err != nil {
			w.t.Fatalf("node %d: %v", id, err)
		}
	}
	h.socket = h.socket[:0]
	actions := h.Advance(now)
	for _, packet := range actions.Packets {
		if packet.Overlay {
			w.transmit(graph.Arc{To: packet.Port, Back: clock.OverlayPort}, packet)
		} else {
			w.transmit(w.graph.Arcs(id)[packet.Port], packet)
		}
	}
	h.setRadio(actions.Radio, w.now)
	h.wake = clock.Forever
	if actions.Wake != clock.Forever {
		h.wake = w.now + max(time.Duration(float64(actions.Wake-now)/h.rate), 0) + time.Microsecond
	}
}

func (w *world) transmit(arc graph.Arc, packet clock.Packet) {
	w.frames[packet.Bulk] += packet.Frames
	if packet.Bulk && w.weather.bulkBlocked || w.now < w.cutUntil[[2]int{arc.To, arc.Back}] {
		return
	}
	for again := true; again; again = w.random.Float64() < w.weather.repeats {
		if w.random.Float64() < w.weather.loss {
			continue
		}
		lands := w.now + w.weather.latency + time.Duration(w.random.Float64()*float64(w.weather.jitter))
		if packet.Bulk {
			lands += w.weather.bulkDelay
		}
		at := sort.Search(len(w.inFlight), func(i int) bool { return w.inFlight[i].lands <= lands })
		w.inFlight = slices.Insert(w.inFlight, at, flight{lands, arc.To, arc.Back, packet.Data})
	}
}

// begin starts a phase at all nodes, 50 ms from now, and zeroes their radio meters.
func (w *world) begin(start func(id int) *algos.Machine, slot time.Duration) {
	w.phase++
	for id, h := range w.hosts {
		h.machine, h.wake = start(id), w.now
		links := make([]int, len(w.graph.Arcs(id)))
		for port := range links {
			links[port] = port
		}
		h.Prepare(Phase{Number: w.phase, Machine: h.machine, Links: links, Guard: w.guard, Hybrid: w.hybrid, ID: id, Nodes: w.graph.N()}, h.local(w.now))
	}
	w.pass(50 * time.Millisecond)
	root := w.hosts[0]
	at := root.Read(root.local(w.now)).Network + 50*time.Millisecond
	for _, h := range w.hosts {
		h.Begin(at, slot)
		h.wake = w.now
	}
	w.pass(49 * time.Millisecond)
	for _, h := range w.hosts {
		h.setRadio(h.radio, w.now)
		h.onTime = 0
	}
}

// over reports that every node has finished, or that one has failed.
func (w *world) over() bool {
	finished := true
	for _, h := range w.hosts {
		progress := h.Progress()
		if progress.Err != nil {
			return true
		}
		finished = finished && progress.Finished
	}
	return finished
}

// violated reports that a node saw a late frame, or that the audit finds a loss.
func (w *world) violated() bool { return w.sawLateFrame() || w.audit(0) }

func (w *world) sawLateFrame() bool {
	return slices.ContainsFunc(w.hosts, func(h *host) bool {
		_, late := errors.AsType[*clock.Violation](h.Progress().Err)
		return late
	})
}

// audit reports a loss in the logs from a round on.
func (w *world) audit(since int64) bool {
	logs := make([][]clock.Log, len(w.hosts))
	for id, h := range w.hosts {
		logs[id] = h.Logs(since)
	}
	for id := range w.hosts {
		for port, arc := range w.graph.Arcs(id) {
			if _, lost := clock.FirstLoss(logs[id][port], logs[arc.To][arc.Back]); lost {
				return true
			}
		}
	}
	return false
}

// knowledge is what node id knows in a run with this task.
func (w *world) knowledge(id int, task algos.Task) algos.Knowledge {
	know := algos.Knowledge{
		ID: id, N: w.graph.N(), MaxWeight: w.graph.MaxWeight(),
		Seed: task.Seed, Source: slices.Contains(task.Sources, id), Sources: len(task.Sources), Params: task.Params,
	}
	for _, arc := range w.graph.Arcs(id) {
		know.Weights = append(know.Weights, arc.Weight)
	}
	return know
}
