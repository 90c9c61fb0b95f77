package daemon

import (
	"context"
	"math/bits"
	"time"

	"example.com/torpor/internal/contract/api"
)

// noLogs stands for a round from which on a report has none.
const noLogs = -1

// poll answers a heartbeat.
func (d *Daemon) poll(ctx context.Context, caller api.Caller, request api.PollRequest) (api.Report, error) {
	defer d.attend(caller, request.RunID)()
	ctx, cancel := context.WithTimeout(ctx, min(request.Wait, api.SlowestHeartbeat))
	defer cancel()
	logsFrom := func(a *attempt) int64 {
		switch {
		case a.end != nil && a.number == request.Seen:
			return noLogs
		case a.end == nil && a.number == request.Audited.Attempt:
			return request.Audited.Round
		}
		return 0
	}
	for {
		report, changed, err := d.reportTo(caller, request.RunID, logsFrom)
		if err != nil || ctx.Err() != nil || report.Cancelled || report.Ended() && report.Attempt != request.Seen {
			return report, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

// perform begins an attempt on a mesh, and reports on it unasked. The whole logs go along each time that
// the attempt has doubled in age, so none need be acknowledged, and together they are twice the last.
func (d *Daemon) perform(ctx context.Context, caller api.Caller, start api.Start, tell func(api.Report)) (api.Report, error) {
	if d.router == nil {
		return api.Report{}, errNoMesh
	}
	var begun uint64
	if _, err := inAttempt(d, func(a *attempt, start api.Start) (api.None, error) {
		begun = a.number
		return d.begin(a, start)
	})(ctx, caller, start); err != nil {
		return api.Report{}, err
	}
	defer d.attend(caller, start.RunID)()
	every := d.router.limits().ReportEvery()
	if !caller.OverLinks {
		every = api.WatchInterval // the coordinator's own report costs nothing, and shows the operator some progress
	}
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for told, due := uint(0), false; ; {
		report, changed, err := d.reportTo(caller, start.RunID, func(a *attempt) int64 {
			if a.number == begun && (a.end != nil || due && bits.OnesCount(told) == 1) {
				return 0
			}
			return noLogs
		})
		if err != nil || report.Cancelled || report.Ended() || report.Attempt != begun {
			return report, err
		}
		if due {
			tell(report)
		}
		select {
		case <-changed:
			due = false
		case <-ticker.C:
			told, due = told+1, true
		case <-ctx.Done():
			return report, ctx.Err()
		}
	}
}

func (d *Daemon) reportTo(caller api.Caller, id api.RunID, logsFrom func(*attempt) int64) (report api.Report, changed <-chan struct{}, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, id); err != nil {
		return report, nil, err
	}
	if a := d.attempt(); a != nil {
		report = d.report(a)
		if from := logsFrom(a); a.paced && from != noLogs {
			report.Logs = d.engine.Logs(from)
		}
	}
	report.Cancelled = d.duty.cancelled
	return report, d.duty.changed, nil
}
