package coordinator

import (
	"context"

	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
)

// audit fetches the whole logs of the attempt, and compares them.
func (c *conductor) audit(ctx context.Context) error {
	logs, errs := api.Audit.CallAll(ctx, c.carrier, c.names, c.id)
	if err := firstError(errs); err != nil {
		return err
	}
	return c.compare(logs)
}

// compare holds the logs of both ends of every link together, and returns the earliest violation. A node's may be missing.
func (c *conductor) compare(logs [][]clock.Log) error {
	var first *violation
	for id := range logs {
		for port, arc := range c.graph.Arcs(id) {
			if port >= len(logs[id]) || arc.Back >= len(logs[arc.To]) {
				continue
			}
			if round, lost := clock.FirstLoss(logs[id][port], logs[arc.To][arc.Back]); lost && (first == nil || round < first.round) {
				first = &violation{round: round, sender: id, receiver: arc.To}
			}
		}
	}
	if first == nil {
		return nil
	}
	return first
}

func logsOf(reports []api.Report) [][]clock.Log {
	logs := make([][]clock.Log, len(reports))
	for id, r := range reports {
		logs[id] = r.Logs
	}
	return logs
}

// auditSoFar compares the logs that the reports have brought. A cut link looks like a sleeping
// neighbour, and a lost message can keep a program going for ever, so the end would be too late.
func (c *conductor) auditSoFar(a attempt, latest []api.Report) error {
	over := clock.Never
	for _, r := range latest {
		over = min(over, r.Round)
	}
	c.audited.Store(&api.Mark{Attempt: a.number, Round: over})
	return c.compare(logsOf(latest))
}
