package coordinator

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
)

const (
	// settleTime is how long a run waits for members to appear and links to connect. Clocks on links that are up
	// are sure to agree in the end, but on a deep and slow network that can take until longSettleTime. So can a rival's giving way.
	settleTime     = 5 * time.Second
	longSettleTime = time.Minute
	settlePause    = 100 * time.Millisecond
)

// callRoll reserves every member and pieces the topology together from what each holds.
func (c *conductor) callRoll(ctx context.Context) error {
	return c.settle(ctx, func() (unsettled, fatal error) {
		names := slices.DeleteFunc(c.coordinator.config.Members(ctx), c.request.LeftOut.HasNode)
		slices.SortFunc(names, graph.CompareNames)
		c.names = names
		if absent := c.findAbsent(); absent != nil {
			return absent, nil
		}
		if rival, err := c.enlist(ctx); rival != nil || err != nil {
			return rival, err
		}
		if missing := c.findMissing(); missing != nil {
			return missing, nil
		}
		if err := c.assemble(); err != nil {
			return nil, err
		}
		return c.findUnsettled(), nil
	})
}

// resettle frees the members' clocks, and waits until they agree again.
func (c *conductor) resettle(ctx context.Context) error {
	return c.settle(ctx, func() (unsettled, fatal error) {
		if rival, err := c.enlist(ctx); rival != nil || err != nil {
			return rival, err
		}
		return c.findUnsettled(), nil
	})
}

// settle looks again and again, until it finds nothing that may yet pass.
func (c *conductor) settle(ctx context.Context, look func() (unsettled, fatal error)) error {
	var troubled time.Time
	for {
		unsettled, fatal := look()
		if troubled.IsZero() {
			troubled = time.Now() // only now, since the first look may have waited out a stall
		}
		patience, pause := settleTime, settlePause
		if errors.Is(unsettled, errClocksApart) || api.RefusedWith(unsettled, http.StatusConflict) {
			patience = longSettleTime
		}
		if c.mesh != nil && c.enlisted {
			patience, pause = patience+2*c.mesh.Crossing(), max(pause, c.mesh.Period/2)
		}
		if unsettled == nil || time.Since(troubled) > patience {
			return cmp.Or(fatal, unsettled)
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// enlist returns the refusal of a member that a rival run has reserved, if that is to give way.
// Of two that race, the one with the lesser id waits and the other fails, so exactly one goes on.
func (c *conductor) enlist(ctx context.Context) (rival, err error) {
	members, errs := c.callEnlist(ctx)
	c.enlisted = true
	for id, err := range errs {
		if refusal, _ := errors.AsType[*api.Error](err); refusal != nil && refusal.Forming > c.id.Run {
			rival, errs[id] = err, nil
		}
	}
	if err := firstError(errs); err != nil {
		return nil, err
	}
	if rival != nil {
		return rival, nil
	}
	c.coordinator.unreleased = ""
	return nil, c.admit(members)
}

// callEnlist leaves out the operator's certificate if the last run has brought it, since that is most of the request.
func (c *conductor) callEnlist(ctx context.Context) (members []api.Member, errs []error) {
	defer c.timed()()
	enlistment := api.Enlistment{Signed: c.signed, Over: c.coordinator.unreleased}
	if bytes.Equal(c.coordinator.operator, c.signed.Certificate) {
		brief := enlistment
		brief.Certificate = nil
		members, errs = api.Enlist.CallAll(ctx, c.carrier, c.names, brief)
		if !slices.ContainsFunc(errs, func(err error) bool { return api.RefusedWith(err, http.StatusPreconditionRequired) }) {
			return members, errs
		}
	}
	c.coordinator.operator = c.signed.Certificate
	return api.Enlist.CallAll(ctx, c.carrier, c.names, enlistment)
}

func (c *conductor) admit(members []api.Member) error {
	for id, member := range members {
		if member.Protocol != api.Protocol {
			return fmt.Errorf("node %q speaks protocol %d and %q speaks %d; run one version of noded everywhere", c.names[id], member.Protocol, c.coordinator.config.Name, api.Protocol)
		}
		if own := c.coordinator.config; member.Nodes != own.Nodes {
			return fmt.Errorf("network.nodes is %d at node %q and %d at node %q; make the configs agree", member.Nodes, c.names[id], own.Nodes, own.Name)
		}
	}
	c.members = members
	return nil
}

func (c *conductor) idOf(name string) (int, bool) {
	return slices.BinarySearchFunc(c.names, name, graph.CompareNames)
}

// wanted is how many members the run should have.
func (c *conductor) wanted() int {
	if c.request.LeftOut == nil {
		return c.coordinator.config.Nodes
	}
	return c.coordinator.config.Nodes - len(c.request.LeftOut.Nodes)
}

// findAbsent keeps a mesh from being woken for a run that cannot begin.
func (c *conductor) findAbsent() error {
	if c.mesh != nil && len(c.names) < c.wanted() {
		return fmt.Errorf("node %q has heard of only %d of the %d nodes, so some are down or the mesh is split; `ctl status` shows which, and --survivors runs on the part that ctl reaches",
			c.coordinator.config.Name, len(c.names), c.wanted())
	}
	return c.findGone()
}

func (c *conductor) findMissing() error {
	for id, member := range c.members {
		for _, link := range member.Links {
			if _, found := c.idOf(link.Peer); !found {
				return fmt.Errorf("node %q, a neighbour of %q, has not joined the overlay; check that its noded runs", link.Peer, c.names[id])
			}
		}
	}
	if len(c.members) != c.wanted() {
		return fmt.Errorf("%d nodes have joined the overlay, but the network has %d; `ctl status` shows any that are down, and network.nodes must be right", len(c.members), c.wanted())
	}
	return nil
}

// assemble builds the graph and checks it against the hash that every config holds.
func (c *conductor) assemble() (err error) {
	config := c.coordinator.config
	var builder graph.Builder
	for id, member := range c.members {
		name := c.names[id]
		if member.Topology != config.Topology {
			return fmt.Errorf("nodes %q and %q have different values of network.topology; give them configs made from one graph", name, config.Name)
		}
		if err := builder.AddNode(name); err != nil {
			return err
		}
		for _, link := range member.Links {
			if err := c.checkFarEnd(name, link); err != nil {
				return err
			}
			if err := builder.AddEdge(name, link.Peer, link.Weight); err != nil {
				return err
			}
		}
	}
	topology := c.request.LeftOut.Hash(config.Topology)
	if c.graph, err = builder.Build(); err == nil && c.graph.Hash() != topology {
		return fmt.Errorf("the links in the nodes' configs make the topology %s, but their network.topology is %s; restore the links or update that key", c.graph.Hash(), topology)
	}
	return err
}

func (c *conductor) checkFarEnd(name string, link api.Link) error {
	peer, _ := c.idOf(link.Peer)
	links := c.members[peer].Links
	back, found := slices.BinarySearchFunc(links, name, func(l api.Link, name string) int { return graph.CompareNames(l.Peer, name) })
	switch {
	case !found:
		return fmt.Errorf("node %q has a link to %q, which has none back; list it in both configs", name, link.Peer)
	case links[back].Weight != link.Weight:
		return fmt.Errorf("the link between %q and %q weighs %v at one end and %v at the other; make the configs agree", name, link.Peer, link.Weight, links[back].Weight)
	}
	return nil
}

// findUnsettled names a link that is down, or whose ends are on different time scales.
func (c *conductor) findUnsettled() error {
	var apart error
	for id, member := range c.members {
		for port, arc := range c.graph.Arcs(id) {
			if problem := member.Links[port].Problem; problem != "" {
				return fmt.Errorf("the link from %q to %q is down: %s", c.graph.Name(id), c.graph.Name(arc.To), problem)
			}
			if c.needsClock() && member.Clock.Origin != c.members[arc.To].Clock.Origin {
				apart = c.clocksApart(id, arc.To)
			}
		}
	}
	return apart
}

// needsClock reports that some phase of the run may be paced.
func (c *conductor) needsClock() bool {
	entry, _ := c.request.Program() // Open has checked it
	if slot := c.request.Slot; slot != nil {
		return *slot > 0
	}
	return entry.Model == algos.Sleeping || entry.Setup != nil && entry.Setup.Model == algos.Sleeping
}

var errClocksApart = errors.New("do not agree on the time yet; try again in a few seconds")

func (c *conductor) clocksApart(a, b int) error {
	return fmt.Errorf("nodes %q and %q %w", c.graph.Name(a), c.graph.Name(b), errClocksApart)
}
