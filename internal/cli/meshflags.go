package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/config"
)

// meshFlags make a new network a mesh.
type meshFlags struct {
	cmd             *cobra.Command
	period          time.Duration
	gateways, mains []string
}

func (f *meshFlags) register(cmd *cobra.Command) {
	f.cmd = cmd
	flags := cmd.Flags()
	flags.DurationVar(&f.period, "period", 0, "make it a mesh, whose routers sleep and meet this often: from 100ms to 1h")
	flags.StringArrayVar(&f.gateways, "gateway", nil, "the `LIST` of a mesh's nodes that face the operator (default: the first node)")
	flags.StringArrayVar(&f.mains, "mains", nil, "the `LIST` of a mesh's nodes that are on mains power, and never sleep")
}

// read returns nil if none of the flags is given. Without a graph, it takes that of the network at path.
func (f *meshFlags) read(g *graph.Graph, path string) (*netdir.Mesh, error) {
	timed := f.cmd.Flags().Changed("period")
	if !timed && f.gateways == nil && f.mains == nil {
		return nil, nil
	}
	if err := config.CheckPeriod(f.period); timed && err != nil {
		return nil, fmt.Errorf("--period %w", err)
	}
	if g == nil {
		dir, err := netdir.Open(path)
		if err != nil {
			return nil, err
		}
		if g, err = dir.Graph(); err != nil {
			return nil, err
		}
	}
	return &netdir.Mesh{Period: f.period, Gateways: splitNames(f.gateways, g), Mains: splitNames(f.mains, g)}, nil
}

func (f *netFlag) openMesh() (*operator.Network, error) {
	network, err := f.open()
	if err == nil && network.Dir.Mesh == nil {
		return nil, fmt.Errorf("%s is not a mesh, so it keeps no routes and carries no packets; make one with --period on `ctl testnet up` or `ctl init`", network.Dir.Path)
	}
	return network, err
}
