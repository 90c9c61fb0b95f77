package daemon

import (
	"time"

	"example.com/torpor/internal/node/metrics"
)

func (d *Daemon) gauges() metrics.Gauges {
	return metrics.Gauges{
		Usage:        d.usage,
		ClockError:   func() time.Duration { return d.reading().Bound },
		ClockOffset:  d.clockOffset,
		Members:      d.membersAlive,
		Mesh:         d.meshGauges,
		LinksUp:      d.linksUp,
		LinkUp:       d.linkUp,
		Ready:        func() bool { return d.obstacles() == nil },
		ControlBytes: d.controlBytes,
		Expires:      d.credentials.Expires,
	}
}

func (d *Daemon) membersAlive() int {
	if d.router != nil {
		return d.meshGauges().Reached
	}
	return d.overlay.Alive()
}

func (d *Daemon) usage() metrics.Usage {
	now := time.Now()
	sent, received := d.radio.Bytes()
	return metrics.Usage{Elapsed: now.Sub(d.clock.boot), RadioOn: d.radio.OnTime(now), Sent: sent, Received: received}
}

func (d *Daemon) clockOffset() time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	local := d.clock.now()
	return d.engine.Read(local).Network - local
}

// meterMain tells the metrics what the main phase took, once it is accepted.
func (d *Daemon) meterMain(a *attempt, elapsed, radioOn time.Duration) {
	sent, received := d.radio.Bytes()
	d.metrics.MainAccepted(a.machine.Cost(), metrics.Usage{
		Elapsed: elapsed, RadioOn: radioOn, Sent: sent - a.span.sentBefore, Received: received - a.span.receivedBefore,
	})
}
