package thinned

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// wave is a node's state in a wave over covers.
//
// The wave advances one unit of distance in a step of several megarounds. A megaround has a round
// for edges, which only a step's first uses, then a round up and a round down for every level.
// In those, a message has a word for each slot.
// The node works out from its bounds which round next needs it, and sleeps until then.
type wave struct {
	node *algos.Node
	// The rounds in which the wave starts, and by which it is over.
	start, end int64
	limit      int64
	// megaround and step are lengths in rounds.
	megaround, step int64

	// best is the shortest path that came over an edge or from the node's offset.
	best timed.Arrival
	self bounds
	// open holds the links over which no distance has yet passed.
	open  []link
	polls []poll

	// now is the first round that is not over, and next the first that holds a duty.
	now, next int64
	duties    []duty
	listening []int
	outbox    []algos.Envelope
}

// bounds enclose a distance from the sources.
type bounds struct{ low, high int64 }

func (b bounds) exact() bool { return b.low >= b.high }

// narrow applies the triangle inequality to the bounds of a node at most apart away.
func (b *bounds) narrow(other bounds, apart int64) {
	b.low, b.high = max(b.low, other.low-apart), min(b.high, other.high+apart)
}

// duty is something to do in a round, for a link or a poll.
type duty struct {
	kind dutyKind
	link link
	poll *poll
	// horizon is the greatest distance of the centre that this poll would reveal.
	horizon int64
}

type dutyKind int

const (
	announce dutyKind = iota // send the node's distance over a link
	watch                    // listen for a neighbour's
	gather                   // listen for the children's reports
	report                   // send the parent a path to the centre
	hear                     // listen for the centre's distance, or at the centre decide it
	tell                     // pass it on
)

func newWave(node *algos.Node, c *covers, links []link, q query, best timed.Arrival) *wave {
	w := &wave{
		node: node, start: node.Round(), now: node.Round(), limit: q.limit, megaround: 2*c.levels + 1,
		best: best, self: bounds{low: q.floor, high: best.Step}, open: slices.Clone(links),
	}
	w.step = c.pace * w.megaround
	w.end = w.start + max(0, q.limit)*w.step
	w.polls = make([]poll, len(c.clusters))
	for i := range c.clusters {
		w.polls[i] = newPoll(&c.clusters[i], c.pace, w.megaround)
	}
	return w
}

func (w *wave) run() (timed.Arrival, int64) {
	for w.plan(); w.next < w.end; w.plan() {
		if w.next > w.now {
			// Time alone raises the bounds, so the duty may have lapsed by then.
			w.now = w.next
			continue
		}
		w.perform()
		w.now++
	}
	return w.best, w.end
}

// plan finds the next round with duties, and what they are.
func (w *wave) plan() {
	step := block.CeilDiv(w.now-w.start, w.step) // the first whose round for edges is not over
	w.tighten(step)
	w.next, w.duties = w.end, w.duties[:0]
	for _, l := range w.open {
		w.planLink(l, step)
	}
	for i := range w.polls {
		if !w.polls[i].over {
			w.planPoll(&w.polls[i])
		}
	}
}

func (w *wave) propose(round int64, d duty) {
	if round < w.next {
		w.next, w.duties = round, w.duties[:0]
	}
	if round == w.next {
		w.duties = append(w.duties, d)
	}
}

// tighten spreads what is known among the bounds of the node and of its centres.
func (w *wave) tighten(step int64) {
	unheard := w.best.Step
	for _, l := range w.open {
		unheard = min(unheard, roundUp(step, l.period())+l.notice())
	}
	w.self.narrow(bounds{low: unheard, high: w.best.Step}, 0)
	for i := len(w.polls) - 1; i >= 0; i-- {
		if p := &w.polls[i]; !p.over {
			for _, a := range p.anchors {
				p.known.narrow(w.polls[a.cluster].known, a.dist)
			}
			w.self.narrow(p.known, p.dist)
		}
	}
	for i := range w.polls {
		w.polls[i].known.narrow(w.self, w.polls[i].dist)
	}
}

// planLink books a link's next use. A distance is announced in the first step from then on that
// the period divides. Listening pays only if it could be neither below the node's lower bound
// nor as long as the best path.
func (w *wave) planLink(l link, step int64) {
	period := l.period()
	if at := roundUp(max(step, w.self.low-l.length), period); at < w.limit && at+l.notice() < w.best.Step {
		w.propose(w.start+at*w.step, duty{kind: watch, link: l})
	} else if at := roundUp(w.best.Step, period); at < w.limit {
		w.propose(w.start+at*w.step, duty{kind: announce, link: l})
	}
}

// perform does the duties of the round now, waking only if they name a port.
func (w *wave) perform() {
	w.node.SleepUntil(w.now)
	w.listening, w.outbox = w.listening[:0], w.outbox[:0]
	for _, d := range w.duties {
		switch d.kind {
		case announce:
			w.post(d.link.port, 0, w.best.Step)
			w.close(d.link)
		case watch:
			w.listening = append(w.listening, d.link.port)
		case gather:
			w.listening = append(w.listening, d.poll.children...)
		case report:
			w.post(d.poll.parent, d.poll.parentSlot, d.poll.known.high)
		case hear:
			if d.poll.parent != block.NoPort {
				w.listening = append(w.listening, d.poll.parent)
			}
		case tell:
			for _, port := range d.poll.audience {
				w.post(port, d.poll.slot, d.poll.known.high)
			}
		}
	}
	for _, out := range w.outbox {
		w.node.Send(out.Port, out.Message)
	}
	var inbox []algos.Envelope
	if len(w.outbox) > 0 || len(w.listening) > 0 {
		// Neighbours skip rounds by bounds of their own, so none can be met.
		inbox = w.node.Listen(w.listening...)
	}
	for _, d := range w.duties {
		switch d.kind {
		case watch:
			w.takeAnnouncement(d.link, inbox)
		case gather:
			d.poll.takeReports(inbox)
		case hear:
			d.poll.takeOutcome(inbox, d.horizon)
		}
	}
}

// post puts a distance in a slot of this round's message on a port. It adds one, since 0 is silence.
func (w *wave) post(port int, slot, dist int64) {
	i := slices.IndexFunc(w.outbox, func(out algos.Envelope) bool { return out.Port == port })
	if i < 0 {
		i, w.outbox = len(w.outbox), append(w.outbox, algos.Envelope{Port: port})
	}
	w.outbox[i].Words[slot] = dist + 1
}

// posted reads what a neighbour's post put in a slot.
func posted(inbox []algos.Envelope, port int, slot int64) (dist int64, ok bool) {
	words, _ := block.ArrivedOn(inbox, port)
	return words[slot] - 1, words[slot] > 0
}

func (w *wave) takeAnnouncement(l link, inbox []algos.Envelope) {
	announced, ok := posted(inbox, l.port, 0)
	if !ok {
		return
	}
	w.close(l)
	if dist := announced + l.length; dist < w.best.Step {
		w.best = timed.Arrival{Step: dist, Port: l.port}
	}
}

func (w *wave) close(l link) {
	i := slices.Index(w.open, l)
	w.open = slices.Delete(w.open, i, i+1)
}
