package daemon

import (
	"context"
	"math/rand/v2"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
)

// reportFigures tells a gateway how the node stands: now and then, and soon after a link, its way to the root, its queue or a run has changed.
func (d *Daemon) reportFigures(ctx context.Context, caller api.Caller, _ api.None, tell func(api.FigureReport)) (api.FigureReport, error) {
	if !caller.OverLinks {
		return nil, api.Refuse(http.StatusBadRequest, "figures go only over the links of a mesh")
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	d.mu.Lock()
	if earlier := d.router.reporting[caller.Name]; earlier != nil {
		earlier()
	}
	d.router.reporting[caller.Name] = cancel
	d.mu.Unlock()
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
