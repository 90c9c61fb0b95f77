package mesh

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/node/mesh/route"
)

const (
	// The idle budget at a period of 5 s.
	medianShare, busiestShare = 0.002, 0.005
	demoGraph                 = "geometric:40,aspect=8"
)

// onNetworks tests on generated networks, and in the long form on published ones too, if they are at hand.
func onNetworks(t *testing.T, test func(t *testing.T, g *graph.Graph)) {
	specs := []string{demoGraph, "cycle:30"}
	if thorough() {
		specs = append(specs, "grid:5x8,weights=1..100")
	}
	if folder := os.Getenv("TORPOR_TOPOLOGIES"); folder != "" && thorough() {
		specs = append(specs, filepath.Join(folder, "Geant2012.graphml"), filepath.Join(folder, "Cogentco.graphml"))
	}
	for _, spec := range specs {
		t.Run(filepath.Base(spec), func(t *testing.T) {
			t.Parallel()
			loaded, err := read.Load(spec, read.Options{})
			if err != nil {
				t.Fatal(err)
			}
			test(t, loaded.Graph)
		})
	}
}

func wantWithinBudget(t *testing.T, state string, u usage, times float64) {
	t.Helper()
	t.Logf("%s: %v", state, u)
	if median(u.shares) > times*medianShare || slices.Max(u.shares) > times*busiestShare {
		t.Errorf("%s: over %v times the idle budget", state, times)
	}
}

func TestAnIdleMeshKeepsToItsBudget(t *testing.T) {
	onNetworks(t, func(t *testing.T, g *graph.Graph) {
		w := settledWorld(t, g, period, 1)
		idle := w.measure(5 * time.Minute)
		wantWithinBudget(t, "idle", idle, 1)
		for id, packets := range idle.packetsPerMinute {
			if len(g.Arcs(id)) == 3 && packets > 150 {
				t.Errorf("node %d, of degree 3, sends %.0f packets a minute", id, packets)
			}
		}
		w.changeAll(func(way *way) { way.loss = 0.1 })
		wantWithinBudget(t, "10% loss", w.measure(10*time.Minute), 3)
		w.changeAll(func(way *way) { way.loss = 0 })
		w.kill(g.Arcs(0)[0].To)
		dead := w.measure(time.Hour)
		wantWithinBudget(t, "a node dead for an hour", dead, 3)
		if dead.shares[0] > 3*medianShare {
			t.Errorf("its neighbour is on for %.2f%%", 100*dead.shares[0])
		}
	})
}

func TestAColdStartTakesSeconds(t *testing.T) {
	onNetworks(t, func(t *testing.T, g *graph.Graph) {
		for _, period := range []time.Duration{period, time.Minute} {
			w := newWorld(t, g, period, 1)
			w.startAll()
			if took := w.awaitShortest(10) * period.Seconds(); took > 5 {
				t.Errorf("at a period of %v it took %.1f s", period, took)
			}
		}
	})
}

func TestRoutesAreRepairedWithinPeriods(t *testing.T) {
	onNetworks(t, func(t *testing.T, g *graph.Graph) {
		w, took := settledWorld(t, g, period, 1), map[string][]float64{}
		suffer := func(fault string, strike func()) {
			w.run(w.upTo(period))
			strike()
			if periods := w.awaitShortest(10); periods > 0 {
				took[fault] = append(took[fault], periods)
			}
			w.run(6 * period)
		}
		for round := range map[bool]int{false: 4, true: 12}[thorough()] {
			id, port := w.anyLink()
			suffer("cut", func() { w.cut(id, port, true) })
			suffer("heal", func() { w.cut(id, port, false) })
			victim := round * w.random.IntN(g.N()) % g.N() // first the root
			suffer("crash", func() { w.kill(victim) })
			suffer("restart", func() { w.start(victim) })
			suffer("restart at once", func() { w.start(victim) })
			w.run(64 * period) // lest the links count as flapping
		}
		for fault, periods := range took {
			t.Logf("%s: %.1f periods in the median, %.1f at worst", fault, median(periods), slices.Max(periods))
			if median(periods) > 5 {
				t.Error("too slow")
			}
		}
	})
}

// post sends a packet that holds a number.
func (w *world) post(from, to, number int) {
	w.turn(w.nodes[from], func(r *Router, now time.Duration) {
		r.Send(route.IDOf(w.graph.Name(to)), binary.BigEndian.AppendUint64(nil, uint64(number)), now)
	})
}

func numberIn(payload []byte) int { return int(binary.BigEndian.Uint64(payload)) }

// lonePackets returns how many periods it took one packet to arrive, for each of some pairs.
func (w *world) lonePackets(pairs [][2]int) (periods []float64) {
	sentAt := make([]time.Duration, len(pairs))
	w.deliver = func(_ int, payload []byte) {
		periods = append(periods, float64(w.now-sentAt[numberIn(payload)])/float64(w.period()))
	}
	for i, pair := range pairs {
		sentAt[i] = w.now + w.upTo(w.period())
		w.at(sentAt[i], func() { w.post(pair[0], pair[1], i) })
	}
	if w.run(30 * w.period()); len(periods) != len(pairs) {
		w.t.Fatalf("%d of %d packets arrived", len(periods), len(pairs))
	}
	return periods
}

func TestALonePacketRidesTheTide(t *testing.T) {
	onNetworks(t, func(t *testing.T, g *graph.Graph) {
		w := settledWorld(t, g, period, 1)
		var inward, anywhere [][2]int
		for from := 1; from < g.N(); from++ {
			inward = append(inward, [2]int{from, 0})
			for _, to := range w.random.Perm(g.N())[:30] {
				anywhere = append(anywhere, [2]int{from, to})
			}
		}
		w.run(time.Hour) // the clocks drift apart by several steps of the tide
		in, across := w.lonePackets(inward), w.lonePackets(anywhere)
		t.Logf("periods to the gateway: %.1f in the median, %.1f at worst; to any node: %.1f and %.1f", median(in), slices.Max(in), median(across), slices.Max(across))
		if median(in) > 1 || slices.Max(in) > 3 || g.N() <= 40 && slices.Max(across) > 5 {
			t.Error("too slow")
		}
	})
}

// readings has every node send the gateway a packet a minute, with 10% loss on every link.
func readings(t *testing.T, spec string, span time.Duration) {
	w := settledWorld(t, generate(t, spec), period, 1)
	w.changeAll(func(way *way) { way.loss = 0.1 })
	var arrivals []int
	w.deliver = func(_ int, payload []byte) { arrivals[numberIn(payload)]++ }
	end := w.now + span
	for id := 1; id < len(w.nodes); id++ {
		var send func()
		send = func() {
			arrivals = append(arrivals, 0)
			if w.post(id, 0, len(arrivals)-1); w.now+time.Minute < end {
				w.at(w.now+time.Minute, send)
			}
		}
		w.at(w.now+w.upTo(time.Minute), send)
	}
	used := w.measure(span)
	w.run(lifePeriods * period)
	times := map[int]int{}
	for _, count := range arrivals {
		times[min(count, 2)]++
	}
	t.Logf("%d nodes, %v: %d packets, %d lost, %d twice; %v", len(w.nodes), span, len(arrivals), times[0], times[2], used)
	if times[0]*10_000 > len(arrivals) || times[2] > 0 {
		t.Error("over one in 10,000 was lost, or one arrived twice")
	}
	if median(used.shares) > 3*medianShare {
		t.Error("readings keep the radios on")
	}
}

func TestADayOfReadingsArrives(t *testing.T) {
	t.Parallel()
	readings(t, demoGraph, map[bool]time.Duration{false: 20 * time.Minute, true: day}[thorough()])
}

func TestADayOfReadingsArrivesFromAThousandNodes(t *testing.T) {
	if os.Getenv("TORPOR_THOUSAND") != "1" {
		t.Skip("TORPOR_THOUSAND is not 1")
	}
	readings(t, "geometric:1000,degree=3", day)
}
