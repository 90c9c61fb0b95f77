// Package demo is the second half of `ctl demo`: a mesh that carries packets in its sleep, and repairs itself.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

const (
	// Period is shorter than a real mesh would have, so that nobody need wait.
	Period = 2 * time.Second
	// idlePeriods is for how long the radios are watched at rest.
	idlePeriods = 3
	// patience is in periods.
	patience = 10
)

// Mesh tours a mesh whose gateway is node 0, and says each step as it is done.
func Mesh(ctx context.Context, network *operator.Network, g *graph.Graph, say func(format string, args ...any)) (tour report.MeshDemo, err error) {
	tour.Period = Period.Seconds()
	if err := awaitRest(ctx, network); err != nil {
		return tour, err
	}
	far, err := farthest(ctx, network, g)
	if err != nil {
		return tour, err
	}
	ping := func(title string) (report.Ping, []string, error) {
		outcome, err := network.Ping(ctx, far, 0, 0)
		if err != nil {
			return report.Ping{}, nil, err
		}
		told := report.DescribeEcho(g.Name(0), outcome)
		if say("%-13s %s", title, told); outcome.Path == nil {
			err = fmt.Errorf("the ping from %q was %s", g.Name(far), told)
		}
		return report.NewPing(g.Name(far), g.Name(0), []api.PingOutcome{outcome}), outcome.Path, err
	}

	start, err := meter(ctx, network, nil)
	if err != nil {
		return tour, err
	}
	var path []string
	if tour.Before, path, err = ping("ping"); err != nil {
		return tour, err
	}
	if err := operator.Pause(ctx, time.Until(start.at.Add(idlePeriods*Period))); err != nil {
		return tour, err
	}
	down, err := dispensable(g, path)
	if err != nil {
		return tour, err
	}
	rested, err := meter(ctx, network, down)
	if err != nil {
		return tour, err
	}

	tour.Killed = down.Nodes[0]
	killed := time.Now()
	if err := testnet.Kill(network.Dir.Path, tour.Killed); err != nil {
		return tour, err
	}
	say("%-13s router %s, with no warning to its neighbours", "kill -9", tour.Killed)
	shortest, err := network.AwaitShortest(ctx, g, down, patience)
	if err != nil {
		return tour, err
	}
	tour.Repair = shortest.Sub(killed).Seconds()
	say("%-13s all routes shortest again after %.1f s, checked against a sequential computation", "repair", tour.Repair)
	if tour.After, _, err = ping("ping"); err != nil {
		return tour, err
	}
	repaired, err := meter(ctx, network, down)
	tour.Idle, tour.Repairing = rested.since(start), repaired.since(rested)
	return tour, err
}

// awaitRest waits until the routers have stopped the extra meetings of their start.
func awaitRest(ctx context.Context, network *operator.Network) error {
	for range 2 * patience {
		if err := operator.Pause(ctx, Period/2); err != nil {
			return err
		}
		statuses, errs := network.Status(ctx, api.StatusRequest{})
		if err := errors.Join(errs...); err != nil {
			return err
		}
		if !slices.ContainsFunc(statuses, func(s api.NodeStatus) bool { return s.Mesh.Hasty }) {
			break
		}
	}
	return nil // a host that is too busy for rest shows in the radio time
}

func farthest(ctx context.Context, network *operator.Network, g *graph.Graph) (int, error) {
	table, err := network.Table(ctx, 0, api.RoutesRequest{})
	if err != nil {
		return 0, err
	}
	return g.Find(slices.MaxFunc(table.Routes, func(a, b api.MeshRoute) int { return cmp.Compare(a.Dist, b.Dist) }).To)
}

// dispensable returns a router from the middle of a path on, without which the rest still hold together.
func dispensable(g *graph.Graph, path []string) (*runs.LeftOut, error) {
	middle := len(path) / 2
	for _, name := range slices.Concat(path[middle:len(path)-1], path[1:middle]) {
		down := &runs.LeftOut{Nodes: []string{name}}
		if rest, err := down.Remove(g); err != nil || len(rest.Components()) == 1 {
			return down, err
		}
	}
	return nil, errors.New("every router on the path is the only way")
}

// reading is each node's totals of radio time and of time, by id.
type reading struct {
	at          time.Time
	on, elapsed map[int]float64
}

func meter(ctx context.Context, network *operator.Network, down *runs.LeftOut) (reading, error) {
	r := reading{at: time.Now(), on: map[int]float64{}, elapsed: map[int]float64{}}
	for id, node := range network.Dir.Nodes {
		if down.HasNode(node.Name) {
			continue
		}
		series, err := network.Scrape(ctx, id)
		if err != nil {
			return r, err
		}
		r.on[id], r.elapsed[id] = series[operator.RadioSeries], series[operator.IdleSeries]
	}
	return r, nil
}

func (r reading) since(before reading) report.RadioShares {
	var shares []float64
	for id, on := range r.on {
		shares = append(shares, (on-before.on[id])/(r.elapsed[id]-before.elapsed[id]))
	}
	slices.Sort(shares)
	return report.RadioShares{Seconds: r.at.Sub(before.at).Seconds(), Median: shares[len(shares)/2], Busiest: shares[len(shares)-1]}
}
