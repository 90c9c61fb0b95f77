package mesh

import (
	"slices"
	"testing"
	"time"

	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
)

// ping returns how one ended.
func (w *world) ping(from int, to string, life time.Duration) (ping Ping) {
	for number := w.random.Uint64(); !ping.Ended(); w.run(w.period() / 16) {
		w.turn(w.nodes[from], func(r *Router, now time.Duration) { ping, _ = r.Ping(number, route.IDOf(to), life, now) })
	}
	return ping
}

func ids(names ...string) (ids []route.ID) {
	for _, name := range names {
		ids = append(ids, route.IDOf(name))
	}
	return ids
}

func (w *world) dropped(id int, cause relay.Cause) int64 {
	return w.status(id).Dropped[slices.Index(relay.Causes[:], cause)]
}

// wantAccounted fails unless every packet that was sent has been delivered or dropped. It needs that no link has failed.
func (w *world) wantAccounted() {
	w.t.Helper()
	var open int64
	for id := range w.nodes {
		s := w.status(id)
		open += s.Sent - s.Delivered
		for _, dropped := range s.Dropped {
			open -= dropped
		}
	}
	if open != 0 {
		w.t.Errorf("%d packets are not accounted for", open)
	}
}

func TestAPingTellsItsPathAndTime(t *testing.T) {
	w := settledWorld(t, generate(t, "path:4"), period, 1)
	ping := w.ping(3, "0", 20*period)
	if !slices.Equal(ping.Path, ids("3", "2", "1", "0")) || ping.Outbound <= 0 || ping.Outbound >= ping.Took || ping.Took > period*11/10 {
		t.Errorf("got %+v", ping)
	}
	if s := w.status(1); s.Forwarded != 2 || s.Delivered != 0 || s.Sent != 0 {
		t.Errorf("a relay counts %+v", s.Counts)
	}
	if ping := w.ping(2, "2", period); !slices.Equal(ping.Path, ids("2")) {
		t.Errorf("to itself: %+v", ping)
	}
	w.wantAccounted()
}

func TestADroppedPingIsCountedAndNamed(t *testing.T) {
	want := func(w *world, ping Ping, cause relay.Cause, at int) {
		t.Helper()
		if ping.Cause != cause || ping.DroppedAt != route.IDOf(w.graph.Name(at)) || w.dropped(at, cause) == 0 {
			t.Errorf("got %+v and the counts %v, want %s at node %d", ping, w.status(at).Dropped, cause, at)
		}
	}
	w := settledWorld(t, generate(t, "path:4"), period, 1)
	want(w, w.ping(3, "nobody", period), relay.UnknownDestination, 3)
	want(w, w.ping(3, "0", time.Microsecond), relay.Expired, 3)

	// The far end's packet is as far as the last router before anyone knows, and that router says so.
	w.kill(0)
	want(w, w.ping(3, "0", 20*period), relay.NoRoute, 1)
	want(w, w.ping(3, "0", 20*period), relay.NoRoute, 3)

	w.turn(w.nodes[3], func(r *Router, now time.Duration) {
		for r.Send(route.IDOf("0"), make([]byte, relay.MaxPayload+1), now); r.counts.Dropped[0] == 0; {
			r.Send(route.IDOf("0"), nil, now)
		}
	})
	want(w, w.ping(3, "0", period), relay.QueueFull, 3)
	if w.dropped(3, relay.TooLarge) != 1 {
		t.Error("a packet that is too large was taken")
	}
}

func TestPacketsForADeadLinkTakeTheNewRouteAndArriveOnce(t *testing.T) {
	w := settledWorld(t, generate(t, "cycle:6"), period, 1)
	var arrived []int
	w.deliver = func(_ int, payload []byte) { arrived = append(arrived, numberIn(payload)) }
	// The first packet gets through, but word of that does not. The second never leaves.
	w.nodes[0].ways[0].cut = true
	w.post(1, 0, 1)
	w.run(period)
	w.cut(0, 0, true)
	w.post(1, 0, 2)
	if w.run(10 * period); !slices.Equal(arrived, []int{1, 2}) || w.dropped(0, relay.Repeat) != 1 || w.status(3).Forwarded != 2 {
		t.Errorf("got %v, with %d repeats", arrived, w.dropped(0, relay.Repeat))
	}
}

func TestOnlyAFlowKeepsItsPathAwake(t *testing.T) {
	for _, c := range []struct {
		gap time.Duration
		// The bounds are on the delay of the last packet, and on the radio of a router on the path.
		delay       time.Duration
		least, most float64
	}{
		{30 * time.Second, 2 * period, 0, medianShare},
		{time.Second, period / 4, medianShare, 0.02},
		{20 * time.Millisecond, 5 * time.Millisecond, 0.99, 1},
	} {
		w := settledWorld(t, generate(t, "path:6"), period, 1)
		var sentAt []time.Duration
		var delay time.Duration
		w.deliver = func(_ int, payload []byte) { delay = w.now - sentAt[numberIn(payload)] }
		for at := w.now; at < w.now+2*time.Minute; at += c.gap {
			number := len(sentAt)
			sentAt = append(sentAt, at)
			w.at(at, func() { w.post(3, 0, number) })
		}
		w.run(time.Minute)
		u := w.measure(time.Minute)
		if w.run(3 * period); delay > c.delay || u.shares[1] < c.least || u.shares[1] > c.most || u.shares[5] > medianShare {
			t.Errorf("a packet every %v: a delay of %v, and the shares %.4f", c.gap, delay, u.shares)
		}
		wantWithinBudget(t, "afterwards", w.measure(time.Minute), 1)
		w.wantAccounted()
	}
}

func TestAHeavySenderLosesOnlyItsOwnPackets(t *testing.T) {
	w := settledWorld(t, generate(t, "star:4"), period, 1)
	w.changeAll(func(way *way) { way.loss, way.jitter = 0.2, time.Millisecond })
	readings := 0
	w.deliver = func(_ int, payload []byte) {
		if len(payload) < relay.MaxPayload {
			readings++
		}
	}
	for round := range 20 {
		for range 3 {
			w.turn(w.nodes[1], func(r *Router, now time.Duration) {
				for range 200 {
					r.Send(route.IDOf("3"), make([]byte, relay.MaxPayload), now)
				}
			})
			w.run(period / 3)
		}
		w.post(2, 3, round)
		w.run(10 * period)
	}
	if readings != 20 || w.dropped(0, relay.QueueFull)+w.dropped(1, relay.QueueFull) == 0 {
		t.Errorf("%d of 20 readings arrived, and the queues dropped %v and %v", readings, w.status(0).Dropped, w.status(1).Dropped)
	}
	w.wantAccounted()
}

// FuzzReceive alters the packets of a live pair, which is what a neighbour of another version or with a bug would send.
func FuzzReceive(f *testing.F) {
	for at := range 120 {
		f.Add(uint8(at/3), uint8(at), []byte{0xff, byte(at * 7)})
	}
	f.Fuzz(func(t *testing.T, which, at uint8, patch []byte) {
		w := newWorld(t, generate(t, "path:2"), period, 1)
		w.deliver, w.lenient = func(int, []byte) {}, true
		w.tamper = func(data []byte) {
			if which--; which < 2 {
				copy(data[int(at)%len(data):], patch)
			}
		}
		w.startAll()
		w.turn(w.nodes[0], func(r *Router, now time.Duration) { r.ReceiveHail(0, patch, now) })
		for number := range uint64(8) {
			w.turn(w.nodes[1], func(r *Router, now time.Duration) { r.Ping(number, route.IDOf("0"), period, now) })
			w.run(period / 2)
		}
	})
}
