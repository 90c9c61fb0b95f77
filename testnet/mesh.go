package testnet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/api"
)

// patientPeriods allows for a restart: to be noticed, to prove the links, and to repair the routes.
const patientPeriods = 16

func meshPatience(network *netdir.Dir) time.Duration {
	if network.Mesh == nil {
		return 0
	}
	return patientPeriods * network.Mesh.Period
}

// meshNote explains a wait that a cold start does not have.
func (l *launch) meshNote() string {
	if l.network.Mesh == nil || len(l.started) == len(l.network.Nodes) {
		return ""
	}
	return fmt.Sprintf("; routers that sleep take about two periods of %v to take one back", l.network.Mesh.Period)
}

// unreadyRouter says which link of a mesh's node is not in use yet. One that has flapped so often that it must prove itself for long is not waited for.
func unreadyRouter(g *graph.Graph, id int, statuses []api.NodeStatus, up []int) error {
	status := statuses[id]
	for port, arc := range g.Arcs(id) {
		link, far := status.Links[port], statuses[arc.To]
		if link.Cut || !slices.Contains(up, arc.To) {
			continue
		}
		if far.Mesh == nil || arc.Back >= len(far.Links) {
			return fmt.Errorf("node %q, a neighbour of %q, does not answer as a router of this mesh", link.Peer, status.Name)
		}
		back := far.Links[arc.Back]
		if problem := cmp.Or(link.Problem, back.Problem); problem != "" && max(link.Probation, back.Probation) < patientPeriods/4*status.Mesh.Period {
			return fmt.Errorf("the link from %q to %q is down: %s", status.Name, link.Peer, problem)
		}
	}
	return nil
}

// stillness tells when a mesh's routes have settled. No look at all nodes is of one instant, so it takes two alike.
type stillness struct {
	quiet   bool
	changes int64
}

func (s *stillness) observe(statuses []api.NodeStatus, up []int) error {
	before, routers := *s, false
	*s = stillness{quiet: true}
	for _, id := range up {
		if mesh := statuses[id].Mesh; mesh != nil {
			routers, s.quiet, s.changes = true, s.quiet && !mesh.Telling, s.changes+mesh.RouteChanges
		}
	}
	if routers && (!s.quiet || *s != before) {
		return errors.New("the routes are still changing; `ctl status` shows any link that comes and goes")
	}
	return nil
}
