// Package scratch makes test networks that last for one command.
package scratch

import (
	"context"
	"errors"
	"fmt"
	"os"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/testnet"
)

// Network is a test network in a temporary folder. Its daemons end with this process at the latest.
type Network struct {
	*operator.Network
	path string
}

// Start returns once the network is ready.
func Start(ctx context.Context, g *graph.Graph, options testnet.Options) (*Network, error) {
	path, err := os.MkdirTemp("", "torpor-")
	if err != nil {
		return nil, fmt.Errorf("%w: %w", testnet.ErrDaemon, err)
	}
	n := &Network{path: path}
	options.Tethered = true
	if err = testnet.Up(ctx, path, g, options); err == nil {
		n.Network, err = operator.Open(path)
	}
	for id := 0; err == nil && id < g.N(); id++ {
		n.NeverRelay(id)
	}
	if err != nil {
		return nil, errors.Join(err, n.Stop())
	}
	return n, nil
}

// Stop ends the daemons and removes the folder.
func (n *Network) Stop() error {
	defer os.RemoveAll(n.path)
	if n.Network != nil {
		n.Close()
	}
	if _, err := testnet.Down(n.path); !errors.Is(err, netdir.ErrNoNetwork) {
		return err
	}
	return nil
}
