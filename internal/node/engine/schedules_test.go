package engine

import (
	"fmt"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/bfs"
	"example.com/torpor/algos/probe"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/clock"
)

// ending is how one schedule of faults left a run.
type ending struct {
	right bool
	// late: a node saw a frame after its round, or was stood up.
	// audited: the logs show a loss. watched: the audits during the run found it.
	late, audited, watched bool
	finished               bool
}

// playSchedule runs a program with loss, repeats, reordering and drift, and with stalls and cuts at seeded moments.
func playSchedule(t *testing.T, seed uint64) (end ending) {
	w := newWorld(t, fmt.Sprintf("random:9,degree=3,weights=0..9,seed=%d", seed), stormy, seed)
	program := []algos.Program{probe.Doze, probe.Doze, bfs.Flood, sssp.Sweep, sssp.BellmanFord}[seed%5]
	want := w.launch(program, shortTask(seed), []time.Duration{time.Millisecond, 20 * time.Millisecond, 50 * time.Millisecond}[seed%3])
	// As the coordinator does, each audit reads only the rounds that were not yet over at the last.
	var audited int64
	watch := func() {
		end.watched = end.watched || w.audit(audited)
		audited = clock.Never
		for _, h := range w.hosts {
			audited = min(audited, h.Progress().Round)
		}
	}
	for range w.random.IntN(4) {
		w.stallAtRandom(1, 300*time.Millisecond)
		watch()
	}
	if id := w.random.IntN(w.graph.N()); seed%2 == 0 {
		port, until := w.random.IntN(len(w.graph.Arcs(id))), w.now+time.Duration(w.random.Int64N(int64(5*guard)))
		arc := w.graph.Arcs(id)[port]
		w.cutUntil[[2]int{id, port}], w.cutUntil[[2]int{arc.To, arc.Back}] = until, until
	}
	for began := w.now; !end.watched && !w.stoodUp() && !w.passUntil(time.Second, w.over); watch() {
		if w.now-began > 10*time.Minute {
			t.Fatalf("seed %d: %s hangs, and no audit says why", seed, program.Name)
		}
	}
	watch()
	end.right, end.late, end.audited, end.finished = w.agrees(want), w.sawLateFrame() || w.stoodUp(), w.audit(0), true
	for _, h := range w.hosts {
		end.finished = end.finished && h.Progress().Finished
	}
	return end
}

// stoodUp is the coordinator's rule for a meeting that the neighbour has left, having taken a stall or a cut for sleep.
func (w *world) stoodUp() bool {
	for id, h := range w.hosts {
		holdup := h.Holdup(h.local(w.now))
		if holdup.For >= time.Second && w.hosts[w.graph.Arcs(id)[holdup.Port].To].Progress().Round > h.Progress().Round {
			return true
		}
	}
	return false
}

func TestEveryScheduleEndsInTheRightAnswerOrAViolation(t *testing.T) {
	const schedules = 3000
	var right, caught, onlyByTheAudit int
	for seed := range uint64(schedules) {
		switch end := playSchedule(t, seed); {
		case end.audited != end.watched:
			t.Fatalf("seed %d: the audit in pieces and the whole one disagree: %+v", seed, end)
		case end.right:
			right++
		case !end.late && !end.audited:
			t.Fatalf("seed %d: a wrong answer went unnoticed: %+v", seed, end)
		case !end.late && end.finished:
			onlyByTheAudit++
			fallthrough
		default:
			caught++
		}
	}
	t.Logf("%d right, %d violations; without the audit, %d of those would have been returned as answers", right, caught, onlyByTheAudit)
	// With the audit switched off, each of these would fail the third case above. If there were none, this test would prove nothing.
	if right < schedules/4 || onlyByTheAudit < 20 {
		t.Errorf("%d right runs and %d that only the audit caught: the schedules must give plenty of both", right, onlyByTheAudit)
	}
}
