package mesh

import (
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/route"
)

// checkLoops follows every route that has just changed. Any new loop must hold one of those.
func (w *world) checkLoops() {
	for _, start := range w.touched {
		id := start.node
		for hops := 0; id >= 0; hops++ {
			if hops > len(w.nodes) {
				w.t.Fatalf("at %v the route from node %d to %s loops", w.now, start.node, w.nodes[start.node].router.table.Find(start.to).Name)
			}
			id = w.nextHop(id, start.to)
		}
	}
	w.touched = w.touched[:0]
}

// nextHop returns the node that a packet would reach next, or -1. A route to a neighbour's
// earlier life leads nowhere, since the new one does not have that connection's keys.
func (w *world) nextHop(id int, to route.ID) int {
	r := w.nodes[id].router
	d := r.table.Find(to)
	if d == nil || d.Port() == route.NoPort {
		return -1
	}
	arc := w.graph.Arcs(id)[d.Port()]
	if far := w.nodes[arc.To].router; far == nil || far.ports[arc.Back].Connection() != r.ports[d.Port()].Connection() {
		return -1
	}
	return arc.To
}

// checkAppointments wants that when a link is given up, its ends were still keeping a common appointment, whatever was lost.
func (w *world) checkAppointments(n *node) {
	const recovery = 20 // periods
	for port, p := range n.router.ports {
		way := &n.ways[port]
		before := way.state
		if before == meet.Up {
			way.upAt = w.now
		}
		if way.state = p.state; before == meet.Searching || p.state != meet.Searching {
			continue
		}
		arc := w.graph.Arcs(n.id)[port]
		far := w.nodes[arc.To]
		// A link recovers from an upset only while it works. One that has not been up since has never measured its new delay.
		if far.router == nil || far.router.ports[arc.Back].Connection() != p.Connection() || p.Kept < 2 ||
			way.upAt-max(n.upsetAt, far.upsetAt, n.stalledUntil, far.stalledUntil) < recovery*p.Period() {
			continue
		}
		if w.now-max(way.onTimeAt, far.ways[arc.Back].onTimeAt) > p.Period()*5/4 {
			w.t.Fatalf("at %v nodes %d and %d have no appointment in common", w.now, n.id, far.id)
		}
	}
}

func (w *world) works(id, port int) bool {
	arc := w.graph.Arcs(id)[port]
	near, far := w.nodes[id], w.nodes[arc.To]
	return near.router != nil && far.router != nil && !near.ways[port].cut && !far.ways[arc.Back].cut
}

// dijkstra returns each node's metric to one, over the links that work. Its Hops are -1 where there is no path.
func (w *world) dijkstra(to int) []route.Metric {
	metrics := slices.Repeat([]route.Metric{{Hops: -1}}, len(w.nodes))
	metrics[to] = route.Metric{}
	for frontier := []int{to}; len(frontier) > 0; {
		id := slices.MinFunc(frontier, func(a, b int) int { return metrics[a].Compare(metrics[b]) })
		frontier = slices.DeleteFunc(frontier, func(other int) bool { return other == id })
		for port, arc := range w.graph.Arcs(id) {
			through, old := route.Metric{Dist: metrics[id].Dist + arc.Weight, Hops: metrics[id].Hops + 1}, metrics[arc.To]
			if w.works(id, port) && (old.Hops < 0 || through.Compare(old) < 0) {
				metrics[arc.To], frontier = through, append(frontier, arc.To)
			}
		}
	}
	return metrics
}

// oracle returns a check of all tables against the network as it is now. Of equal next hops it wants the first.
func (w *world) oracle() func() error {
	var all [][]route.Metric
	var ids []route.ID
	for to := range w.nodes {
		all, ids = append(all, w.dijkstra(to)), append(ids, route.IDOf(w.graph.Name(to)))
	}
	return func() error {
		for id, n := range w.nodes {
			for to := 0; to < len(all) && n.router != nil; to++ {
				metrics, want, got := all[to], route.NoPort, route.NoPort
				for port, arc := range slices.Backward(w.graph.Arcs(id)) {
					if beyond := metrics[arc.To]; w.works(id, port) && beyond.Hops >= 0 && metrics[id] == (route.Metric{Dist: beyond.Dist + arc.Weight, Hops: beyond.Hops + 1}) {
						want = port
					}
				}
				d := n.router.table.Find(ids[to])
				if d != nil {
					got = d.Port()
				}
				if got != want || want != route.NoPort && d.Metric() != metrics[id] {
					return fmt.Errorf("node %d routes to node %d by port %d, and should by port %d with %v; its links: %+v", id, to, got, want, metrics[id], n.router.Status(n.local(w.now)).Links)
				}
			}
		}
		return nil
	}
}

// awaitShortest returns after how many periods all routes were shortest.
func (w *world) awaitShortest(mostPeriods float64) float64 {
	w.t.Helper()
	check, began := w.oracle(), w.now
	for {
		periods := float64(w.now-began) / float64(w.period())
		err := check()
		if err == nil {
			return periods
		}
		if periods > mostPeriods {
			w.t.Fatalf("after %.0f periods, at %v: %v", periods, w.now, err)
		}
		w.run(max(w.period()/20, (w.now-began)/100, time.Millisecond))
	}
}
