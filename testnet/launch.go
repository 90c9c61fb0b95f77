package testnet

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/api"
)

const (
	// Up gives up when no further node has become ready for this long.
	patience        = 20 * time.Second
	patiencePerNode = 100 * time.Millisecond
	readyPause      = 50 * time.Millisecond
)

// launch is one call of Up or Restart.
type launch struct {
	network *netdir.Dir
	// ids lists the nodes that must become ready.
	ids     []int
	options Options
	// started holds the process id of each node that this call has started.
	started map[int]int
	// exits gets an error for each started daemon that ends.
	exits chan error
}

// launchNodes starts those of some nodes that are down, and waits until they are ready. It returns those that it started.
func launchNodes(ctx context.Context, network *netdir.Dir, ids []int, options Options) (started []int, err error) {
	if len(options.Command) == 0 {
		return nil, errors.New("testnet: Options.Command is empty")
	}
	if network.IsDeployed() {
		return nil, fmt.Errorf("%s is not a test network; `ctl init --net DIR` says how to start it", network.Path)
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	l := &launch{network: network, ids: ids, options: options, started: map[int]int{}, exits: make(chan error, len(ids))}
	err = l.startAll(ctx)
	if err == nil {
		err = l.awaitReady(ctx)
	}
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrDaemon, err)
	}
	return slices.Collect(maps.Keys(l.started)), err
}

// startAll goes in id order, so the overlay's seeds and the clock's root are there for those who follow.
func (l *launch) startAll(ctx context.Context) error {
	for i, id := range l.ids {
		node := l.network.Nodes[id]
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		l.options.Progress(fmt.Sprintf("starting daemons: %d of %d", i+1, len(l.ids)))
		cmd, err := spawn(l.network, id, l.options)
		if err != nil {
			return fmt.Errorf("node %q: %w", node.Name, err)
		}
		if cmd == nil {
			continue
		}
		l.started[id] = cmd.Process.Pid
		go func() {
			_ = cmd.Wait()
			l.exits <- fmt.Errorf("node %q ended (%v): %s", node.Name, cmd.ProcessState, strings.TrimPrefix(lastWords(l.network, id), "noded: "))
		}()
	}
	return nil
}

func (l *launch) awaitReady(ctx context.Context) error {
	g, err := l.network.Graph()
	if err != nil {
		return err
	}
	live, err := operator.Open(l.network.Path)
	if err != nil {
		return err
	}
	defer live.Close()
	live.NeverRelay(allNodes(l.network)...)
	// The nodes that others have killed or frozen are not waited for.
	up := slices.DeleteFunc(allNodes(l.network), func(id int) bool { return !slices.Contains(l.ids, id) && !isAwake(l.network, id) })
	best, improved := 0, time.Now()
	var routes stillness
	for {
		asked := time.Now()
		statuses, errs := live.Status(ctx, api.StatusRequest{}, up...)
		ready := 0
		var obstacle error
		for _, id := range l.ids {
			if errs[id] == nil {
				if err := l.checkIdentity(g, id, statuses[id]); err != nil {
					return err
				}
				errs[id] = unready(g, id, statuses, up)
			}
			if errs[id] == nil {
				ready++
			} else if obstacle == nil {
				obstacle = errs[id]
			}
		}
		if obstacle == nil {
			obstacle = routes.observe(statuses, up)
		}
		if obstacle == nil {
			return nil
		}
		if ready > best {
			best, improved = ready, time.Now()
		}
		if time.Since(improved) > patience+time.Duration(g.N())*patiencePerNode+meshPatience(l.network) {
			return obstacle
		}
		l.options.Progress(fmt.Sprintf("connecting: %d of %d nodes ready%s", ready, len(l.ids), l.meshNote()))
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case err := <-l.exits:
			return err
		case <-time.After(max(readyPause, min(time.Since(asked), time.Second))): // asking must not crowd out connecting
		}
	}
}

// checkIdentity finds what no amount of waiting would cure.
func (l *launch) checkIdentity(g *graph.Graph, id int, status api.NodeStatus) error {
	if pid, started := l.started[id]; started && pid != status.PID {
		return fmt.Errorf("node %q runs already, as process %d, started by hand or from a copy of this folder; stop that first", status.Name, status.PID)
	}
	if !slices.EqualFunc(status.Links, g.Arcs(id), func(link api.Link, arc graph.Arc) bool { return link.Peer == g.Name(arc.To) }) {
		return fmt.Errorf("the links in %s are not those of the network's graph; restore them, or start a new network", l.network.Config(id))
	}
	return nil
}

// unready says what a node that has answered still lacks, in a network where some nodes are up.
func unready(g *graph.Graph, id int, statuses []api.NodeStatus, up []int) error {
	status := statuses[id]
	if status.Run != "" {
		return nil // it could not have joined a run otherwise
	}
	if status.Mesh != nil {
		return unreadyRouter(g, id, statuses, up)
	}
	// Nodes in a run on survivors cannot be reached until it ends.
	idle := slices.DeleteFunc(slices.Clone(up), func(other int) bool { return statuses[other].OnSurvivors })
	for port, arc := range g.Arcs(id) {
		switch link := status.Links[port]; {
		case link.Cut || !slices.Contains(idle, arc.To):
		case link.Problem != "":
			return fmt.Errorf("the link from %q to %q is down: %s", status.Name, link.Peer, link.Problem)
		case statuses[arc.To].Clock.Origin != status.Clock.Origin:
			return fmt.Errorf("nodes %q and %q do not agree on the time", status.Name, g.Name(arc.To))
		}
	}
	// Among hundreds of daemons on a few cores, gossip always has a few late ones for dead.
	if status.Known < len(idle) || status.Members < len(idle)-len(idle)/50 {
		return fmt.Errorf("node %q sees %d of %d overlay members", status.Name, status.Members, len(idle))
	}
	return nil
}
