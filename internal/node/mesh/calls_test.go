package mesh

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"example.com/torpor/internal/node/mesh/post"
	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
)

// switchboard has every node of a world answer calls, and notes what becomes of one of node 0's.
type switchboard struct {
	*world
	// answer gives a node's last answer, or nil to leave the visit open.
	answer func(id int, request []byte) []byte
	served map[int]int
	visits map[int]*post.Visit

	answers map[int][][]byte
	errs    map[int]error
	endedAt map[int]time.Duration
}

func newSwitchboard(t *testing.T, spec string, seed uint64) *switchboard {
	s := &switchboard{world: newWorld(t, generate(t, spec), period, seed), visits: map[int]*post.Visit{}}
	s.answer = func(id int, request []byte) []byte { return fmt.Append(request, id) }
	for id, n := range s.nodes {
		n.config.Serve = func(v *post.Visit) {
			s.served[id]++
			s.visits[id] = v
			if answer := s.answer(id, slices.Clone(v.Body)); answer != nil {
				s.at(s.now, func() { s.reply(id, answer, true) })
			}
		}
	}
	s.startAll()
	s.settle()
	return s
}

func (s *switchboard) reply(id int, answer []byte, last bool) {
	s.turn(s.nodes[id], func(r *Router, now time.Duration) { r.Office().Answer(s.visits[id], answer, last, now) })
}

// call is to all other nodes but some.
func (s *switchboard) call(body []byte, held time.Duration, but ...int) {
	s.served, s.answers, s.errs, s.endedAt = map[int]int{}, map[int][][]byte{}, map[int]error{}, map[int]time.Duration{}
	var ids []int
	for id := 1; id < len(s.nodes); id++ {
		if !slices.Contains(but, id) {
			ids = append(ids, id)
		}
	}
	began := s.now
	request := post.Request{Body: body, Held: held}
	request.Heard = func(index int, answer []byte, _ time.Duration) {
		s.answers[ids[index]] = append(s.answers[ids[index]], answer)
	}
	request.Ended = func(index int, err error) { s.errs[ids[index]], s.endedAt[ids[index]] = err, s.now-began }
	for _, id := range ids {
		request.To = append(request.To, route.IDOf(s.graph.Name(id)))
	}
	s.turn(s.nodes[0], func(r *Router, now time.Duration) { r.Office().Call(request, now) })
}

// wantAnswers checks that all others have served the call once, and answered it in time.
func (s *switchboard) wantAnswers(body []byte, within time.Duration) {
	s.t.Helper()
	for id := 1; id < len(s.nodes); id++ {
		took, ended := s.endedAt[id]
		if want := s.answer(id, slices.Clone(body)); !ended || took > within || s.errs[id] != nil || s.served[id] != 1 || !slices.EqualFunc(s.answers[id], [][]byte{want}, bytes.Equal) {
			s.t.Fatalf("node %d served %d times, and gave %d answers: ended %v after %v with %v", id, s.served[id], len(s.answers[id]), ended, took, s.errs[id])
		}
	}
}

func (s *switchboard) dropped(cause relay.Cause) (count int64) {
	for _, n := range s.nodes {
		count += n.router.Counts().Dropped[slices.Index(relay.Causes[:], cause)]
	}
	return count
}

func TestACallToAllCrossesEachLinkOnceAndRidesTheTide(t *testing.T) {
	s := newSwitchboard(t, "grid:5x8,weights=1..100", 1)
	body := bytes.Repeat([]byte("?"), 3000)
	s.answer = func(id int, request []byte) []byte { return fmt.Append(nil, id, len(request)) }
	s.call(body, 0)
	s.run(3 * period)
	s.wantAnswers(body, 2*period)
	var total int64
	for _, n := range s.nodes {
		total += n.router.Counts().CallBytes
	}
	// Each byte is counted at both ends. A copy for each node would take five times as much.
	if once := int64(2 * 39 * len(body)); total < once || total > once*3/2 {
		t.Errorf("the call took %d bytes, and its request %d for the links of a tree", total, once)
	}
}

func TestLargeMessagesOverflowNoQueue(t *testing.T) {
	s := newSwitchboard(t, "grid:4x6,weights=1..100", 2)
	s.changeAll(func(w *way) { w.loss = 0.1 })
	body := make([]byte, 200_000)
	for i := range body {
		body[i] = byte(s.random.Uint32())
	}
	s.call(body, 0)
	s.run(60 * period)
	if s.wantAnswers(body, 60*period); s.dropped(relay.QueueFull) > 0 {
		t.Errorf("%d packets found a queue full", s.dropped(relay.QueueFull))
	}
}

func TestCallsOutliveLossAndTheCrashOfARelay(t *testing.T) {
	for seed := range uint64(20) {
		s := newSwitchboard(t, "grid:3x4,weights=1..9", seed)
		s.changeAll(func(w *way) { w.loss = 0.2 })
		body := bytes.Repeat([]byte{byte(seed)}, 4000)
		s.call(body, 0)
		s.run(s.upTo(period * 3 / 2))
		victim := 1 + s.random.IntN(11)
		s.kill(victim)
		s.run(40 * period)
		for id := 1; id < len(s.nodes); id++ {
			err, ended := s.errs[id]
			if !ended || s.served[id] > 1 || err == nil && !bytes.Equal(s.answers[id][0], fmt.Append(slices.Clone(body), id)) || err != nil && id != victim {
				t.Errorf("seed %d, without node %d: node %d served %d times, and ended %v with %v", seed, victim, id, s.served[id], ended, err)
			}
		}
	}
}

func TestAWaitingCallCostsNothingAndEndsWithItsNode(t *testing.T) {
	s := newSwitchboard(t, "path:5", 3)
	s.answer = func(int, []byte) []byte { return nil }
	s.call([]byte("tell me when"), 1000*period)
	s.run(2 * period)
	before := s.nodes[0].router.Counts()
	if s.run(500 * period); s.nodes[0].router.Counts() != before || len(s.errs) > 0 {
		t.Fatalf("the caller went from %+v to %+v, and %v have ended", before, s.nodes[0].router.Counts(), s.errs)
	}
	for _, id := range []int{1, 2, 3} {
		s.reply(id, []byte("soon"), false)
	}
	s.run(2 * period)
	s.reply(1, []byte("now"), true)
	s.kill(4)
	s.run(10 * period)
	if len(s.answers[1]) != 2 || s.errs[1] != nil || !errors.Is(s.errs[4], post.ErrNoRoute) {
		t.Errorf("got %s and %v", s.answers[1], s.errs)
	}
	cancelled := false
	s.visits[2].Cancel = func() { cancelled = true }
	s.start(3)
	if s.run(10 * period); !errors.Is(s.errs[3], post.ErrRestarted) {
		t.Errorf("after a restart: %v", s.errs[3])
	}
	s.start(0)
	s.run(4 * period)
	s.reply(2, []byte("still there?"), false)
	if s.run(3 * period); !cancelled {
		t.Error("a node goes on answering a caller that has restarted")
	}
}

func TestAnOfficeTakesAnyPacket(t *testing.T) {
	s := newSwitchboard(t, "path:2", 4)
	s.call([]byte("hello"), 0)
	for range 20_000 {
		payload := make([]byte, s.random.IntN(9))
		for i := range payload {
			payload[i] = byte(s.random.IntN(7))
		}
		s.turn(s.nodes[1], func(r *Router, now time.Duration) { r.Office().Receive(route.IDOf("0"), payload, false, 0, now) })
	}
	s.run(100 * period)
	s.call([]byte("again"), 0)
	s.run(3 * period)
	s.wantAnswers([]byte("again"), 3*period)
}

func TestACallThatSpreadsIsServedOnlyWhereItIsMeant(t *testing.T) {
	s := newSwitchboard(t, "path:6", 5)
	s.call(nil, 0, 2)
	if s.run(3 * period); len(s.answers) != 4 || len(s.served) != 4 || s.served[2] != 0 {
		t.Errorf("it was served at %v", s.served)
	}
}

func TestALargeAnswerIsNotOvertakenByTheNext(t *testing.T) {
	s := newSwitchboard(t, "path:3", 6)
	s.answer = func(int, []byte) []byte { return nil }
	s.call(nil, 100*period)
	s.run(2 * period)
	want := [][]byte{make([]byte, 10_000), []byte("then"), make([]byte, 5000), []byte("and then")}
	for _, answer := range want {
		s.reply(2, answer, false)
	}
	if s.run(6 * period); !slices.EqualFunc(s.answers[2], want, bytes.Equal) {
		t.Errorf("%d of 4 answers came", len(s.answers[2]))
	}
}

func TestACallToANeighbourThatIsSeenOnWaitsForNoMeetingThoughItStalls(t *testing.T) {
	s := newSwitchboard(t, "path:2", 7)
	// Between two meetings, both are on for a run.
	s.run(s.nodes[0].router.Status(s.nodes[0].local(s.now)).NextMeeting - s.nodes[0].local(s.now) + period/4)
	for _, n := range s.nodes {
		n.router.config.Mains = true
		s.turn(n, func(r *Router, now time.Duration) { r.SeenOn(0, true, now) })
	}
	s.nodes[1].stalledUntil = s.now + 100*time.Millisecond
	s.cut(0, 0, true)
	s.call(nil, 0)
	s.run(100 * time.Millisecond)
	s.cut(0, 0, false)
	s.run(period)
	s.wantAnswers(nil, 500*time.Millisecond)
}
