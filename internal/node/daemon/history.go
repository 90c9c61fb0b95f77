package daemon

import (
	"context"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/store"
)

func (d *Daemon) openStore() (err error) {
	if d.store, err = store.Open(d.config.Store); err != nil {
		return err
	}
	stored, err := d.store.Runs()
	if err != nil {
		_ = d.store.Close()
		return err
	}
	for _, summary := range slices.Backward(stored) {
		d.pastRuns = append(d.pastRuns, summary.ID)
	}
	return nil
}

// sighting is what a member knows of the run that it is in.
func (d *Daemon) sighting() *runs.Record {
	record := &runs.Record{
		Request: d.duty.request, Backend: runs.Network, Coordinator: d.duty.coordinator,
		Status: runs.Running, StartedAt: d.duty.joined, Progress: runs.Progress{Phase: "roll call"},
	}
	if a := d.attempt(); a != nil {
		record.Progress = runs.Progress{Phase: map[bool]string{true: "setup", false: "main"}[a.setup], Round: d.engine.Progress().Since}
	}
	return record
}

// current returns the run that the node is in, and the channel that says when that may have changed.
func (d *Daemon) current() (*runs.Record, <-chan struct{}) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.duty == nil {
		return nil, nil
	}
	return d.sighting(), d.duty.changed
}

func (d *Daemon) listRuns(context.Context, api.Caller, api.None) ([]runs.Summary, error) {
	// Whatever ends meanwhile is in the store by the time that is read.
	var live []runs.Summary
	if latest, found := d.coordinator.Latest(); found {
		live = append(live, latest)
	}
	if record, _ := d.current(); record != nil && record.Coordinator != d.config.Name {
		live = append(live, record.Summary())
		live[len(live)-1].Held = true
	}
	summaries, err := d.store.Runs()
	for _, summary := range live {
		if at := slices.IndexFunc(summaries, func(s runs.Summary) bool { return s.ID == summary.ID }); at >= 0 {
			summaries[at] = summary
		} else {
			summaries = slices.Insert(summaries, 0, summary)
		}
	}
	return summaries, err
}

func (d *Daemon) watch(ctx context.Context, caller api.Caller, id api.RunID) ([]byte, error) {
	hold := api.WatchInterval
	if caller.OverLinks {
		hold = d.router.limits().Crossing()
	}
	if packed, err := d.coordinator.Watch(ctx, id.Run, hold); packed != nil || err != nil {
		return packed, err
	}
	if record, changed := d.current(); record != nil && record.Request.ID == id.Run {
		select {
		case <-changed:
		case <-ctx.Done():
		case <-time.After(hold):
			return record.Pack()
		}
	}
	if record, _ := d.current(); record != nil && record.Request.ID == id.Run {
		return record.Pack()
	}
	packed, err := d.store.Record(id.Run)
	if packed == nil && err == nil {
		err = api.Refuse(http.StatusNotFound, "it does not hold run %q", id.Run)
	}
	return packed, err
}

// submit refuses at once what the roll call would, if this node is in another's run.
func (d *Daemon) submit(ctx context.Context, _ api.Caller, signed pki.Signed) (api.None, error) {
	d.leaveIfOrphaned(ctx, "")
	if record, _ := d.current(); record != nil && record.Coordinator != d.config.Name {
		return api.None{}, api.Busy(record.Request.ID)
	}
	return api.None{}, d.coordinator.Submit(signed)
}

// cancel works at any member, which tells the coordinator in its next report.
func (d *Daemon) cancel(_ context.Context, _ api.Caller, id api.RunID) (api.None, error) {
	d.coordinator.Cancel(id.Run)
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.duty != nil && d.duty.request.ID == id.Run {
		d.duty.cancelled = true
		d.duty.announceChange()
	}
	return api.None{}, nil
}

// keep takes the whole record of a run, from the node that has coordinated it.
func (d *Daemon) keep(_ context.Context, caller api.Caller, verdict api.Verdict) (api.None, error) {
	stored, err := d.store.Runs()
	if err != nil {
		return api.None{}, err
	}
	if !slices.ContainsFunc(stored, func(s runs.Summary) bool { return s.ID == verdict.Run && s.Coordinator == caller.Name && !s.Held }) {
		return api.None{}, api.Refuse(http.StatusConflict, "it has not been released from run %s by %q, or holds it already", verdict.Run, caller.Name)
	}
	verdict.Summary.ID = verdict.Run
	return api.None{}, d.store.PutRun(verdict.Summary, verdict.Packed)
}
