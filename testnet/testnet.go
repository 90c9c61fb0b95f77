// Package testnet runs a network on this machine: one real daemon process per node,
// on loopback, without root. Several such networks can run side by side.
package testnet

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"syscall"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/config"
)

// MaxNodes bounds a test network. Each node is a process of about 20 MB.
const MaxNodes = 2000

// ErrDaemon marks the errors that come from the daemons, rather than from a function's arguments.
var ErrDaemon = errors.New("a daemon did not come up or answer")

// Options says how to start the daemons. Only Command is required.
type Options struct {
	// Command is the daemon's executable and any first arguments. [FindDaemon] gives one.
	Command []string
	// Tethered daemons stop when this process ends, however it ends. Others outlive it.
	Tethered bool
	// Progress, if set, hears what Up is waiting for.
	Progress func(string)
	// Mesh, if set, makes a new network a mesh. For an existing one, its fields that are set must match.
	Mesh *Mesh

	// The faults are written into the configs of a new network. Each node drops the share Loss
	// of its UDP packets. Its clock is offset by up to ClockOffset, and drifts by ClockDriftPPM, up or down.
	Loss          float64
	ClockOffset   time.Duration
	ClockDriftPPM float64
	// Conditions, from the graph's file, give single links a delay or a loss.
	Conditions []read.Conditions
}

// Mesh makes a network one of routers that sleep between their meetings. See docs/mesh.md.
type Mesh struct {
	// Period is from 100 ms to 1 h.
	Period time.Duration
	// Gateways face the operator, and are by default the first node. Mains nodes never sleep. Both list names or labels.
	Gateways, Mains []string
}

// Up makes a network of g in dir, unless one is there, starts whichever nodes are down, and
// returns once all links are up, all members see one another and the clocks agree; on a mesh, once
// the routes have settled. For an existing network g may be nil. If Up fails, it stops the nodes that it started.
func Up(ctx context.Context, dir string, g *graph.Graph, options Options) error {
	network, err := netdir.Open(dir)
	if errors.Is(err, netdir.ErrNoNetwork) && g != nil {
		var faults []config.Faults
		if faults, err = options.faults(g); err != nil {
			return err
		}
		var ports *portClaim
		if ports, err = claimPorts(g.N()); err != nil {
			return err
		}
		defer ports.release()
		plans := make([]netdir.Plan, g.N())
		for id := range plans {
			plans[id] = netdir.Plan{Addresses: ports.addresses[id], Faults: faults[id]}
		}
		network, err = netdir.Create(dir, g, plans, (*netdir.Mesh)(options.Mesh))
	}
	if err != nil {
		return err
	}
	if g != nil && g.Hash() != network.Topology {
		return fmt.Errorf("%s holds a network of another graph; name a new folder, or leave out the graph to start that one", dir)
	}
	if err := network.CheckMesh((*netdir.Mesh)(options.Mesh)); err != nil {
		return err
	}
	started, err := launchNodes(ctx, network, allNodes(network), options)
	if err != nil {
		_, stopErr := stop(network, started, syscall.SIGTERM, syscall.SIGKILL)
		return errors.Join(err, stopErr)
	}
	return nil
}

func (o Options) faults(g *graph.Graph) ([]config.Faults, error) {
	faults, err := linkFaults(g, o.Conditions)
	random := rand.New(rand.NewPCG(1, 1))
	for id := range faults {
		faults[id].Loss = o.Loss
		faults[id].ClockOffset = config.Span((2*random.Float64() - 1) * float64(o.ClockOffset))
		faults[id].ClockDriftPPM = float64(1-id%2*2) * o.ClockDriftPPM
	}
	return faults, err
}

func allNodes(network *netdir.Dir) []int {
	ids := make([]int, len(network.Nodes))
	for id := range ids {
		ids[id] = id
	}
	return ids
}

// Down stops the network's daemons and returns how many were running. Its files stay.
func Down(dir string) (stopped int, err error) {
	network, err := netdir.Open(dir)
	if err != nil {
		return 0, err
	}
	return stop(network, allNodes(network), syscall.SIGTERM, syscall.SIGKILL)
}

// PIDs returns the process id of each node that runs, by name.
func PIDs(dir string) (map[string]int, error) {
	network, err := netdir.Open(dir)
	if err != nil {
		return nil, err
	}
	pids := map[string]int{}
	for id, node := range network.Nodes {
		if pid := runningPID(network, id); pid > 0 {
			pids[node.Name] = pid
		}
	}
	return pids, nil
}
