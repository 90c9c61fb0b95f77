package testnet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"syscall"
	"time"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/config"
)

// Kill ends the named nodes' daemons as a crash would, with no chance to say goodbye.
func Kill(dir string, names ...string) error {
	network, ids, err := openNodes(dir, names)
	if err == nil {
		_, err = stop(network, ids, syscall.SIGKILL)
	}
	return err
}

// Restart starts the named nodes, after killing those that run, and waits until they have rejoined the nodes that are up.
func Restart(ctx context.Context, dir string, options Options, names ...string) error {
	network, ids, err := openNodes(dir, names)
	if err != nil {
		return err
	}
	if _, err := stop(network, ids, syscall.SIGKILL); err != nil {
		return err
	}
	_, err = launchNodes(ctx, network, ids, options)
	return err
}

// Freeze stops the named nodes' processes, as an overloaded host might, until [Thaw].
func Freeze(dir string, names ...string) error {
	network, ids, err := openNodes(dir, names)
	if err != nil {
		return err
	}
	return signalAll(network, ids, syscall.SIGSTOP)
}

// Thaw lets frozen nodes go on.
func Thaw(ctx context.Context, dir string, names ...string) error {
	network, ids, err := openNodes(dir, names)
	if err == nil {
		err = signalAll(network, ids, syscall.SIGCONT)
	}
	if err != nil {
		return err
	}
	return reload(ctx, network, ids) // their faults may have changed meanwhile
}

// Change is a change to the faults of some nodes or of one link. What is nil stays as it is.
type Change struct {
	// Loss and Duplicates are shares of the outgoing packets.
	Loss, Duplicates *float64
	Delay, Jitter    *time.Duration
	// Control says whether the loss, or the cut, hits the admin API's packets too. On a mesh, control goes over the links anyway.
	Control *bool
	// Cut applies to a link only.
	Cut *bool
	// The clock's faults apply to nodes only. A monotonic clock cannot jump, so they take effect at the node's next start.
	ClockOffset   *time.Duration
	ClockDriftPPM *float64
}

func assign[T any](target, value *T) {
	if value != nil {
		*target = *value
	}
}

func (c Change) applyTo(weather *config.Weather) {
	assign(&weather.Loss, c.Loss)
	assign(&weather.Control, c.Control)
	assign(&weather.Duplicates, c.Duplicates)
	assign((*time.Duration)(&weather.Delay), c.Delay)
	assign((*time.Duration)(&weather.Jitter), c.Jitter)
}

// ChangeNodes changes what all the UDP packets of the named nodes suffer, or their clocks. It lasts over restarts.
func ChangeNodes(ctx context.Context, dir string, change Change, names ...string) error {
	if change.Cut != nil {
		return errors.New("only a link can be cut")
	}
	network, ids, err := openNodes(dir, names)
	if err != nil {
		return err
	}
	return editFaults(ctx, network, ids, func(node *config.Node) error {
		change.applyTo(&node.Faults.Weather)
		node.Faults.Control = node.Faults.Control && node.Faults.Loss > 0
		assign((*time.Duration)(&node.Faults.ClockOffset), change.ClockOffset)
		assign(&node.Faults.ClockDriftPPM, change.ClockDriftPPM)
		return nil
	})
}

// ChangeLink changes what the packets between two neighbours suffer, in both directions. It lasts over restarts.
func ChangeLink(ctx context.Context, dir string, change Change, a, b string) error {
	if change.ClockOffset != nil || change.ClockDriftPPM != nil {
		return errors.New("a link has no clock; name nodes instead")
	}
	network, ids, err := openNodes(dir, []string{a, b})
	if err != nil {
		return err
	}
	first, last := network.Nodes[ids[0]].Name, network.Nodes[ids[len(ids)-1]].Name
	return editFaults(ctx, network, ids, func(node *config.Node) error {
		link := node.Faults.Link(map[string]string{first: last, last: first}[node.Name])
		if !slices.ContainsFunc(node.Links, func(l config.Link) bool { return l.Peer == link.Peer }) {
			return fmt.Errorf("the network has no link between %q and %q", a, b)
		}
		change.applyTo(&link.Weather)
		assign(&link.Cut, change.Cut)
		link.Control = link.Control && (link.Cut || link.Loss > 0)
		node.Faults.SetLink(link)
		return nil
	})
}

// editFaults writes nothing unless the edit suits all the nodes.
func editFaults(ctx context.Context, network *netdir.Dir, ids []int, edit func(*config.Node) error) error {
	var edited []*config.Node
	for _, id := range ids {
		node, err := config.Load(network.Config(id))
		if err != nil {
			return err
		}
		if err := edit(node); err != nil {
			return err
		}
		if err := node.Faults.Validate(node.Links); err != nil {
			return fmt.Errorf("node %q: %w", node.Name, err)
		}
		edited = append(edited, node)
	}
	for _, node := range edited {
		if err := config.WriteFaults(node.Path, node.Faults); err != nil {
			return err
		}
	}
	return reload(ctx, network, ids)
}

// reload skips nodes that are down or frozen. They read their faults when they start or thaw.
func reload(ctx context.Context, network *netdir.Dir, ids []int) error {
	live, err := operator.Open(network.Path)
	if err != nil {
		return err
	}
	defer live.Close()
	live.NeverRelay(allNodes(network)...)
	if err := live.Reload(ctx, slices.DeleteFunc(slices.Clone(ids), func(id int) bool { return !isAwake(network, id) })); err != nil {
		return fmt.Errorf("%w: %w", ErrDaemon, err)
	}
	return nil
}

func openNodes(dir string, names []string) (*netdir.Dir, []int, error) {
	network, err := netdir.Open(dir)
	if err != nil {
		return nil, nil, err
	}
	ids := make([]int, len(names))
	for i, name := range names {
		if ids[i], err = network.ID(name); err != nil {
			return nil, nil, err
		}
	}
	slices.Sort(ids)
	return network, slices.Compact(ids), nil
}

func signalAll(network *netdir.Dir, ids []int, signal syscall.Signal) error {
	for _, id := range ids {
		if runningPID(network, id) == 0 {
			return fmt.Errorf("node %q is not running; start it with `ctl testnet restart`", network.Nodes[id].Name)
		}
	}
	for _, id := range ids {
		if pid := runningPID(network, id); pid > 0 {
			if err := syscall.Kill(pid, signal); err != nil {
				return fmt.Errorf("node %q: %w", network.Nodes[id].Name, err)
			}
		}
	}
	return nil
}
