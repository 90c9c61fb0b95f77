package thinned

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// poll is a member's state in the polls of one cluster.
//
// A poll starts every period steps. In the one at step t, members that know a path to the centre
// of at most t+lookAhead, the horizon, report it. So the first poll whose horizon reaches the
// centre's distance decides that distance exactly; it is told once, and the cluster is finished.
// Earlier polls are silent, and their silence proves that the centre is beyond their horizon.
type poll struct {
	*cluster
	period int64
	// The rounds of this member's duties, from the start of a poll.
	gatherAt, reportAt, hearAt, tellAt int64

	// known encloses the centre's distance, and reported is the best path that came from below.
	known    bounds
	reported int64
	over     bool
}

func newPoll(c *cluster, pace, megaround int64) poll {
	up := func(hop int64) int64 { return hop*megaround + 1 + 2*c.level }
	down := func(hop int64) int64 { return up(hop) + 1 }
	p := poll{
		cluster:  c,
		period:   max(c.scale, block.CeilDiv(2*c.height, pace)),
		gatherAt: up(c.height - c.depth - 1),
		reportAt: up(c.height - c.depth),
		hearAt:   down(c.height + c.depth - 1),
		tellAt:   down(c.height + c.depth),
		known:    bounds{high: unknown},
		reported: unknown,
	}
	if c.parent == block.NoPort {
		p.hearAt = p.gatherAt + 1
	}
	if c.lookAhead == allSeeing {
		p.period = allSeeing
	}
	return p
}

// revealing returns the step of the first poll whose horizon is at least dist.
func (p *poll) revealing(dist int64) int64 {
	if dist <= p.lookAhead {
		return 0
	}
	return block.CeilDiv(dist-p.lookAhead, p.period) * p.period
}

// planPoll books the member's next duties. It skips a poll only if that provably is not the
// deciding one, or if the member provably has nothing to add to it.
func (w *wave) planPoll(p *poll) {
	last := p.revealing(min(p.known.high, unknown))
	if last < w.limit && w.start+last*w.step+p.tellAt < w.now {
		p.over = true
		return
	}
	// book takes the first poll, from the one that would reveal dist, whose round is still to come.
	book := func(kind dutyKind, at, dist int64) {
		step := p.revealing(dist)
		if step >= w.limit {
			return
		}
		if late := w.now - (w.start + step*w.step + at); late > 0 {
			step += block.CeilDiv(block.CeilDiv(late, w.step), p.period) * p.period
		}
		if step <= last && step < w.limit {
			w.propose(w.start+step*w.step+at, duty{kind: kind, poll: p, horizon: step + p.lookAhead})
		}
	}

	// A report from below matters only if this node is on a shortest path to the centre.
	// A node that knows its own distance can make that report itself.
	if through := w.self.low + p.dist; len(p.children) > 0 && !w.self.exact() && through <= p.known.high {
		book(gather, p.gatherAt, max(through, p.known.low))
	}
	if p.parent != block.NoPort && min(p.reported, w.self.high+p.dist) <= p.known.high {
		book(report, p.reportAt, p.known.high)
	}
	switch relays := len(p.audience) > 0; {
	case p.known.exact() && relays:
		book(tell, p.tellAt, p.known.high)
	case !p.known.exact() && p.hears && (relays || !w.self.exact()):
		book(hear, p.hearAt, p.known.low)
	}
}

func (p *poll) takeReports(inbox []algos.Envelope) {
	for _, port := range p.children {
		if dist, ok := posted(inbox, port, p.slot); ok {
			p.reported = min(p.reported, dist)
		}
	}
	p.known.high = min(p.known.high, p.reported)
}

func (p *poll) takeOutcome(inbox []algos.Envelope, horizon int64) {
	switch dist, told := posted(inbox, p.parent, p.parentSlot); {
	case told:
		p.known = bounds{low: dist, high: dist}
	case p.parent == block.NoPort && p.known.high <= horizon:
		p.known.low = p.known.high
	default:
		p.known.low = horizon + 1
	}
}
