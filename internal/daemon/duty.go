package daemon

import (
	"context"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/api"
	"example.com/torpor/internal/coordinator"
	"example.com/torpor/internal/pki"
	"example.com/torpor/internal/runs"
)

// rememberedRuns is how many past ids a node refuses, so that a signed request cannot simply be played again.
const rememberedRuns = 1024

// duty is the run that this node takes part in.
type duty struct {
	request runs.Request
	program algos.Program
	// structureKey names the structure that the run needs. Nothing is kept under it if the run needs none.
	structureKey string
	coordinator  string
	// expires is when the node gives up on the coordinator. Every call from it moves that on.
	expires time.Time
	// changed is closed, and replaced, when an attempt or the duty ends.
	changed chan struct{}

	setup, main span
	attempt     *attempt
}

func (u *duty) announceChange() {
	close(u.changed)
	u.changed = make(chan struct{})
}

// structure is this node's share of what a setup phase built.
type structure struct {
	kept    algos.Kept
	effort  runs.Effort
	builtBy string
}

func (d *Daemon) enlist(_ context.Context, caller string, signed pki.Signed) (api.Member, error) {
	request, entry, err := coordinator.Open(d.credentials, signed)
	if err != nil {
		return api.Member{}, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.duty != nil && d.duty.request.ID != request.ID:
		return api.Member{}, api.Busy(d.duty.request.ID)
	case d.duty == nil && slices.Contains(d.pastRuns, request.ID):
		return api.Member{}, api.Refuse(http.StatusConflict, "it has already left run %s", request.ID)
	case d.duty == nil:
		d.duty = &duty{request: request, program: entry.Program, coordinator: caller, changed: make(chan struct{})}
		d.pastRuns = append(d.pastRuns[max(len(d.pastRuns)+1-rememberedRuns, 0):], request.ID)
		d.logger.Info("run joined", "run", request.ID, "algorithm", request.Algorithm, "coordinator", caller)
	}
	if err := d.heed(caller, api.RunID{Run: request.ID}); err != nil {
		return api.Member{}, err
	}
	member := api.Member{Protocol: api.Protocol, Topology: d.config.Network.Topology, Links: d.linkStates(), Clock: d.engine.Read(d.clock.now())}
	member.KeptBy = map[string]string{}
	for key, share := range d.kept {
		member.KeptBy[key] = share.builtBy
	}
	return member, nil
}

// heed checks that a call comes from the coordinator of the current run, and counts it as a heartbeat.
func (d *Daemon) heed(caller string, id api.RunID) error {
	if d.duty == nil || d.duty.request.ID != id.Run || d.duty.coordinator != caller {
		return api.Refuse(http.StatusConflict, "it is not in run %s any more: it has restarted, or heard no heartbeat for %v", id.Run, api.CrashAfter)
	}
	d.duty.expires = time.Now().Add(api.Heartbeat + api.CrashAfter)
	return nil
}

func (d *Daemon) poll(ctx context.Context, caller string, request api.PollRequest) (api.Report, error) {
	ctx, cancel := context.WithTimeout(ctx, min(request.Wait, api.Heartbeat))
	defer cancel()
	for {
		report, changed, err := d.reportTo(caller, request.RunID)
		if err != nil || ctx.Err() != nil || report.Ended() && report.Attempt != request.Seen {
			return report, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

func (d *Daemon) reportTo(caller string, id api.RunID) (report api.Report, changed <-chan struct{}, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, id); err != nil {
		return report, nil, err
	}
	if attempt := d.attempt(); attempt != nil {
		report = d.report(attempt)
	}
	return report, d.duty.changed, nil
}

func (d *Daemon) release(_ context.Context, caller string, verdict api.Verdict) (api.None, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	err := d.heed(caller, verdict.RunID)
	if err == nil {
		d.leave(verdict.Status, "released by the coordinator")
		d.wakeOverlay()
		_ = d.links.Wake() // the loop tries again, and reports
	}
	return api.None{}, err
}

// dismiss leaves the current run, if there is one.
func (d *Daemon) dismiss(reason string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.duty != nil {
		d.leave(runs.Failed, reason)
	}
}

// leave returns the node to idle. The loop's next turn reopens the sockets.
func (d *Daemon) leave(status runs.Status, reason string) {
	d.logger.Info("run left", "run", d.duty.request.ID, "status", status, "reason", reason)
	d.metrics.RunEnded(d.duty.program.Name, status)
	d.duty.announceChange()
	d.duty, d.idleSince = nil, time.Now()
	d.engine.Release(d.clock.now())
	d.takeTurn()
}
