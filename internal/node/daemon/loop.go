package daemon

import (
	"context"
	"fmt"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/transport"
)

const (
	tidyInterval = time.Second
	// An idle neighbour sends a beacon every period or so. One that has missed its turn may
	// have restarted, and one that has missed several gets a new connection.
	probeAfter = clock.BeaconPeriod * 3 / 2
	dropAfter  = api.CrashAfter + 2*clock.BeaconPeriod
)

// loop takes a turn for every packet, timer and nudge until ctx is done.
func (d *Daemon) loop(ctx context.Context) {
	newAlarm := newRuntimeAlarm
	if d.router != nil {
		newAlarm = newPreciseAlarm
	}
	alarm := newAlarm()
	defer alarm.stop()
	var events []transport.Event
	for due := time.Now(); ; {
		select {
		case <-ctx.Done():
			return
		case event := <-d.links.Events():
			events = append(events, event)
		case event := <-d.overlay.Events():
			events = append(events, event)
		case <-alarm.rings():
		case <-d.nudge:
		}
		// Silence must not be judged while an answer is waiting.
		for _, waiting := range []<-chan transport.Event{d.links.Events(), d.overlay.Events()} {
			for range len(waiting) {
				events = append(events, <-waiting)
			}
		}
		due = d.turn(events, due)
		alarm.set(due)
		events = events[:0]
	}
}

func (d *Daemon) takeTurn() { wake(d.nudge) }

// turn feeds the engine, does what it says, and returns when the next turn is due.
func (d *Daemon) turn(events []transport.Event, due time.Time) time.Time {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := time.Now()
	local := d.clock.at(now)
	d.lag.observe(now, now.Sub(due))
	if d.router != nil {
		d.router.noticeConnections(local)
	}
	for _, event := range events {
		d.receive(event, local)
	}
	d.checkTether(now)
	attempt := d.attempt()
	if attempt != nil {
		attempt.span.meter(&d.radio, now)
	}
	actions, hails := d.advance(local)
	if d.asleep && actions.Radio && !now.Before(due) {
		d.metrics.WakeLateness.Observe(now.Sub(due).Seconds())
	}
	d.asleep = !actions.Radio
	err := d.act(actions, hails)

	if d.router != nil {
		d.router.meter(now, local)
	}
	if attempt != nil {
		d.noticeEnd(attempt, err)
		attempt.markRadio(&d.radio)
	}
	if d.duty != nil {
		d.noticeAbsence()
		return d.clock.when(min(actions.Wake, d.clock.at(d.duty.expires)))
	}
	// Beacons or meetings bring a turn every few seconds, so tidying needs no timer of its own.
	if now.After(d.tidyAt) {
		d.tidy(now, err)
	}
	return d.clock.when(actions.Wake)
}

// engineRuns is false on a mesh between runs, where the engine's clock would keep the radio on.
func (d *Daemon) engineRuns() bool { return d.router == nil || d.duty != nil }

// conferring reports that the members of the node's run are all on, waiting for the coordinator or running without sleep.
func (d *Daemon) conferring() bool {
	a := d.attempt()
	return d.duty != nil && (a == nil || !a.paced || time.Now().Before(a.startsAt))
}

func (d *Daemon) advance(now time.Duration) (actions clock.Actions, hails []clock.Packet) {
	if actions.Wake = clock.Forever; d.engineRuns() {
		actions = d.engine.Advance(now)
	}
	if d.router == nil {
		return actions, nil
	}
	d.router.confer(d.conferring(), now)
	return d.router.advance(actions, now)
}

func (d *Daemon) receive(event transport.Event, now time.Duration) {
	if event.Hail {
		d.router.ReceiveHail(event.Port, event.Data, now)
		return
	}
	onLink := event.Port != clock.OverlayPort
	if onLink {
		d.heardAt[event.Port] = event.Arrived
		d.metrics.BytesReceived[event.Port].Add(float64(len(event.Data)))
	}
	var err error
	switch {
	case onLink && d.router != nil && meet.Owns(event.Data):
		err = d.router.receive(event.Port, event.Data, d.clock.at(event.Arrived), now)
	case !d.engineRuns():
	case !onLink && isRollCall(event.Data):
		d.receiveRollCall(event.Data)
	case onLink && event.Data == nil:
		d.engine.Greet(event.Port, now)
	default:
		if onLink && d.router != nil && d.router.conferring {
			d.router.SeenOn(event.Port, true, now)
		}
		err = d.engine.Receive(event.Port, event.Data, d.clock.at(event.Arrived), now)
	}
	if err != nil {
		d.logger.Warn("packet dropped", "port", event.Port, "error", err)
	}
}

func (d *Daemon) act(actions clock.Actions, hails []clock.Packet) error {
	if actions.Radio || len(actions.Packets)+len(hails) > 0 {
		if err := d.links.Wake(); err != nil {
			return bindError("link.listen", d.config.Link.Listen, err)
		}
	}
	for _, packet := range actions.Packets {
		if !packet.Overlay {
			d.metrics.BytesSent[packet.Port].Add(float64(len(packet.Data)))
		}
		switch {
		case packet.Overlay:
			d.overlay.Send(packet.Port, packet.Data)
		case packet.Bulk:
			d.links.SendDatagram(packet.Port, packet.Data)
			d.metrics.QUICFrames.Add(float64(packet.Frames))
		default:
			d.links.SendSealed(packet.Port, packet.Data)
			d.metrics.SealedFrames.Add(float64(packet.Frames))
		}
	}
	for _, hail := range hails {
		d.links.Hail(hail.Port, hail.Data)
	}
	if !actions.Radio {
		d.links.Sleep()
	}
	return nil
}

// tidy keeps the sockets open and the links connected between runs. A mesh sees to its own links.
func (d *Daemon) tidy(now time.Time, linksErr error) {
	d.tidyAt = now.Add(tidyInterval)
	if linksErr != nil {
		d.logger.Error("cannot reopen the links", "error", linksErr)
	}
	if d.idleOverlay(); d.router != nil {
		return
	}
	d.storeMembers()
	for port, heard := range d.heardAt {
		switch quiet := min(now.Sub(heard), now.Sub(d.idleSince)); {
		case quiet > dropAfter:
			d.links.Drop(port, fmt.Sprintf("nothing heard for %v", dropAfter))
		case quiet > probeAfter:
			d.links.Probe(port)
		}
	}
}

// idleOverlay has the overlay gossip, or on a mesh keeps it closed.
func (d *Daemon) idleOverlay() {
	if d.router != nil {
		d.overlay.Sleep()
	} else if err := d.overlay.Wake(); err != nil {
		d.logger.Error("cannot reopen the overlay", "error", bindError("overlay.listen", d.config.Overlay.Listen, err))
	}
}
