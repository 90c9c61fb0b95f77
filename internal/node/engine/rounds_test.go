package engine

import (
	"errors"
	"fmt"
	"reflect"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/bfs"
	"example.com/torpor/algos/probe"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/clock"
	"example.com/torpor/testnet/sim"
)

const guard = 100 * time.Millisecond

var stormy = weather{
	loss: 0.05, repeats: 0.05, latency: 100 * time.Microsecond, jitter: 3 * time.Millisecond,
	offset: 10 * time.Minute, driftPPM: 200,
}

// launch begins a program's main phase, warm, and returns what the simulator makes of it.
func (w *world) launch(program algos.Program, task algos.Task, slot time.Duration) *sim.Result {
	w.t.Helper()
	want, err := sim.New(w.graph).Run(w.t.Context(), program, task)
	if err != nil {
		w.t.Fatal(err)
	}
	w.hybrid = program.Model == algos.Hybrid
	w.begin(func(id int) *algos.Machine {
		know := w.knowledge(id, task)
		know.Kept = want.Nodes[id].Kept
		return program.Start(know)
	}, slot)
	return want
}

func (w *world) agrees(want *sim.Result) bool {
	for id, h := range w.hosts {
		if !h.Progress().Finished || h.machine.Cost() != want.Nodes[id].Cost || !reflect.DeepEqual(h.machine.Output(), want.Nodes[id].Output) {
			return false
		}
	}
	return true
}

func (w *world) mustFinish(want *sim.Result, limit time.Duration) {
	w.t.Helper()
	if over := w.passUntil(limit, w.over); !over || w.violated() || !w.agrees(want) {
		w.t.Fatalf("over: %v, violation: %v, equals the simulator: %v", over, w.violated(), w.agrees(want))
	}
}

// stallAtRandom freezes one node after another, for up to three guards, until the phase is over.
func (w *world) stallAtRandom(stalls int, gap time.Duration) {
	for range stalls {
		if w.passUntil(time.Duration(w.random.Int64N(int64(gap))), w.over) {
			return
		}
		w.hosts[w.random.IntN(len(w.hosts))].stalledUntil = w.now + time.Duration(w.random.Int64N(int64(3*guard)))
	}
}

func shortTask(seed uint64) algos.Task {
	return algos.Task{Seed: seed, Sources: []int{int(seed % 9)}, Params: algos.Params{"rounds": 40}}
}

func TestLossDelayAndDriftCostOnlyTime(t *testing.T) {
	for _, program := range []algos.Program{probe.Exchange, probe.Doze, bfs.Flood, sssp.Sweep, sssp.BellmanFord, sssp.LowCongestion} {
		for _, slot := range []time.Duration{0, 50 * time.Microsecond, 3 * time.Millisecond, 20 * time.Millisecond, 300 * time.Millisecond} {
			t.Run(fmt.Sprint(program.Name, "/", slot), func(t *testing.T) {
				for seed := range uint64(20) {
					t.Log("seed", seed)
					w := newWorld(t, fmt.Sprintf("random:9,degree=3,weights=0..9,seed=%d", seed), stormy, seed)
					w.mustFinish(w.launch(program, shortTask(seed), slot), 5*time.Minute)
				}
			})
		}
	}
}

func TestALongGuardStillRepeatsLostPacketsSoon(t *testing.T) {
	w := newWorld(t, "cycle:6", stormy, 1)
	w.weather.loss, w.guard = 0.3, time.Minute
	w.mustFinish(w.launch(probe.Exchange, shortTask(1), time.Millisecond), 2*w.guard) // a lost last word costs one guard
}

func TestStallsCostOnlyTimeWhereSilenceIsNotUsed(t *testing.T) {
	for seed := range uint64(100) {
		t.Log("seed", seed)
		w := newWorld(t, fmt.Sprintf("grid:3x3,weights=1..9,seed=%d", seed), stormy, seed)
		want := w.launch(sssp.Sweep, shortTask(seed), 20*time.Millisecond)
		w.stallAtRandom(10, 100*time.Millisecond)
		w.mustFinish(want, time.Minute)

		want = w.launch(probe.Doze, shortTask(seed), 0)
		w.stallAtRandom(10, 20*time.Millisecond)
		w.mustFinish(want, time.Minute)
	}
}

func TestFramesTakeTheBulkPathUnlessItIsBlocked(t *testing.T) {
	for _, slot := range []time.Duration{0, 20 * time.Millisecond} {
		w := newWorld(t, "grid:3x3", calm, 1)
		want := w.launch(probe.Exchange, shortTask(1), slot)
		w.mustFinish(want, time.Minute)
		if w.frames[false] != 0 || w.frames[true] < int(want.Cost.Messages) {
			t.Errorf("slot %v: %d frames in bulk and %d otherwise for %d messages", slot, w.frames[true], w.frames[false], want.Cost.Messages)
		}
		w.weather.bulkBlocked = true
		w.mustFinish(w.launch(probe.Doze, shortTask(1), slot), time.Minute)
	}
}

func TestAMeetingKeepsTheRadioOnForAFewRoundTrips(t *testing.T) {
	reordering := calm
	reordering.jitter = 2 * calm.latency
	const longestTrip = 350 * time.Microsecond
	for seed := range uint64(100) {
		w := newWorld(t, fmt.Sprintf("random:12,degree=3,weights=1..9,seed=%d", seed), reordering, seed)
		w.mustFinish(w.launch(sssp.Sweep, shortTask(seed), 100*time.Millisecond), time.Minute)
		for id, h := range w.hosts {
			// Without loss, no node may wait for a second knock, let alone a guard.
			if awake := h.machine.Cost().MaxAwake; h.onTime > time.Duration(awake)*6*longestTrip || h.onTime == 0 {
				t.Fatalf("seed %d: node %d had its radio on for %v in %d awake rounds", seed, id, h.onTime, awake)
			}
		}
	}
}

func sleeping(main func(*algos.Node) algos.Output) algos.Program {
	return algos.Program{Name: "test/program", Model: algos.Sleeping, Main: main}
}

func TestOneSilenceClearsManyRounds(t *testing.T) {
	const last = 100_000
	w := newWorld(t, "path:2", calm, 1)
	want := w.launch(sleeping(func(node *algos.Node) algos.Output {
		if node.ID() == 0 {
			node.SleepUntil(last)
			node.Send(0, algos.Message{})
		} else {
			node.Await(algos.Never, 0)
		}
		return algos.Output{{Name: "round", Value: algos.Int(node.Round())}}
	}), algos.Task{}, 20*time.Microsecond)
	w.mustFinish(want, last*20*time.Microsecond+2*guard)
}

func TestASenderThatNeverListensIsHeldBack(t *testing.T) {
	stream := sleeping(func(node *algos.Node) algos.Output {
		var sum int64
		for round := range int64(500) {
			if node.ID() == 0 {
				node.Send(0, algos.Message{Words: algos.Words{round}})
				node.Listen()
			} else if round%3 == 0 {
				node.SleepUntil(round)
				sum += node.Listen(node.Ports()...)[0].Words[0]
			}
		}
		return algos.Output{{Name: "sum", Value: algos.Int(sum)}}
	})
	for _, slot := range []time.Duration{0, 10 * time.Microsecond} {
		w := newWorld(t, "path:2", stormy, 1)
		w.mustFinish(w.launch(stream, algos.Task{}, slot), time.Minute)
	}
}

func TestWaitingOnFinishedNeighboursFails(t *testing.T) {
	w := newWorld(t, "path:2", calm, 1)
	forever := sleeping(func(node *algos.Node) algos.Output {
		if node.ID() == 1 {
			node.Await(algos.Never, 0)
		}
		return nil
	})
	w.begin(func(id int) *algos.Machine { return forever.Start(w.knowledge(id, algos.Task{})) }, 0)
	w.passUntil(time.Second, w.over)
	if err := w.hosts[1].Progress().Err; !errors.Is(err, clock.ErrStarved) {
		t.Errorf("got %v, want %v", err, clock.ErrStarved)
	}
}

func TestAStepCutShortIsStillCounted(t *testing.T) {
	w := newWorld(t, "path:2", calm, 1)
	waiting := sleeping(func(node *algos.Node) algos.Output {
		node.SendAll(algos.Message{})
		node.Meet(0)
		node.Await(algos.Never, 0)
		return nil
	})
	w.begin(func(id int) *algos.Machine { return waiting.Start(w.knowledge(id, algos.Task{})) }, time.Second)
	w.pass(8500 * time.Millisecond)
	h := w.hosts[0]
	if h.Release(h.local(w.now)); *h.tally != (tally{awake: 9, sent: 1}) {
		t.Errorf("got %+v after rounds 0 to 8", *h.tally)
	}
}
