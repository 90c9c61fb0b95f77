package coordinator

import (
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
	reviewInterval   = 250 * time.Millisecond
	heartbeatPerNode = 10 * time.Millisecond
)

type report struct {
	id int
	api.Report
}

func (c *conductor) heartbeatPeriod() time.Duration {
	return min(max(time.Duration(len(c.clients))*heartbeatPerNode, api.Heartbeat), api.SlowestHeartbeat)
}

// keepPolling is one member's heartbeat, for the whole run. A member that fails to answer aborts the run.
func (c *conductor) keepPolling(ctx context.Context, id int) {
	period := c.heartbeatPeriod()
	// Spread over the period, heartbeats never reach a shared machine in one burst.
	poll := api.PollRequest{RunID: c.id, Wait: period * time.Duration(id+1) / time.Duration(len(c.clients))}
	for {
		poll.Audited = *c.audited.Load()
		answer, err := api.Poll.Call(ctx, c.clients[id], poll)
		if answer.Cancelled {
			err = runs.ErrCancelled
		}
		if err != nil {
			c.abort(err)
			return
		}
		poll.Wait = period
		if answer.Ended() {
			poll.Seen = answer.Attempt
		}
		c.board.post(report{id, answer})
	}
}

// watch waits for the attempt to end, and returns the slowest member's time.
func (c *conductor) watch(ctx context.Context, a attempt) (time.Duration, error) {
	latest := make([]api.Report, len(c.clients))
	unfinished, slowest := len(latest), time.Duration(0)
	review := time.NewTicker(reviewInterval)
	defer review.Stop()
	for unfinished > 0 {
		select {
		case <-ctx.Done():
			return 0, context.Cause(ctx)
		case <-c.board.posted:
			for _, r := range c.board.take(a.number) {
				if err := c.trouble(r, latest, a.paced()); err != nil {
					return 0, err
				}
				if r.Finished && !latest[r.id].Finished {
					unfinished, slowest = unfinished-1, max(slowest, r.Elapsed)
				}
				latest[r.id] = r.Report
			}
		case <-review.C:
			c.showProgress(latest)
			if err := c.findDeadlock(latest); err != nil {
				return 0, err
			}
			if err := c.auditSoFar(a, latest); err != nil {
				return 0, err
			}
		}
	}
	return slowest, nil
}

// auditSoFar compares the logs that the heartbeats have brought. A cut link looks like a sleeping
// neighbour, and a lost message can keep a program going for ever, so the end would be too late.
func (c *conductor) auditSoFar(a attempt, latest []api.Report) error {
	logs, over := make([][]clock.Log, len(latest)), clock.Never
	for id, r := range latest {
		logs[id], over = r.Logs, min(over, r.Round)
	}
	c.audited.Store(&api.Mark{Attempt: a.number, Round: over})
	return c.compare(logs)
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
	case r.Holdup.For > api.CrashAfter+api.Heartbeat+c.heartbeatPeriod():
		// By now the heartbeat would have named a neighbour that had crashed.
		return fmt.Errorf("the %s between %q and %q has carried nothing for %v, though both nodes run", path, name, c.graph.Name(peer), api.CrashAfter)
	}
	return nil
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
