package mesh

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"example.com/torpor/internal/node/mesh/meet"
)

func (w *world) status(id int) Status { return w.nodes[id].router.Status(w.nodes[id].local(w.now)) }

// awaitLink returns after how many periods a link was in a state.
func (w *world) awaitLink(id, port int, state meet.State, mostPeriods float64) float64 {
	w.t.Helper()
	began := w.now
	for ; w.nodes[id].router.ports[port].state != state; w.run(w.period() / 16) {
		if float64(w.now-began) > mostPeriods*float64(w.period()) {
			w.t.Fatalf("the link is not %s after %v periods: %+v", state, mostPeriods, w.status(id).Links[port])
		}
	}
	return float64(w.now-began) / float64(w.period())
}

func TestNeighboursWithDifferentPeriodsMeetAtTheShorter(t *testing.T) {
	w := newWorld(t, generate(t, "path:3"), time.Minute, 1)
	w.nodes[1].config.Period = 7 * time.Second
	w.start(1)
	w.run(5 * time.Minute) // it has long stopped listening
	w.start(0)
	w.start(2)
	w.settle()
	before := w.status(0).Links[0]
	w.run(700 * time.Second)
	if after := w.status(0).Links[0]; after.Kept-before.Kept != 200 || after.Missed != before.Missed {
		t.Errorf("from %+v to %+v in 100 of the shorter periods", before, after)
	}
}

func TestALateNodeFindsANeighbourWithAFarLongerPeriod(t *testing.T) {
	for seed := range uint64(8) {
		w := newWorld(t, generate(t, "path:2"), time.Second, seed)
		w.nodes[1].config.Period = 10 * time.Minute
		w.start(1)
		w.run(time.Hour + w.upTo(time.Hour))
		w.start(0)
		w.awaitShortest(6)
	}
}

func TestThePeriodsAtBothEndsOfTheRangeWork(t *testing.T) {
	for _, period := range []time.Duration{100 * time.Millisecond, time.Hour} {
		w := newWorld(t, generate(t, "cycle:8"), period, 1)
		for _, n := range w.nodes {
			n.drift *= 5
		}
		w.startAll()
		w.settle()
		w.run(50 * period)
		w.awaitShortest(0)
		w.kill(3)
		w.awaitShortest(10)
	}
}

func TestAMainsNodeIsSentToAtOnce(t *testing.T) {
	w := newWorld(t, generate(t, "path:3"), period, 1)
	w.nodes[0].config.Mains, w.nodes[1].config.Mains = true, true
	w.startAll()
	w.settle()
	for range 10 {
		if took := w.lonePackets([][2]int{{2, 0}})[0]; took > 0.001 {
			t.Fatalf("a packet took %.3f periods", took)
		}
	}
	if u := w.measure(time.Minute); u.shares[1] < 1 || u.shares[2] > medianShare {
		t.Errorf("got the shares %v", u.shares)
	}
}

func TestALinkMustProveItselfForLongerEachTime(t *testing.T) {
	w := settledWorld(t, generate(t, "cycle:4"), period, 1)
	flap := func() float64 {
		w.cut(0, 0, true)
		w.awaitLink(0, 0, meet.Searching, 4)
		w.cut(0, 0, false)
		w.awaitLink(0, 0, meet.Proving, 2)
		return w.awaitLink(0, 0, meet.Up, 40)
	}
	var probations []float64
	for range 9 {
		probations = append(probations, flap())
	}
	w.run(time.Hour)
	if forgiven := flap(); probations[0] < 0.2 || probations[4] < 4 || probations[8] < 32 || probations[8] > 34 || forgiven > 1 {
		t.Errorf("probations of %.1f periods, and of %.1f after a quiet hour", probations, forgiven)
	}
}

func TestAOneWayLinkIsUsedByNeitherEnd(t *testing.T) {
	for from := range 2 {
		w := settledWorld(t, generate(t, "cycle:4"), period, 1)
		w.nodes[from].ways[0].cut = true
		w.awaitShortest(10)
		w.run(time.Hour)
		wantWithinBudget(t, "a one-way link", w.measure(time.Hour), 3)
		w.nodes[from].ways[0].cut = false
		w.awaitShortest(2 * time.Hour.Seconds() / period.Seconds() / 16)
	}
}

// A host that misses one meeting's answer must not lose the guest, though the tide has just moved far.
func TestAMoveSurvivesTheLossOfItsProposal(t *testing.T) {
	for seed := range uint64(10) {
		w := settledWorld(t, generate(t, "path:2"), time.Minute, seed)
		w.run(w.upTo(time.Minute))
		host, changes := w.nodes[0], w.status(0).RouteChanges
		host.router.self.Tide.Crest += 20 * time.Second
		host.router.self.Tide.Edition++
		host.ways[0].cut = true
		for kept := w.status(0).Links[0].Kept; w.status(0).Links[0].Kept == kept; {
			w.run(50 * time.Millisecond)
		}
		w.run(100 * time.Millisecond)
		host.ways[0].cut = false
		if w.run(10 * time.Minute); w.status(0).RouteChanges != changes {
			t.Fatalf("seed %d: the link was given up", seed)
		}
	}
}

func TestALateNodeJoinsOverASlowLink(t *testing.T) {
	for _, delay := range []time.Duration{0, 40 * time.Millisecond, 700 * time.Millisecond} {
		for late := range 2 {
			w := newWorld(t, generate(t, "path:2"), period, 1)
			w.changeAll(func(way *way) { way.delay = delay })
			w.start(1 - late)
			w.run(30*time.Minute + w.upTo(period))
			w.start(late)
			t.Logf("%v each way: %.1f periods", delay, w.awaitShortest(5))
		}
	}
}

func TestALinkWhoseDelayJumpsIsFoundAgain(t *testing.T) {
	for _, period := range []time.Duration{time.Second, period, time.Minute} {
		for _, milliseconds := range []time.Duration{3, 5, 10, 20, 30, 50, 70, 100, 150, 200, 300, 400, 600, 900} {
			t.Run(fmt.Sprint(period, "/", milliseconds), func(t *testing.T) {
				w := settledWorld(t, generate(t, "path:2"), period, uint64(milliseconds))
				w.run(w.upTo(20 * period))
				w.changeAll(func(way *way) { way.delay = milliseconds * time.Millisecond })
				w.run(4 * period)
				w.awaitShortest(map[bool]float64{true: 5, false: 25}[milliseconds < 250])
				w.run(10 * period)
				changes := w.status(0).RouteChanges
				if w.run(50 * period); w.status(0).RouteChanges != changes || w.oracle()() != nil {
					t.Error("the link flaps")
				}
			})
		}
	}
}

func TestAClockThatStoodStillIsFoundAgain(t *testing.T) {
	for _, still := range []time.Duration{700 * time.Millisecond, 2 * time.Second, 4 * time.Second} {
		w := settledWorld(t, generate(t, "path:2"), period, 1)
		drift := w.nodes[1].drift
		w.setDrift(1, -0.999)
		w.run(still)
		w.setDrift(1, drift)
		w.run(4 * period)
		w.awaitShortest(70)
	}
}

func TestANearlyDeadLinkCostsLittle(t *testing.T) {
	for _, loss := range []float64{0.8, 0.9, 0.95} {
		w := settledWorld(t, generate(t, "path:2"), period, 1)
		w.changeAll(func(way *way) { way.loss = loss })
		u := w.measure(day / 2)
		if t.Logf("%v: %v", loss, u); slices.Max(u.shares) > 0.01 {
			t.Error("over 1%")
		}
	}
}

func TestALongPeriodsHasteDoesNotSpread(t *testing.T) {
	w := newWorld(t, generate(t, "cycle:8"), period, 1)
	w.nodes[4].config.Period = time.Hour
	w.startAll()
	w.settle()
	w.cut(4, 0, true)
	w.awaitShortest(10)
	w.run(6 * period)
	if u := w.measure(30 * time.Minute); slices.Max(u.packetsPerMinute) > 100 {
		t.Errorf("got %v", u)
	}
}

func TestAnOutageEndsSoonIfTheClocksHaveKeptTheirRates(t *testing.T) {
	for _, c := range []struct {
		outage time.Duration
		// change is how far one clock's rate moves during it.
		change, periods float64
	}{{time.Minute, 0, 2}, {time.Hour, 10e-6, 50}, {time.Hour, 200e-6, 1000}, {day, 200e-6, 1000}} {
		w := settledWorld(t, generate(t, "path:2"), period, 1)
		w.run(time.Hour)
		w.cut(0, 0, true)
		w.setDrift(1, w.nodes[1].drift+c.change)
		if u := w.measure(c.outage); c.outage >= time.Hour && slices.Max(u.shares) > 0.004 {
			t.Errorf("%+v: %v", c, u)
		}
		w.cut(0, 0, false)
		t.Logf("%+v: %.0f periods", c, w.awaitShortest(c.periods))
	}
}

func TestAReturningRootTakesOverTheRunningPhase(t *testing.T) {
	for seed := range uint64(5) {
		w := newWorld(t, generate(t, "grid:3x4"), period, seed)
		for _, n := range w.nodes {
			n.drift = 0
		}
		w.startAll()
		w.settle()
		far := w.nodes[11].router.self.Tide
		before := far.Place
		w.kill(0)
		if w.run(10*period + w.upTo(period)); w.status(11).Root != "1" {
			t.Errorf("without the gateway, the root is %s", w.status(11).Root)
		}
		w.start(0)
		w.settle()
		if shift := (far.Crest - before.Crest).Abs() % period; min(shift, period-shift) > far.Step() || w.status(11).Root != "0" {
			t.Errorf("seed %d: the tide has moved by %v, and runs to %s", seed, shift, w.status(11).Root)
		}
	}
}

func TestTheTideRunsToAGateway(t *testing.T) {
	w := newWorld(t, generate(t, "path:30"), period, 1)
	w.nodes[0].config.Gateway, w.nodes[20].config.Gateway = false, true
	w.startAll()
	w.settle()
	if took := w.lonePackets([][2]int{{0, 20}, {20, 0}, {29, 20}, {20, 29}}); w.status(0).Root != "20" || slices.Max(took) > 1.3 {
		t.Errorf("the root is %s, and packets took %.1f periods", w.status(0).Root, took)
	}
}

func TestForgedHailsCostASliverAndDisturbNoLink(t *testing.T) {
	w := settledWorld(t, generate(t, "path:3"), period, 1)
	w.kill(2)
	w.awaitShortest(10)
	w.run(70 * period) // past the vigils
	victim, changes := w.nodes[1], w.status(1).RouteChanges
	var forge func()
	forge = func() {
		for port := 0; port < 2 && victim.radio; port++ {
			hail := []byte{byte(w.random.IntN(3)), 0, 0, 0, 0, 0xc0, 0x84, 0x3d} // of a neighbour that listens again in 1 s
			w.turn(victim, func(r *Router, now time.Duration) { r.ReceiveHail(port, hail, now) })
		}
		w.at(w.now+w.upTo(2*time.Millisecond), forge)
	}
	forge()
	// A searching link's 0.4%, and its allowance: 10 s and 0.1%.
	const span = 20 * time.Minute
	if share := w.measure(span).shares[1]; share > 0.005+10/span.Seconds() || w.status(1).RouteChanges != changes {
		t.Errorf("on for %.2f%%, with %d route changes", 100*share, w.status(1).RouteChanges-changes)
	}
}
