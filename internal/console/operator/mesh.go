package operator

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

// pingPeriods is a ping's default timeout: enough to wait for a repair, and to hear why if there is none.
const pingPeriods = 20

// Tables is the routes that a mesh's nodes hold. Both lists are indexed by id, and a node with an error has not answered.
type Tables struct {
	Tables []api.RoutingTable
	Errs   []error
}

// Tables asks every node.
func (n *Network) Tables(ctx context.Context) Tables {
	var t Tables
	t.Tables, t.Errs = api.Routes.Within(n.patience()).CallAll(ctx, n.carrier, n.names, api.RoutesRequest{})
	return t
}

// Table asks one node.
func (n *Network) Table(ctx context.Context, id int, request api.RoutesRequest) (api.RoutingTable, error) {
	return api.Routes.Within(n.patience()).Call(ctx, n.carrier, n.names[id], request)
}

// Overview returns what the first gateway that answers knows of every node, by id, and that gateway. It costs the mesh nothing.
func (n *Network) Overview(ctx context.Context) (nodes []api.Sighting, gateway string, err error) {
	asked := n.gateways()
	if n.via != "" {
		asked = []string{n.via}
	}
	for _, gateway := range asked {
		sightings, failure := api.Overview.Within(n.patience()).Call(ctx, n.direct, gateway, api.None{})
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		for _, name := range n.names {
			nodes = append(nodes, api.Sighting{Name: name, Age: -1})
		}
		for _, sighting := range sightings {
			if id, known := slices.BinarySearchFunc(n.names, sighting.Name, graph.CompareNames); known {
				nodes[id] = sighting
			}
		}
		return nodes, gateway, nil
	}
	return nil, "", err
}

// Check compares the tables with the shortest paths on what remains of the network's graph.
func (t Tables) Check(whole *graph.Graph, leftOut *runs.LeftOut) error {
	g, err := leftOut.Remove(whole)
	if err != nil {
		return err
	}
	outputs := make([]algos.Output, g.N())
	for id := range outputs {
		asked, _ := whole.ID(g.Name(id))
		if t.Errs[asked] != nil {
			return t.Errs[asked]
		}
		if outputs[id], err = asOutput(g, id, t.Tables[asked]); err != nil {
			return fmt.Errorf("node %q: %w", g.Name(id), err)
		}
	}
	return check.AllRoutes(g, algos.Task{}, outputs)
}

// asOutput writes a table as apsp would have.
func asOutput(g *graph.Graph, id int, table api.RoutingTable) (algos.Output, error) {
	routes := map[int]algos.Value{}
	for _, route := range table.Routes {
		to, alive := g.ID(route.To)
		port := slices.IndexFunc(g.Arcs(id), func(arc graph.Arc) bool { return g.Name(arc.To) == route.Next })
		dist, next := g.Scale().Floor(route.Dist), algos.Neighbour(port)
		switch {
		case !alive || port < 0 && route.Next != "":
			return nil, fmt.Errorf("its route to %q uses a node or a link that is down", route.To)
		case g.Scale().Decimal(dist) != route.Dist:
			return nil, fmt.Errorf("its route to %q has the length %v, which no path has", route.To, route.Dist)
		case port < 0:
			next = algos.Value{}
		}
		routes[to] = algos.Record(algos.Field{Name: "dist", Value: algos.Distance(dist)}, algos.Field{Name: "next", Value: next})
	}
	return algos.Output{{Name: "routes", Value: algos.ByNode(routes)}}, nil
}

// AwaitShortest looks once a period until all routes are shortest, and returns when the last of them changed.
// The nodes say that themselves, so looking seldom costs no precision.
func (n *Network) AwaitShortest(ctx context.Context, g *graph.Graph, leftOut *runs.LeftOut, periods int) (changed time.Time, err error) {
	period := n.Dir.Mesh.Period
	for deadline := time.Now().Add(time.Duration(periods) * period); ; {
		t := n.Tables(ctx)
		answered := time.Now()
		if err = t.Check(g, leftOut); err == nil {
			for id, table := range t.Tables {
				if at := answered.Add(-table.Still); t.Errs[id] == nil && at.After(changed) {
					changed = at
				}
			}
			return changed, nil
		}
		if answered.After(deadline) {
			return changed, fmt.Errorf("the routes are not shortest after %d periods: %w", periods, err)
		}
		if err := Pause(ctx, period); err != nil {
			return changed, err
		}
	}
}

// Ping sends one echo and waits for its end. A timeout of 0 is the default, which follows the period.
func (n *Network) Ping(ctx context.Context, from, to int, timeout time.Duration) (outcome api.PingOutcome, err error) {
	request := api.PingRequest{Number: rand.Uint64(), To: n.Dir.Nodes[to].Name, Life: timeout}
	if timeout == 0 {
		request.Life = max(pingPeriods*n.Dir.Mesh.Period, 10*time.Second)
	}
	for err == nil && !outcome.Ended() {
		outcome, err = api.Ping.Call(ctx, n.carrier, n.names[from], request)
	}
	return outcome, err
}

// Pings says what to send.
type Pings struct {
	From, To, Count   int
	Interval, Timeout time.Duration
}

// PingMany sends echoes an interval apart, without waiting for their replies, and tells ended of each, one at a time.
// If ctx ends, the outcomes of those still under way are empty. An error ends the sending too, and leaves only those that had ended.
func (n *Network) PingMany(ctx context.Context, p Pings, ended func(sequence int, outcome api.PingOutcome)) ([]api.PingOutcome, error) {
	sending, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	outcomes, sent := make([]api.PingOutcome, p.Count), 0
	var pings sync.WaitGroup
	var telling sync.Mutex
	for next := time.Now(); sent < p.Count && Pause(sending, time.Until(next)) == nil; next = next.Add(p.Interval) {
		i := sent
		sent++
		pings.Go(func() {
			outcome, err := n.Ping(sending, p.From, p.To, p.Timeout)
			if err != nil {
				stop(err)
				return
			}
			telling.Lock()
			defer telling.Unlock()
			outcomes[i] = outcome
			ended(i+1, outcome)
		})
	}
	if pings.Wait(); ctx.Err() != nil {
		return outcomes[:sent], nil
	}
	return slices.DeleteFunc(outcomes[:sent], func(o api.PingOutcome) bool { return !o.Ended() }), context.Cause(sending)
}
