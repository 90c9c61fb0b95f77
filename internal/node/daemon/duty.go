package daemon

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/coordinator"
	"example.com/torpor/internal/node/mesh/route"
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
	tether
	// before is the node's traffic when the run reached it, and phasesRadioOn the radio's time in the accepted phases.
	before        runs.Traffic
	phasesRadioOn time.Duration
	// prepared says that the roll call is over.
	prepared bool
	// changed is closed, and replaced, when an attempt or the duty ends.
	changed chan struct{}

	setup, main span
	attempt     *attempt
}

func (u *duty) announceChange() {
	close(u.changed)
	u.changed = make(chan struct{})
}

func (d *Daemon) enlist(ctx context.Context, caller api.Caller, enlistment api.Enlistment) (api.Member, error) {
	request, entry, err := d.openRequest(enlistment.Signed)
	if err != nil {
		return api.Member{}, err
	}
	if twins := d.findTwins(ctx); twins != nil {
		return api.Member{}, api.Refuse(http.StatusConflict, "%s", twins[0])
	}
	d.leaveIfOver(caller, enlistment.Over)
	d.leaveIfOrphaned(ctx, request.ID)
	if err := d.reserve(caller, request, entry.Program); err != nil {
		return api.Member{}, err
	}
	if d.router != nil {
		d.awaitClock(ctx, caller.Name)
	}
	return d.describeMember(caller, request)
}

// openRequest supplies the operator's certificate from the last run, if the request has none.
func (d *Daemon) openRequest(signed pki.Signed) (request runs.Request, entry catalog.Entry, err error) {
	brief := len(signed.Certificate) == 0
	if known := d.operator.Load(); brief && known != nil {
		signed.Certificate = *known
	}
	request, entry, err = coordinator.Open(d.credentials, signed)
	if err == nil {
		d.operator.Store(&signed.Certificate)
	} else if brief {
		err = api.Refuse(http.StatusPreconditionRequired, "it needs the operator's certificate")
	}
	return request, entry, err
}

func (d *Daemon) leaveIfOver(caller api.Caller, run string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.serves(caller, api.RunID{Run: run}) {
		d.abandon(fmt.Errorf("node %q missed the end of the run; node %q knows how it went", d.config.Name, caller.Name))
	}
}

func (d *Daemon) reserve(caller api.Caller, request runs.Request, program algos.Program) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case request.LeftOut.HasNode(d.config.Name):
		return api.Refuse(http.StatusConflict, "run %s leaves it out", request.ID)
	case d.duty != nil && d.duty.request.ID != request.ID:
		busy := api.Busy(d.duty.request.ID)
		if !d.duty.prepared {
			busy.Forming = d.duty.request.ID
		}
		return busy
	case d.duty == nil && (slices.Contains(d.pastRuns, request.ID) || d.recalled[caller.Name] == request.ID):
		return api.Refuse(http.StatusConflict, "it has already left run %s", request.ID)
	case d.duty == nil:
		d.join(request, program, caller)
	}
	if err := d.heed(caller, api.RunID{Run: request.ID}); err != nil {
		return err
	}
	if d.duty.attempt != nil {
		d.duty.attempt = nil
		d.duty.announceChange()
		d.engine.Release(d.clock.now())
		d.takeTurn()
	}
	return nil
}

func (d *Daemon) describeMember(caller api.Caller, request runs.Request) (api.Member, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, api.RunID{Run: request.ID}); err != nil {
		return api.Member{}, err
	}
	member := api.Member{Protocol: d.protocol, Topology: d.config.Network.Topology, Nodes: int(d.config.Network.Nodes), Clock: d.engine.Read(d.clock.now()), Overlay: d.overlay.Address()}
	for _, link := range d.duty.links {
		member.Links = append(member.Links, d.linkState(link))
	}
	if d.duty.program.Setup != nil {
		// A node whose store is broken still takes part, and builds its structures anew.
		builders, _ := d.store.Builders()
		member.KeptBy = map[string]string{}
		for key, run := range builders {
			if setupKey, ours := strings.CutPrefix(key, d.structureKey("")); ours {
				member.KeptBy[setupKey] = run
			}
		}
	}
	return member, nil
}

// awaitClock waits until the node has the coordinator's time. A mesh keeps no common time between runs.
func (d *Daemon) awaitClock(ctx context.Context, coordinator string) {
	retry(ctx, api.ProbeTime, func(again bool) bool {
		d.mu.Lock()
		defer d.mu.Unlock()
		if d.duty == nil || d.engine.Read(d.clock.now()).Origin.Root == coordinator {
			return true
		}
		if to := d.router.Table().Find(d.duty.coordinatorID); again && to != nil && to.Port() != route.NoPort {
			d.engine.Greet(to.Port(), d.clock.now())
			d.takeTurn()
		}
		return false
	})
}

func (d *Daemon) join(request runs.Request, program algos.Program, caller api.Caller) {
	coordinator := caller.Name
	d.duty = &duty{request: request, program: program, coordinator: coordinator, joined: time.Now(), changed: make(chan struct{}), before: d.traffic()}
	d.duty.before.ControlBytes -= caller.Bytes
	d.tie()
	for index, link := range d.config.Links {
		if !request.LeftOut.HasLink(d.config.Name, link.Peer) {
			d.duty.links = append(d.duty.links, index)
		}
	}
	if d.router != nil {
		d.engine.FollowOnly(coordinator)
		d.takeTurn()
	}
	d.storeMembers()
	d.pastRuns = append(d.pastRuns[max(len(d.pastRuns)+1-rememberedRuns, 0):], request.ID)
	d.metrics.RunJoined()
	d.logger.Info("run joined", "run", request.ID, "algorithm", request.Algorithm, "coordinator", coordinator)
}

func (d *Daemon) release(_ context.Context, caller api.Caller, verdict api.Verdict) (released api.Released, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, verdict.RunID); err != nil {
		// A run that is cancelled at once can have its release overtake its roll call.
		d.recalled[caller.Name] = verdict.Run
		return released, err
	}
	now, before := d.traffic(), d.duty.before
	released.Traffic = runs.Traffic{
		RoundBytes: max(now.RoundBytes-before.RoundBytes, 0), ControlBytes: now.ControlBytes - before.ControlBytes,
		ControlRadioOn: max(now.ControlRadioOn-before.ControlRadioOn-d.duty.phasesRadioOn, 0),
	}
	if verdict.Summary.ID = verdict.Run; caller.Name != d.config.Name { // a coordinator stores its own runs
		if err := d.store.PutRun(verdict.Summary, verdict.Packed); err != nil {
			released.Unstored = err.Error()
		}
	}
	d.leave(verdict.Summary.Status, "released by the coordinator")
	if d.idleOverlay(); d.router == nil {
		_ = d.links.Wake() // the loop tries again, and reports
	}
	return released, nil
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
		d.router.announce()
	}
	d.takeTurn()
}
