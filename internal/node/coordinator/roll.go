package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
)

const (
	// settleTime is how long a run waits for members to appear and links to connect. Clocks on links that are up
	// are sure to agree in the end, but on a deep and slow network that can take until clockSettleTime.
	settleTime      = 5 * time.Second
	clockSettleTime = time.Minute
	settlePause     = 100 * time.Millisecond
)

// callRoll reserves every member and pieces the topology together from what each holds.
func (c *conductor) callRoll(ctx context.Context) error {
	return c.settle(ctx, func() (unsettled, fatal error) {
		c.clients = c.coordinator.roster(ctx, c.request.LeftOut)
		if err := c.enlist(ctx); err != nil {
			return nil, err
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
		if err := c.enlist(ctx); err != nil {
			return nil, err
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
		patience := settleTime
		if errors.Is(unsettled, errClocksApart) {
			patience = clockSettleTime
		}
		if unsettled == nil || time.Since(troubled) > patience {
			return cmp.Or(fatal, unsettled)
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(settlePause):
		}
	}
}

func (c *conductor) enlist(ctx context.Context) error {
	members, errs := api.Enlist.CallAll(ctx, c.clients, func(int) pki.Signed { return c.signed })
	if err := firstError(errs); err != nil {
		return err
	}
	for id, member := range members {
		if member.Protocol != api.Protocol {
			return fmt.Errorf("node %q speaks protocol %d and %q speaks %d; run one version of noded everywhere", c.clients[id].Name, member.Protocol, c.coordinator.config.Name, api.Protocol)
		}
		if own := c.coordinator.config; member.Nodes != own.Nodes {
			return fmt.Errorf("network.nodes is %d at node %q and %d at node %q; make the configs agree", member.Nodes, c.clients[id].Name, own.Nodes, own.Name)
		}
	}
	c.members = members
	return nil
}

// roster returns a client for every known member that the run does not leave out, in id order.
func (c *Coordinator) roster(ctx context.Context, leftOut *runs.LeftOut) []*api.Client {
	contacts := c.config.Contacts(ctx)
	var clients []*api.Client
	for _, name := range slices.SortedFunc(maps.Keys(contacts), graph.CompareNames) {
		if client := c.clients[name]; client == nil || client.Address != contacts[name] {
			c.clients[name] = api.NewClient(c.config.Credentials, name, contacts[name])
		}
		if !leftOut.HasNode(name) {
			clients = append(clients, c.clients[name])
		}
	}
	return clients
}

func (c *conductor) idOf(name string) (int, bool) {
	return slices.BinarySearchFunc(c.clients, name, func(client *api.Client, name string) int {
		return graph.CompareNames(client.Name, name)
	})
}

func (c *conductor) findMissing() error {
	config := c.coordinator.config
	want := config.Nodes
	if c.request.LeftOut != nil {
		want -= len(c.request.LeftOut.Nodes)
	}
	if config.OnMesh && len(c.members) < want {
		return fmt.Errorf("node %q has heard of only %d of the %d nodes, so some are down or the mesh is split; `ctl status` shows which, and --survivors runs on the largest part", config.Name, len(c.members), want)
	}
	for id, member := range c.members {
		for _, link := range member.Links {
			if _, found := c.idOf(link.Peer); !found {
				return fmt.Errorf("node %q, a neighbour of %q, has not joined the overlay; check that its noded runs", link.Peer, c.clients[id].Name)
			}
		}
	}
	if len(c.members) != want {
		return fmt.Errorf("%d nodes have joined the overlay, but the network has %d; `ctl status` shows any that are down, and network.nodes must be right", len(c.members), want)
	}
	return nil
}

// assemble builds the graph and checks it against the hash that every config holds.
func (c *conductor) assemble() (err error) {
	config := c.coordinator.config
	var builder graph.Builder
	for id, member := range c.members {
		name := c.clients[id].Name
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
	if c.topology = config.Topology; c.request.LeftOut != nil {
		c.topology = c.request.LeftOut.Topology
	}
	if c.graph, err = builder.Build(); err == nil && c.graph.Hash() != c.topology {
		return fmt.Errorf("the links in the nodes' configs make the topology %s, but their network.topology is %s; restore the links or update that key", c.graph.Hash(), c.topology)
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
