package mesh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/torpor/internal/node/mesh/meet"
)

// schedule is a small mesh under random faults, which all come from one seed.
type schedule struct {
	*world
	// longest is the longest that a fault has kept some link out.
	longest time.Duration
	// repairs undo the faults that are in force.
	repairs []func()
	// arrivals holds, for each packet, the lives of its destination that it has reached.
	arrivals [][]uint32
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func newSchedule(t *testing.T, seed uint64) *schedule {
	random := rand.New(rand.NewPCG(seed, 1))
	spec := fmt.Sprintf(pick(random, "cycle:%d", "cactus:%d", "triangles:%d", "wheel:%d", "tree:%d", "geometric:%d,degree=4"), 5+random.IntN(8))
	if spec[0] != 'g' {
		spec += ",weights=" + pick(random, "1..100", "0..2", "1..1")
	}
	spec += fmt.Sprintf(",seed=%d", seed)
	period := pick(random, time.Second, period, period, 30*time.Second, time.Minute)
	s := &schedule{world: newWorld(t, generate(t, spec), period, seed)}
	mixed := random.IntN(8) == 0
	for _, n := range s.nodes {
		n.drift, n.config.Mains = (2*random.Float64()-1)*250e-6, random.IntN(12) == 0
		n.config.Gateway = random.IntN(len(s.nodes)) == 0
		if mixed && n.id > 0 {
			n.config.Period = pick(random, period, period/2, period*7/10, period/5)
		}
	}
	s.deliver = func(at int, payload []byte) {
		lives, life := &s.arrivals[numberIn(payload)], s.nodes[at].config.Boot
		if slices.Contains(*lives, life) {
			t.Fatalf("packet %d arrived twice", numberIn(payload))
		}
		*lives = append(*lives, life)
	}
	t.Logf("%s at a period of %v", spec, period)
	return s
}

// lasts undoes a fault after a span, or at the end of the schedule.
func (s *schedule) lasts(span time.Duration, undo func()) {
	began, done := s.now, false
	repair := func() {
		if !done {
			done, s.longest = true, max(s.longest, s.now-began)
			undo()
		}
	}
	s.at(s.now+span, repair)
	s.repairs = append(s.repairs, repair)
}

// between is as likely to give any order of magnitude.
func (s *schedule) between(least, most time.Duration) time.Duration {
	return time.Duration(float64(least) * math.Pow(float64(most)/float64(least), s.random.Float64()))
}

func (s *schedule) aWhile() time.Duration { return s.between(s.period()/10, 12*s.period()) }

func (s *schedule) strike() {
	id, port := s.anyLink()
	n := s.nodes[id]
	switch s.random.IntN(9) {
	case 0:
		loss := 0.3 * math.Sqrt(s.random.Float64())
		s.changeAll(func(way *way) { way.loss = loss })
	case 1:
		delay, jitter := s.between(time.Millisecond, 200*time.Millisecond), s.upTo(20*time.Millisecond)
		s.change(id, port, func(way *way) { way.delay, way.jitter = delay, jitter })
	case 2:
		n.stalledUntil = max(n.stalledUntil, s.now+s.aWhile())
		s.lasts(n.stalledUntil-s.now, func() {})
	case 3:
		s.setDrift(id, (2*s.random.Float64()-1)*250e-6)
	case 4:
		n.ways[port].cut = true
		s.lasts(s.aWhile(), func() { n.ways[port].cut = false })
	case 5:
		s.flap(id, port)
	case 6, 7:
		// A router stores nothing, so every crash is one that loses the store.
		s.kill(id)
		s.lasts(s.aWhile(), func() { s.start(id) })
	case 8:
		s.partition()
	}
}

func (s *schedule) flap(id, port int) {
	for range 2 + s.random.IntN(4) {
		s.cut(id, port, true)
		span := s.between(s.period(), 5*s.period())
		s.lasts(span, func() { s.cut(id, port, false) })
		s.run(span + s.upTo(4*s.period()))
	}
}

// partition is now and then waited out, however long it is.
func (s *schedule) partition() {
	side, span := s.random.Perm(len(s.nodes))[:1+s.random.IntN(len(s.nodes)/2)], s.between(time.Second, min(2*day, 6000*s.period()))
	set := func(cut bool) {
		for _, id := range side {
			for port, arc := range s.graph.Arcs(id) {
				if !slices.Contains(side, arc.To) {
					s.cut(id, port, cut)
				}
			}
		}
	}
	set(true)
	if s.lasts(min(span, day), func() { set(false) }); s.random.IntN(2) == 0 {
		s.run(min(span, day))
	}
}

func (s *schedule) play() {
	s.startAll()
	s.run(s.upTo(40 * s.period()))
	for range 3 + s.random.IntN(10) {
		for range 5 {
			s.arrivals = append(s.arrivals, nil)
			s.post(s.random.IntN(len(s.nodes)), s.random.IntN(len(s.nodes)), len(s.arrivals)-1)
		}
		s.run(s.upTo(3 * s.period()))
		s.strike()
	}
	s.run(s.upTo(5 * s.period()))
	for _, repair := range s.repairs {
		repair()
	}
	s.changeAll(func(way *way) { way.loss = 0 })
}

// recover allows for the longest probation, and for the next sweep of an outage that several faults in a row have made.
func (s *schedule) recover() {
	outage := float64(s.longest) / float64(s.period())
	limit := 100 + min(4*outage, 1100)
	// A link that looks up may be about to be given up, for what it has just suffered.
	for began, steady := s.now, 0; steady < 5; s.run(s.period()) {
		if steady++; !s.allLinksUp() {
			steady = 0
		}
		if float64(s.now-began) > limit*float64(s.period()) {
			s.t.Fatalf("a link is still out after %.0f periods; the longest fault took %.0f", limit, outage)
		}
	}
	s.awaitShortest(10)
	// A meeting takes a round trip, so the budget is for links without delay. Meanwhile the last packets arrive or expire.
	s.changeAll(func(way *way) { way.delay, way.jitter = 0, 0 })
	s.run((lifePeriods + 32) * s.period())
	idle := s.measure(12 * s.period())
	s.awaitShortest(0)
	for id, n := range s.nodes {
		// The budget is one of time per period, and a link has the shorter period of its ends.
		shortest := slices.MinFunc(s.nodes, func(a, b *node) int { return int(a.config.Period - b.config.Period) }).config.Period
		if share := idle.shares[id] * float64(shortest) / float64(period); !n.config.Mains && share > busiestShare {
			s.t.Errorf("node %d is not back on its budget: on for %.2f%%", id, 100*idle.shares[id])
		}
		if status := n.router.Status(n.local(s.now)); status.QueuedPackets > 0 || status.QueuedBytes > 0 || status.Hasty || status.Telling {
			s.t.Errorf("node %d is not quiet: %+v", id, status)
		}
	}
}

func (w *world) allLinksUp() bool {
	return !slices.ContainsFunc(w.nodes, func(n *node) bool {
		return slices.ContainsFunc(n.router.ports, func(p *port) bool { return p.state != meet.Up })
	})
}

// At every step the world checks for loops, and that no link has lost its appointment.
func TestEveryScheduleEndsInShortestRoutesAndSleep(t *testing.T) {
	for seed := range map[bool]uint64{false: 50, true: 1000}[thorough()] {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			s := newSchedule(t, seed)
			s.play()
			s.recover()
		})
	}
}
