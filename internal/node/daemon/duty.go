package daemon

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/coordinator"
	"example.com/torpor/internal/node/store"
)

// rememberedRuns is how many past ids a node refuses, so that a signed request cannot simply be played again.
const rememberedRuns = 1024

// duty is the run that this node takes part in.
type duty struct {
	request     runs.Request
	program     algos.Program
	coordinator string
	// links lists the node's links that the run does not leave out. They are the program's ports.
	links []int
	// structure is the node's share of what the run's setup builds, once it has one.
	structure *store.Structure
	joined    time.Time
	// cancelled says that the operator has asked this node to stop the run.
	cancelled bool
	// polled says that a heartbeat is waiting here, so that its connection at least is alive.
	polled bool
	// watchdog looks for the coordinator when no heartbeat has been waiting for a while.
	watchdog *time.Timer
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

func (d *Daemon) enlist(ctx context.Context, caller string, signed pki.Signed) (api.Member, error) {
	request, entry, err := coordinator.Open(d.credentials, signed)
	if err != nil {
		return api.Member{}, err
	}
	if twins := d.findTwins(ctx); twins != nil {
		return api.Member{}, api.Refuse(http.StatusConflict, "%s", twins[0])
	}
	d.leaveIfOrphaned(ctx, request.ID)
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.duty != nil && d.duty.request.ID != request.ID:
		return api.Member{}, api.Busy(d.duty.request.ID)
	case d.duty == nil && slices.Contains(d.pastRuns, request.ID):
		return api.Member{}, api.Refuse(http.StatusConflict, "it has already left run %s", request.ID)
	case d.duty == nil:
		d.join(request, entry.Program, caller)
	}
	if err := d.heed(caller, api.RunID{Run: request.ID}); err != nil {
		return api.Member{}, err
	}
	if d.duty.attempt != nil {
		d.duty.attempt = nil
		d.engine.Release(d.clock.now())
		d.takeTurn()
	}
	member := api.Member{Protocol: d.protocol, Topology: d.config.Network.Topology, Nodes: int(d.config.Network.Nodes), Clock: d.engine.Read(d.clock.now()), Overlay: d.overlay.Address()}
	for _, link := range d.duty.links {
		member.Links = append(member.Links, d.linkState(link))
	}
	// A node whose store is broken still takes part, and builds its structures anew.
	member.KeptBy, _ = d.store.Builders()
	return member, nil
}

func (d *Daemon) join(request runs.Request, program algos.Program, coordinator string) {
	d.duty = &duty{request: request, program: program, coordinator: coordinator, joined: time.Now(), changed: make(chan struct{})}
	d.duty.watchdog = time.AfterFunc(d.orphanCheckAfter(), func() { d.leaveIfOrphaned(context.Background(), "") })
	for index, link := range d.config.Links {
		if !request.LeftOut.HasLink(d.config.Name, link.Peer) {
			d.duty.links = append(d.duty.links, index)
		}
	}
	if d.router != nil {
		// A mesh keeps no common time between runs, so its members agree on one now.
		for _, link := range d.duty.links {
			d.engine.Greet(link, d.clock.now())
		}
		d.takeTurn()
	}
	d.storeMembers()
	d.pastRuns = append(d.pastRuns[max(len(d.pastRuns)+1-rememberedRuns, 0):], request.ID)
	d.metrics.RunJoined()
	d.logger.Info("run joined", "run", request.ID, "algorithm", request.Algorithm, "coordinator", coordinator)
}

func (d *Daemon) serves(caller string, id api.RunID) bool {
	return d.duty != nil && d.duty.request.ID == id.Run && d.duty.coordinator == caller
}

// heed checks that a call comes from the coordinator of the current run, and counts it as a heartbeat.
func (d *Daemon) heed(caller string, id api.RunID) error {
	if !d.serves(caller, id) {
		return api.Refuse(http.StatusConflict, "it is not in run %s any more: it has restarted, or heard no heartbeat for %v", id.Run, api.CrashAfter)
	}
	d.duty.expires = time.Now().Add(api.Heartbeat + api.CrashAfter)
	return nil
}

func (d *Daemon) poll(ctx context.Context, caller string, request api.PollRequest) (api.Report, error) {
	d.markPolled(caller, request.RunID, true)
	defer d.markPolled(caller, request.RunID, false)
	ctx, cancel := context.WithTimeout(ctx, min(request.Wait, api.SlowestHeartbeat))
	defer cancel()
	for {
		report, changed, err := d.reportTo(caller, request)
		if err != nil || ctx.Err() != nil || report.Cancelled || report.Ended() && report.Attempt != request.Seen {
			return report, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

func (d *Daemon) markPolled(caller string, id api.RunID, polled bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.serves(caller, id) {
		return
	}
	if d.duty.polled = polled; polled {
		d.duty.watchdog.Stop()
	} else {
		d.duty.watchdog.Reset(d.orphanCheckAfter())
	}
}

func (d *Daemon) reportTo(caller string, request api.PollRequest) (report api.Report, changed <-chan struct{}, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, request.RunID); err != nil {
		return report, nil, err
	}
	if attempt := d.attempt(); attempt != nil {
		report = d.report(attempt)
		if audited := request.Audited; attempt.paced && audited.Attempt == attempt.number {
			report.Logs = d.engine.Logs(audited.Round)
		} else if attempt.paced {
			report.Logs = d.engine.Logs(0)
		}
	}
	report.Cancelled = d.duty.cancelled
	return report, d.duty.changed, nil
}

func (d *Daemon) release(_ context.Context, caller string, verdict api.Verdict) (api.None, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	err := d.heed(caller, verdict.RunID)
	if err != nil {
		return api.None{}, err
	}
	if verdict.Summary.ID = verdict.Run; caller != d.config.Name { // a coordinator stores its own runs
		err = d.store.PutRun(verdict.Summary, verdict.Packed)
	}
	d.leave(verdict.Summary.Status, "released by the coordinator")
	d.idleOverlay()
	_ = d.links.Wake() // the loop tries again, and reports
	return api.None{}, err
}

// dismiss leaves the current run, if there is one.
func (d *Daemon) dismiss() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.duty != nil {
		d.abandon(fmt.Errorf("node %q was stopped", d.config.Name))
	}
}

// abandon leaves a run without word from its coordinator, and stores it as failed.
func (d *Daemon) abandon(cause error) {
	if d.duty.coordinator != d.config.Name {
		record := d.sighting()
		record.Abort(cause)
		summary := record.Summary()
		summary.Presumed = true
		packed, err := record.Pack()
		if err := cmp.Or(err, d.store.PutRun(summary, packed)); err != nil {
			d.logger.Error("cannot store the run", "error", err)
		}
	}
	d.leave(runs.Failed, cause.Error())
}

// leave returns the node to idle. The loop's next turn reopens the sockets.
func (d *Daemon) leave(status runs.Status, reason string) {
	d.logger.Info("run left", "run", d.duty.request.ID, "status", status, "reason", reason)
	d.metrics.RunEnded(d.duty.program.Name, status)
	d.duty.announceChange()
	d.duty.watchdog.Stop()
	d.duty, d.idleSince, d.tidyAt = nil, time.Now(), time.Time{}
	if d.engine.Release(d.clock.now()); d.router != nil {
		d.engine = d.newEngine(rand.Uint64()) // or the bound on its clock's error would grow all day
	}
	d.takeTurn()
}
