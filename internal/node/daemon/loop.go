package daemon

import (
	"context"
	"fmt"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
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
	timer := time.NewTimer(0)
	defer timer.Stop()
	var events []transport.Event
	for due := time.Now(); ; {
		select {
		case <-ctx.Done():
			return
		case event := <-d.links.Events():
			events = append(events, event)
		case event := <-d.overlay.Events():
			events = append(events, event)
		case <-timer.C:
		case <-d.nudge:
		}
		// Silence must not be judged while an answer is waiting.
		for _, waiting := range []<-chan transport.Event{d.links.Events(), d.overlay.Events()} {
			for range len(waiting) {
				events = append(events, <-waiting)
			}
		}
		due = d.turn(events, due)
		timer.Reset(time.Until(due))
		events = events[:0]
	}
}

func (d *Daemon) takeTurn() {
	select {
	case d.nudge <- struct{}{}:
	default:
	}
}

// turn feeds the engine, does what it says, and returns when the next turn is due.
func (d *Daemon) turn(events []transport.Event, due time.Time) time.Time {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := time.Now()
	local := d.clock.at(now)
	d.lag.observe(now, now.Sub(due))
	if d.duty != nil && now.After(d.duty.expires) {
		d.abandon(fmt.Errorf("node %q heard nothing from node %q, the coordinator, for %v", d.config.Name, d.duty.coordinator, api.CrashAfter))
	}
	for _, event := range events {
		d.receive(event, local)
	}
	attempt := d.attempt()
	if attempt != nil {
		attempt.span.meter(&d.radio, now)
	}
	actions := d.engine.Advance(local)
	if d.asleep && actions.Radio && !now.Before(due) {
		d.metrics.WakeLateness.Observe(now.Sub(due).Seconds())
	}
	d.asleep = !actions.Radio
	err := d.act(actions)

	if attempt != nil {
		d.noticeEnd(attempt, err)
	}
	if d.duty != nil {
		return d.clock.when(min(actions.Wake, d.clock.at(d.duty.expires)))
	}
	// Beacons bring a turn every few seconds, so tidying needs no timer of its own.
	if now.After(d.tidyAt) {
		d.tidy(now, err)
	}
	return d.clock.when(actions.Wake)
}

func (d *Daemon) receive(event transport.Event, now time.Duration) {
	if event.Port != clock.OverlayPort {
		d.heardAt[event.Port] = event.Arrived
		d.metrics.BytesReceived[event.Port].Add(float64(len(event.Data)))
	}
	if event.Data == nil && event.Port != clock.OverlayPort {
		d.engine.Greet(event.Port, now)
	} else if err := d.engine.Receive(event.Port, event.Data, d.clock.at(event.Arrived), now); err != nil {
		d.logger.Warn("packet dropped", "port", event.Port, "error", err)
	}
}

func (d *Daemon) act(actions clock.Actions) error {
	if actions.Radio || len(actions.Packets) > 0 {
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
	if !actions.Radio {
		d.links.Sleep()
	}
	return nil
}

// tidy keeps the sockets open and the links connected between runs.
func (d *Daemon) tidy(now time.Time, linksErr error) {
	d.tidyAt = now.Add(tidyInterval)
	if linksErr != nil {
		d.logger.Error("cannot reopen the links", "error", linksErr)
	}
	d.wakeOverlay()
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

func (d *Daemon) wakeOverlay() {
	if err := d.overlay.Wake(); err != nil {
		d.logger.Error("cannot reopen the overlay", "error", bindError("overlay.listen", d.config.Overlay.Listen, err))
	}
}
