package engine

import (
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
)

// worstBound fails unless every live node follows root and is within its bound of root's clock.
func (w *world) worstBound(root int) (worst time.Duration) {
	w.t.Helper()
	truth := w.hosts[root].Read(w.hosts[root].local(w.now))
	for id, h := range w.hosts {
		if h.down {
			continue
		}
		reading := h.Read(h.local(w.now))
		if reading.Origin != truth.Origin || reading.Origin.Root != w.graph.Name(root) {
			w.t.Fatalf("at %v node %d follows %v, want node %d", w.now, id, reading.Origin, root)
		}
		if off := (reading.Network - truth.Network).Abs(); off > reading.Bound {
			w.t.Fatalf("at %v node %d is off by %v, outside its bound of %v", w.now, id, off, reading.Bound)
		}
		worst = max(worst, reading.Bound)
	}
	return worst
}

func TestClocksAgreeWithinTheirBounds(t *testing.T) {
	for seed := range uint64(10) {
		w := newWorld(t, "grid:3x6,shuffle", stormy, seed)
		for range 200 {
			w.pass(317 * time.Millisecond)
			if bound := w.worstBound(0); bound > guard/4 {
				t.Fatalf("seed %d: bound %v at %v", seed, bound, w.now)
			}
		}
	}
}

func TestMeasuredRatesSlowTheGrowthOfTheBound(t *testing.T) {
	drifting := calm
	drifting.driftPPM = 200
	w := newWorld(t, "path:8", drifting, 1)
	w.pass(2 * time.Minute)
	w.weather.loss = 1
	w.pass(7 * time.Second)
	// Unmeasured, 7 s would add 3.5 ms to the 0.7 ms that seven hops cost.
	if bound := w.worstBound(0); bound > time.Millisecond {
		t.Errorf("bound %v", bound)
	}
}

func TestTheTreeOutlivesItsRoot(t *testing.T) {
	w := newWorld(t, "grid:4x4", stormy, 1)
	w.hosts[0].down = true
	w.pass(8 * clock.BeaconPeriod)
	w.worstBound(1)

	w.boot(0)
	w.pass(2 * clock.BeaconPeriod)
	w.worstBound(0)

	w.boot(0) // a restart too quick to be missed, with another offset
	w.pass(2 * clock.BeaconPeriod)
	w.worstBound(0)
}

func TestLongSleepsKeepTheBoundUnderTheGuard(t *testing.T) {
	const slot, lastRound = time.Second, 3600
	w := newWorld(t, "path:12", stormy, 1)
	want := w.launch(sleeping(func(node *algos.Node) algos.Output {
		node.SleepUntil(lastRound)
		node.SendAll(algos.Message{})
		return algos.Output{{Name: "heard", Value: algos.Int(int64(len(node.Listen(node.Ports()...))))}}
	}), algos.Task{}, slot)
	for !w.passUntil(7*time.Second, w.over) {
		// Left alone for this hour, two of these clocks would part by 1.4 s.
		if bound := w.worstBound(0); bound > guard/2 {
			t.Fatalf("bound %v at %v", bound, w.now)
		}
	}
	w.mustFinish(want, 0)
	for id, h := range w.hosts {
		if h.onTime > lastRound*slot/100 {
			t.Errorf("node %d kept its radio on for %v", id, h.onTime)
		}
	}
}
