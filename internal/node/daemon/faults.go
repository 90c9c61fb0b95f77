package daemon

import (
	"context"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/transport"
)

func impairment(w config.Weather) transport.Impairment {
	return transport.Impairment{Loss: w.Loss, Duplicates: w.Duplicates, Delay: time.Duration(w.Delay), Jitter: time.Duration(w.Jitter)}
}

func (d *Daemon) linkImpairments() []transport.Impairment {
	impairments := make([]transport.Impairment, len(d.config.Links))
	for port, link := range d.config.Links {
		faults := d.faults.Link(link.Peer)
		if faults.Cut {
			faults.Loss = 1
		}
		impairments[port] = impairment(d.faults.Weather).And(impairment(faults.Weather))
	}
	return impairments
}

// impairControl needs the lock.
func (d *Daemon) impairControl() {
	d.control.admin.Drop(d.faults.ControlLoss(""))
	d.control.direct.Drop(d.faults.ControlLoss)
}

func (d *Daemon) controlLoss() func(peer string) float64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.faults.ControlLoss
}

func (d *Daemon) reload(context.Context, api.Caller, api.None) (api.None, error) {
	node, err := config.Load(d.config.Path)
	if err != nil {
		return api.None{}, api.Refuse(http.StatusUnprocessableEntity, "%v", err)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.faults = node.Faults
	d.links.Impair(d.linkImpairments())
	d.overlay.Impair(impairment(d.faults.Weather))
	d.impairControl()
	d.logger.Info("faults reloaded")
	return api.None{}, nil
}
