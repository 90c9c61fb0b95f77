package daemon

import (
	"context"
	"math/rand/v2"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/mesh/route"
)

const mostBackoffs = 6

var errNoGateway = api.Refuse(http.StatusConflict, "it is not a gateway of a mesh; name one with --via, or leave that out")

// reportFigures tells a gateway how the node stands: now and then, and soon after a link, its way to the root or a run has changed.
func (d *Daemon) reportFigures(ctx context.Context, caller api.Caller, _ api.None, tell func(api.FigureReport)) (api.FigureReport, error) {
	if !caller.OverLinks {
		return nil, api.Refuse(http.StatusBadRequest, "figures go only over the links of a mesh")
	}
	reporter, every := d.metrics.NewReporter(), d.router.limits().FiguresEvery()
	// The nodes of a mesh all start to report at once, and the relays should not get theirs in one meeting for ever.
	for wait := every/2 + rand.N(every/2); ; wait = every {
		d.mu.Lock()
		news := d.router.news
		d.mu.Unlock()
		tell(reporter.Next())
		select {
		case <-time.After(wait):
		case <-news:
			// More changes tend to follow, and no meeting would take the report much sooner.
			_ = pause(ctx, d.router.period())
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
}

func pause(ctx context.Context, span time.Duration) error {
	select {
	case <-time.After(span):
	case <-ctx.Done():
	}
	return ctx.Err()
}

// collectFigures has a gateway follow each node that it has a route to. It is called with the lock, when a route has changed.
func (d *Daemon) collectFigures(to *route.Destination) {
	if d.board == nil || to.Port() == route.NoPort || d.router.followed[to.ID] {
		return
	}
	d.router.followed[to.ID] = true
	d.control.start(func(ctx context.Context) {
		// A node that answers but never reports, as one of another version, is asked ever less often.
		for failures, reached := 0, true; reached; {
			if failures++; d.followFigures(ctx, to.Name) {
				failures = 0
			}
			if pause(ctx, d.router.period()<<min(failures, mostBackoffs)) != nil {
				return
			}
			d.mu.Lock()
			reached = to.Port() != route.NoPort
			d.router.followed[to.ID] = reached
			d.mu.Unlock()
		}
	})
}

// followFigures returns when the node has restarted or gone, or a report has been lost.
func (d *Daemon) followFigures(ctx context.Context, name string) (heard bool) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	take := d.board.Follow(name)
	route := api.Figures.HeldFor(d.router.limits().FiguresEvery() + d.router.period())
	errs := route.Follow(ctx, d.control.carrier, []string{name}, api.None{}, func(_ int, report api.FigureReport, age time.Duration) {
		if err := take(report, age); err != nil {
			cancel(err)
		} else {
			heard = true
		}
	})
	d.logger.Debug("figures interrupted", "from", name, "error", errs[0])
	return heard
}

// otherNodes lists those that the routes have told of.
func (d *Daemon) otherNodes() (nodes []api.Sighting) {
	d.mu.Lock()
	defer d.mu.Unlock()
	table := d.router.Table()
	for _, node := range table.All() {
		if node != table.Self() {
			nodes = append(nodes, api.Sighting{Name: node.Name, Reached: table.Reaches(node)})
		}
	}
	return nodes
}

func (d *Daemon) overview(context.Context, api.Caller, api.None) ([]api.Sighting, error) {
	if d.board == nil {
		return nil, errNoGateway
	}
	return d.board.Overview(), nil
}
