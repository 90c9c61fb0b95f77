package daemon

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/mesh"
	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/node/metrics"
)

// maxPingLife is more than 64 of the longest periods.
const maxPingLife = 3 * 24 * time.Hour

var errNoMesh = api.Refuse(http.StatusConflict, "it is not part of a mesh, since its config has no mesh section; make one with --period")

// meshAddress is a unique local address (RFC 4193): 40 bits of the network's authority, and the node's id.
// Neither changes when the certificates are renewed.
func meshAddress(authorityKey []byte, id route.ID) netip.Addr {
	network, address := sha256.Sum256(authorityKey), [16]byte{0xfd}
	copy(address[1:6], network[:])
	binary.BigEndian.PutUint64(address[8:], uint64(id))
	return netip.AddrFrom16(address)
}

// describeMesh needs the lock.
func (d *Daemon) describeMesh(status *api.NodeStatus) {
	r, now := d.router, time.Now()
	s := r.Status(d.clock.at(now))
	status.Members, status.Known = s.Reached, s.Known
	status.Mesh = &api.MeshStatus{
		Period: r.period(), Gateway: d.config.Mesh.Gateway, Mains: d.config.Mesh.Mains, Address: meshAddress(d.credentials.AuthorityKey, r.Table().Self().ID),
		Starting: r.starting, Root: s.Root, Queued: s.QueuedPackets, Hasty: s.Hasty, Telling: s.Telling, RouteChanges: s.RouteChanges,
	}
	status.Mesh.RadioOnShare, status.Mesh.Span = r.radioShare(now)
	if d.asleep && s.NextMeeting == clock.Forever {
		status.Mesh.NextWake = -1
	} else if d.asleep {
		status.Mesh.NextWake = max(d.clock.when(s.NextMeeting).Sub(now), 1)
	}
	for port, link := range s.Links {
		status.Links[port].State, status.Links[port].Probation = string(link.State), link.Probation
	}
}

// linkProblem says why a link cannot be used, or is nil. On a mesh it needs the lock.
func (d *Daemon) linkProblem(port int) error {
	if d.router == nil {
		return d.links.Problem(port)
	}
	switch link := d.router.LinkStatus(port, d.clock.now()); {
	case link.State == meet.Up:
		return nil
	case link.State == meet.Proving:
		return errors.New("it is back, and must prove itself before routes use it")
	case d.faults.Link(d.config.Links[port].Peer).Cut:
		return errors.New("it is cut on purpose")
	case d.links.Problem(port) != nil:
		return fmt.Errorf("searching; %w", d.links.Problem(port))
	default:
		return fmt.Errorf("searching; nothing heard for %v", link.Silence.Round(100*time.Millisecond))
	}
}

func (d *Daemon) meshGauges() metrics.Mesh {
	d.mu.Lock()
	defer d.mu.Unlock()
	share, _ := d.router.radioShare(time.Now())
	return metrics.Mesh{Status: d.router.Status(d.clock.now()), LinkPackets: d.router.packetsSent, Parent: d.router.Parent(), RadioOnShare: share}
}

func (d *Daemon) routingTable(_ context.Context, _ api.Caller, request api.RoutesRequest) (answer api.RoutingTable, err error) {
	if d.router == nil {
		return answer, errNoMesh
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	table := d.router.Table()
	answer.Still = d.router.Status(d.clock.now()).Still
	for _, to := range table.All() {
		if table.Reaches(to) {
			answer.Routes = append(answer.Routes, api.MeshRoute{To: to.Name, Dist: graph.Decimal(to.Metric().Dist), Next: d.router.nextHop(to)})
		}
	}
	if to := table.Find(route.IDOf(request.Explain)); to != nil && to != table.Self() {
		for port, c := range table.Explain(to) {
			answer.Candidates = append(answer.Candidates, api.Candidate{Next: d.config.Links[port].Peer, Dist: graph.Decimal(c.Dist), Hops: c.Hops, Fate: string(c.Fate)})
		}
	}
	return answer, nil
}

func (d *Daemon) ping(ctx context.Context, caller api.Caller, request api.PingRequest) (api.PingOutcome, error) {
	switch {
	case d.router == nil:
		return api.PingOutcome{}, errNoMesh
	case request.Life <= 0 || request.Life > maxPingLife:
		return api.PingOutcome{}, api.Refuse(http.StatusBadRequest, "a ping's timeout is %v; give one of up to %v", request.Life, maxPingLife)
	}
	held := min(api.Heartbeat, request.Life)
	if caller.OverLinks {
		held = request.Life // asking again would cost the mesh as much as the ping
	}
	ctx, cancel := context.WithTimeout(ctx, held)
	defer cancel()
	for {
		over := ctx.Err() != nil
		outcome, ended, err := d.lookAtPing(request)
		if err != nil || outcome.Ended() || over {
			return outcome, err
		}
		select {
		case <-ended:
		case <-ctx.Done():
		}
	}
}

func (d *Daemon) lookAtPing(request api.PingRequest) (outcome api.PingOutcome, ended <-chan struct{}, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	ping, taken := d.router.Ping(request.Number, route.IDOf(request.To), request.Life, d.clock.now())
	if !taken {
		return outcome, nil, api.Refuse(http.StatusTooManyRequests, "it has %d pings under way; wait for them, or give a longer --interval", mesh.MaxPings)
	}
	d.takeTurn()
	nameOf := func(id route.ID) string {
		if node := d.router.Table().Find(id); node != nil {
			return node.Name
		}
		return fmt.Sprintf("#%016x", uint64(id))
	}
	outcome = api.PingOutcome{Took: ping.Took, Outbound: ping.Outbound, Cause: string(ping.Cause)}
	for _, id := range ping.Path {
		outcome.Path = append(outcome.Path, nameOf(id))
	}
	if ping.DroppedAt != 0 {
		outcome.DroppedAt = nameOf(ping.DroppedAt)
	}
	return outcome, d.router.pingEnded, nil
}
