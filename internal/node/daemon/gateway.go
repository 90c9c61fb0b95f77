package daemon

import (
	"context"
	"errors"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/node/metrics"
)

const (
	// A node that is asked for its figures and sends none, as one of another version, is asked half as often each time, so many times.
	mostBackoffs = 6
	// gatherTime lets the routes of a mesh that is starting come in, so that one call goes to many nodes.
	gatherTime = 500 * time.Millisecond
)

var errNoGateway = api.Refuse(http.StatusConflict, "it is not a gateway of a mesh; name one with --via, or leave that out")

// subscription is a gateway's standing call for one node's figures. It needs the daemon's lock.
type subscription struct {
	boot uint32
	// The node is asked anew at renewAt, unless it reports first. unanswered counts the calls that have brought no report.
	renewAt    time.Time
	unanswered int
}

// collectFigures keeps every node that a gateway has a route to reporting to it.
func (d *Daemon) collectFigures(ctx context.Context) {
	subscriptions := map[string]*subscription{}
	for {
		select {
		case <-ctx.Done():
			return
		case <-d.router.rerouted:
		case <-time.After(d.router.limits().FiguresEvery()):
		}
		if pause(ctx, gatherTime) != nil {
			return
		}
		if names, renewed := d.renew(subscriptions); names != nil {
			d.control.start(func(ctx context.Context) { d.followFigures(ctx, names, renewed) })
		}
	}
}

// renew replaces the subscriptions of the nodes that are new, have restarted or come back, or have fallen silent.
func (d *Daemon) renew(subscriptions map[string]*subscription) (names []string, renewed []*subscription) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, node := range d.router.Table().All() {
		old := subscriptions[node.Name]
		if d.router.Presence(node.ID).Gone(d.clock.now()) {
			delete(subscriptions, node.Name)
		}
		if node.Port() == route.NoPort || old != nil && old.boot == node.Boot && time.Now().Before(old.renewAt) {
			continue
		}
		s := &subscription{boot: node.Boot}
		if old != nil && old.boot == node.Boot {
			s.unanswered = min(old.unanswered+1, mostBackoffs)
		}
		s.renewAt = time.Now().Add(d.figuresOverdue() << s.unanswered)
		subscriptions[node.Name], names, renewed = s, append(names, node.Name), append(renewed, s)
	}
	return names, renewed
}

func (d *Daemon) figuresOverdue() time.Duration {
	return 2*d.router.limits().FiguresEvery() + d.router.limits().Crossing()
}

// followFigures returns when all its nodes have restarted, gone, or been asked anew.
func (d *Daemon) followFigures(ctx context.Context, names []string, subscriptions []*subscription) {
	var takers []func([]byte, time.Duration) error
	for _, name := range names {
		takers = append(takers, d.board.Follow(name))
	}
	api.Figures.HeldFor(d.figuresOverdue()).Follow(ctx, d.control.carrier, names, api.None{}, func(index int, report api.FigureReport, age time.Duration) {
		err := takers[index](report, age)
		d.mu.Lock()
		defer d.mu.Unlock()
		if s := subscriptions[index]; err == nil {
			s.renewAt, s.unanswered = time.Now().Add(d.figuresOverdue()), 0
		} else if s.unanswered == 0 && errors.Is(err, metrics.ErrGap) {
			s.renewAt = time.Time{}
			wake(d.router.rerouted)
		}
	})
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
