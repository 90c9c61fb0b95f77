package coordinator

import (
	"context"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const heartbeatPerNode = 10 * time.Millisecond

type report struct {
	id int
	api.Report
}

func (c *conductor) heartbeatPeriod() time.Duration {
	return min(max(time.Duration(len(c.names))*heartbeatPerNode, api.Heartbeat), api.SlowestHeartbeat)
}

// keepPolling is one member's heartbeat, for the whole run. A member that fails to answer aborts the run.
func (c *conductor) keepPolling(ctx context.Context, id int) {
	period := c.heartbeatPeriod()
	// Spread over the period, heartbeats never reach a shared machine in one burst.
	poll := api.PollRequest{RunID: c.id, Wait: period * time.Duration(id+1) / time.Duration(len(c.names))}
	for {
		poll.Audited = *c.audited.Load()
		answer, err := api.Poll.HeldFor(poll.Wait).Call(ctx, c.carrier, c.names[id], poll)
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

// hearReports starts some members of a mesh, which then report unasked until the attempt ends there.
func (c *conductor) hearReports(ctx context.Context, ids []int, start api.Start) {
	err := api.Perform.HeldFor(c.mesh.ReportEvery()).FollowAll(ctx, c.carrier, api.Pick(c.names, ids), start, func(index int, r api.Report) {
		if r.Cancelled {
			c.abort(runs.ErrCancelled)
		}
		c.board.post(report{ids[index], r})
	})
	if err != nil && ctx.Err() == nil {
		c.abort(err)
	}
}
