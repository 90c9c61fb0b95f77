package coordinator

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const (
	// reviewInterval is how often the reports are read as a whole.
	reviewInterval = 250 * time.Millisecond
	// A mesh names a crashed node within this many periods.
	crashPeriods = 10
)

// watch waits for the attempt to end, and returns each member's latest report.
func (c *conductor) watch(ctx context.Context, a attempt) ([]api.Report, error) {
	latest := make([]api.Report, len(c.names))
	review := time.NewTicker(reviewInterval)
	defer review.Stop()
	for unfinished := len(latest); unfinished > 0; {
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-c.board.posted:
			for _, r := range c.board.take(a.number) {
				if latest[r.id].Finished {
					continue
				}
				if err := c.trouble(r, latest, a.paced()); err != nil {
					return nil, err
				}
				if r.Finished {
					unfinished--
				}
				if r.Logs == nil {
					r.Logs = latest[r.id].Logs
				}
				latest[r.id] = r.Report
			}
		case <-review.C:
			c.showProgress(latest)
			if err := cmp.Or(c.findGone(), c.findDeadlock(latest), c.auditSoFar(a, latest)); err != nil {
				return nil, err
			}
		}
	}
	return latest, nil
}

// trouble returns what a report says against the attempt.
func (c *conductor) trouble(r report, latest []api.Report, paced bool) error {
	name, arcs := c.graph.Name(r.id), c.graph.Arcs(r.id)
	switch {
	case r.Fault != "":
		return fmt.Errorf("node %q: %s", name, r.Fault)
	case r.Late != nil:
		return &violation{round: r.Late.Round, sender: arcs[r.Late.Port].To, receiver: r.id}
	case r.Refused:
		return programFailure{algos.Refusal(r.Failure)}
	case r.Failure != "":
		return programFailure{fmt.Errorf("node %q: %s", name, r.Failure)}
	case r.Holdup.For < api.Heartbeat:
		return nil
	}
	path, peer := "overlay", r.Holdup.Port
	if !r.Holdup.Overlay {
		path, peer = "link", arcs[r.Holdup.Port].To
	}
	switch {
	case paced && latest[peer].Round > r.Round:
		// The neighbour has left the meeting without us, and its radio may stay off for good.
		return &violation{round: r.Round, sender: peer, receiver: r.id}
	case r.Holdup.For > api.CrashAfter+api.Heartbeat+c.heartbeatPeriod() && c.outlived(peer, r.Holdup.For):
		return fmt.Errorf("the %s between %q and %q has carried nothing for %v, though both nodes run", path, name, c.graph.Name(peer), api.CrashAfter)
	}
	return nil
}

// outlived reports that a member cannot have crashed when its neighbour began to wait for it.
func (c *conductor) outlived(id int, wait time.Duration) bool {
	if c.mesh != nil {
		return wait > crashPeriods*c.mesh.Period
	}
	return c.board.silence(id) < wait/2
}

func (c *conductor) showProgress(latest []api.Report) {
	var furthest int64
	for _, r := range latest {
		furthest = max(furthest, r.Since)
		if r.Parked {
			furthest = max(furthest, r.Round)
		}
	}
	c.update(func(record *runs.Record) { record.Progress.Round = furthest })
}

// findDeadlock notices that every unfinished node waits without a deadline, and has heard
// nothing up to a round after the last in which anyone sent. Then nobody ever will.
func (c *conductor) findDeadlock(latest []api.Report) error {
	waiter, lastSend, quietUntil := -1, int64(0), clock.Never
	for id, r := range latest {
		if !r.Parked && !r.Finished {
			return nil
		}
		lastSend = max(lastSend, r.Since)
		if r.Parked && r.Round < quietUntil {
			waiter, quietUntil = id, r.Round
		}
	}
	if waiter < 0 || quietUntil <= lastSend {
		return nil
	}
	return programFailure{fmt.Errorf("node %q: round %d: %w", c.graph.Name(waiter), latest[waiter].Since, clock.ErrStarved)}
}
