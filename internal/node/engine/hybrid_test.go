package engine

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
)

func hybrid(main func(*algos.Node) algos.Output) algos.Program {
	return algos.Program{Name: "test/hybrid", Model: algos.Hybrid, Main: main}
}

// gossip mixes all that a hybrid node can do, and digests all that it hears with the round and the order.
var gossip = hybrid(func(node *algos.Node) algos.Output {
	random, digest := node.Rand(), int64(0)
	for range 5 + random.IntN(25) {
		for range random.IntN(3) {
			node.SendGlobal(random.IntN(node.N()), algos.Message{Words: algos.Words{random.Int64()}})
		}
		var ports []int
		for port := range node.Degree() {
			if random.IntN(3) == 0 {
				node.Send(port, algos.Message{Words: algos.Words{random.Int64()}})
			}
			if random.IntN(2) == 0 {
				ports = append(ports, port)
			}
		}
		for _, in := range node.Await(node.Round()+1+random.Int64N(2)*random.Int64N(1000), ports...) {
			digest = digest*31 + in.Words[0] + int64(in.Port)
		}
		for _, in := range node.Global() {
			digest = digest*37 + in.Words[0] + int64(in.Peer)
		}
		digest = digest*41 + node.Round()
		node.SleepUntil(node.Round() + random.Int64N(2)*random.Int64N(4))
	}
	return algos.Output{{Name: "digest", Value: algos.Int(digest)}}
})

func TestHybridRoundsEqualTheSimulatorsInAnyWeather(t *testing.T) {
	harsh := stormy
	harsh.loss, harsh.repeats = 0.3, 0.3
	for seed := range uint64(120) {
		t.Log("seed", seed)
		// The sizes give a tree over the ids of no, one, two and three levels.
		nodes := []int{1, 2, 9, 10, 30, 80}[seed%6]
		if nodes == 80 && seed > 12 {
			continue
		}
		w := newWorld(t, fmt.Sprintf("random:%d,degree=3,seed=%d", nodes, seed), stormy, seed)
		w.weather = []weather{calm, stormy, harsh}[seed/6%3]
		want := w.launch(gossip, algos.Task{Seed: seed}, time.Duration(seed%5/4)*100*time.Microsecond)
		w.stallAtRandom(5, 50*time.Millisecond)
		w.mustFinish(want, 10*time.Minute)
		for id, h := range w.hosts {
			if cost := want.Nodes[id].Cost; *h.tally != (tally{cost.MaxAwake, cost.Messages}) {
				t.Fatalf("node %d counted %+v for the cost %+v", id, *h.tally, cost)
			}
		}
	}
}

func TestAFullCapToOneNodeArrivesInOrder(t *testing.T) {
	w := newWorld(t, "path:3", stormy, 1)
	w.mustFinish(w.launch(hybrid(func(node *algos.Node) algos.Output {
		var order []algos.Value
		for range 20 {
			for i := range int64(algos.GlobalCap(node.N())) {
				node.SendGlobal((node.ID()+1)%node.N(), algos.Message{Words: algos.Words{i, -1 << 63, -1 << 63, -1 << 63, -1 << 63, -1 << 63}})
			}
			node.Listen()
			for _, in := range node.Global() {
				order = append(order, algos.Int(in.Words[0]))
			}
		}
		return algos.Output{{Name: "order", Value: algos.List(order...)}}
	}), algos.Task{}, 0), time.Minute)
}

func (w *world) beginHybrid(main func(*algos.Node)) {
	w.hybrid = true
	program := hybrid(func(node *algos.Node) algos.Output { main(node); return nil })
	w.begin(func(id int) *algos.Machine { return program.Start(w.knowledge(id, algos.Task{})) }, 0)
}

func TestTheReceiveCapHoldsOnEngines(t *testing.T) {
	w := newWorld(t, "path:26", stormy, 1)
	w.beginHybrid(func(node *algos.Node) {
		node.SendGlobal(7, algos.Message{})
		node.Listen()
	})
	w.passUntil(time.Minute, w.over)
	if err := w.hosts[7].Progress().Err; err == nil || !strings.Contains(err.Error(), "round 0: received 26 global messages") {
		t.Errorf("got %v", err)
	}
}

func TestABarrierFindsADeadlock(t *testing.T) {
	w := newWorld(t, "path:12", stormy, 1)
	w.beginHybrid(func(node *algos.Node) {
		if node.ID() == 11 {
			node.Await(algos.Never)
		}
	})
	w.passUntil(time.Minute, w.over)
	if err := w.hosts[11].Progress().Err; !errors.Is(err, clock.ErrStarved) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyTheSilentNodeIsBlamedForAHoldup(t *testing.T) {
	w := newWorld(t, "path:12", calm, 1)
	w.beginHybrid(func(node *algos.Node) {
		for {
			node.Listen()
		}
	})
	w.pass(100 * time.Millisecond)
	w.hosts[10].down = true
	w.pass(10 * time.Second)
	for id, h := range w.hosts {
		holdup := h.Holdup(h.local(w.now))
		if blames := holdup.For > 2*time.Second; !h.down && blames != (id == 1) || id == 1 && (holdup.Port != 10 || !holdup.Overlay) {
			t.Errorf("node %d: %+v", id, holdup)
		}
	}
}
