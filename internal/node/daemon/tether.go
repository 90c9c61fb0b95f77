package daemon

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/node/mesh/route"
)

const (
	// A member of a mesh that has heard nothing of its run for this many periods, and three times CrashAfter, asks whether that goes on.
	forgottenPeriods = 32
	// orphanPatience is short, since an operator or a new run waits for the answer.
	orphanPatience = 2 * time.Second
	// busyPerNode is what a member may cost its coordinator when they share a host.
	busyPerNode = 10 * time.Millisecond
	// never is beyond any run.
	never = 100 * 365 * 24 * time.Hour
)

// tether is how a member knows that its coordinator is still there: by its calls, or on a mesh by the route to it.
type tether struct {
	// expires is when the node gives up on the coordinator.
	expires time.Time
	// line is the connection of its latest call, if that came to the admin port.
	line *line.Conn
	// waiting counts its calls for reports that are under way here.
	waiting int
	// watchdog looks for the coordinator when none has been for a while. Each look doubles that.
	watchdog *time.Timer
	looks    int
	// On a mesh, boot is the coordinator's as the routes last gave it.
	coordinatorID route.ID
	boot          uint32
}

// orphanCheckAfter grows with the network, lest all members call on a coordinator that is merely busy with them.
func (d *Daemon) orphanCheckAfter() time.Duration {
	wait := time.Second + time.Duration(d.config.Network.Nodes)*busyPerNode
	if d.router != nil {
		wait = forgottenPeriods*d.router.period() + 3*api.CrashAfter
	}
	return wait << min(d.duty.looks, 8)
}

// silenceAllowed is longer in the roll call, which has no heartbeats, and lasts until the slowest member has answered.
func (d *Daemon) silenceAllowed() time.Duration {
	if d.duty.prepared {
		return api.Heartbeat + api.CrashAfter
	}
	return api.Heartbeat + api.CrashAfter + 4*time.Duration(d.config.Network.Nodes)*busyPerNode
}

// tie needs the lock, as do all here but leaveIfOrphaned and askAfterRun.
func (d *Daemon) tie() {
	u := d.duty
	u.watchdog = time.AfterFunc(d.orphanCheckAfter(), func() {
		d.control.start(func(ctx context.Context) { d.askAfterRun(ctx, u) })
	})
	if d.router != nil {
		u.coordinatorID = route.IDOf(u.coordinator)
		u.boot, u.expires = d.router.Presence(u.coordinatorID).Boot, time.Now().Add(never)
	}
}

func (d *Daemon) serves(caller api.Caller, id api.RunID) bool {
	return d.duty != nil && d.duty.request.ID == id.Run && d.duty.coordinator == caller.Name
}

// heed checks that a call comes from the coordinator of the current run, and counts it as a heartbeat.
func (d *Daemon) heed(caller api.Caller, id api.RunID) error {
	if !d.serves(caller, id) {
		return api.Refuse(http.StatusConflict, "it is not in run %s any more: it has restarted, or lost its coordinator for too long", id.Run)
	}
	if d.router == nil {
		d.duty.expires, d.duty.line = time.Now().Add(d.silenceAllowed()), caller.Line
	}
	return nil
}

// attend keeps the watchdog quiet while a call for reports is under way. It takes the lock itself.
func (d *Daemon) attend(caller api.Caller, id api.RunID) (done func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.serves(caller, id) {
		return func() {}
	}
	u := d.duty
	u.waiting, u.looks = u.waiting+1, 0
	u.watchdog.Stop()
	return func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		if u.waiting--; u.waiting == 0 && d.duty == u {
			u.watchdog.Reset(d.orphanCheckAfter())
		}
	}
}

// checkTether leaves a run whose coordinator has been silent, or without a route, for too long.
func (d *Daemon) checkTether(now time.Time) {
	u := d.duty
	if u == nil || now.Before(u.expires) {
		return
	}
	if u.coordinator == d.config.Name {
		u.expires = now.Add(never) // its own release cannot be lost
		return
	}
	if d.router != nil {
		d.abandon(fmt.Errorf("node %q lost its route to node %q, the coordinator, which has crashed or is cut off", d.config.Name, u.coordinator))
		return
	}
	// Its next call may be held up by loss, or by a large body.
	patience := api.CrashAfter
	if u.line != nil {
		state := u.line.State()
		patience = state.Patience(patience)
		if left := patience - state.Silence; left > 0 {
			u.expires = now.Add(left)
			return
		}
	}
	d.abandon(fmt.Errorf("node %q heard nothing from node %q, the coordinator, for %v", d.config.Name, u.coordinator, patience))
}

// noticeAbsence takes what a mesh's routes say of the coordinator.
func (d *Daemon) noticeAbsence() {
	if d.router == nil {
		return
	}
	u := d.duty
	presence := d.router.Presence(u.coordinatorID)
	if u.expires = time.Now().Add(never); !presence.Reached {
		u.expires = d.clock.when(presence.GoneAt)
	}
	if presence.Boot != u.boot {
		u.boot = presence.Boot
		u.watchdog.Reset(0)
	}
}

// leaveIfOrphaned leaves a run, other than the one excepted, whose coordinator is surely gone.
// The missing heartbeats would do the same, but only after a wait that would hold up the next run.
func (d *Daemon) leaveIfOrphaned(ctx context.Context, except string) {
	d.mu.Lock()
	u := d.duty
	suspect := u != nil && u.request.ID != except && u.waiting == 0
	if suspect && d.router != nil {
		u.watchdog.Reset(0) // the answer takes periods, so it can only help a later run
	}
	d.mu.Unlock()
	if suspect && d.router == nil {
		d.askAfterRun(ctx, u)
	}
}

func (d *Daemon) askAfterRun(ctx context.Context, u *duty) {
	if u.coordinator == d.config.Name {
		return
	}
	var identity api.Identity
	var err error
	if d.router != nil {
		identity, err = api.Identify.Call(ctx, d.control.carrier, u.coordinator, api.None{})
	} else if address, known := d.contacts()[u.coordinator]; known {
		identity, err = d.identifyAt(ctx, u.coordinator, address, orphanPatience)
	} else {
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.duty != u:
	case errors.Is(err, api.ErrNotRunning) || err == nil && identity.Coordinating != u.request.ID:
		d.abandon(fmt.Errorf("node %q, the coordinator, crashed or gave up during the run", u.coordinator))
	case u.waiting == 0:
		// Loss can draw a roll call out further.
		if u.looks++; err == nil && d.router == nil {
			u.expires = time.Now().Add(d.silenceAllowed())
		}
		u.watchdog.Reset(d.orphanCheckAfter())
	}
}
