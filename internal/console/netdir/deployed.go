package netdir

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/safefile"
)

// DeploymentFile marks a network that runs elsewhere than as a test network. Package deploy owns its contents.
const DeploymentFile = "deployment.json"

// Site is a node's own view of its place, where that differs from the index's.
type Site struct {
	Listen Addresses
	// Admin is where other nodes call it, which may not be where the operator does.
	Admin string
	// Overlay is the name by which the node looks up its own address.
	Overlay string
	Store   string
}

func (s *Site) apply(node *config.Node) {
	node.Link.Listen, node.Metrics.Listen = s.Listen.Link, s.Listen.Metrics
	node.Overlay.Service = config.Service{Listen: s.Listen.Overlay, Advertise: s.Overlay}
	node.Admin = config.Service{Listen: s.Listen.Admin, Advertise: s.Admin}
	node.Store, node.Power = s.Store, config.DefaultPower()
}

// IsDeployed reports whether `ctl init` made the network.
func (d *Dir) IsDeployed() bool {
	_, err := os.Stat(filepath.Join(d.Path, DeploymentFile))
	return err == nil
}

// NodeFiles names all that a node needs, in its folder. No other file may reach it.
func NodeFiles() []string {
	return []string{configFile, authorityFile, nodeFile, nodeKeyFile, overlayKeyFile}
}

// Move gives the nodes new addresses, if the plans differ from the index. It keeps all else in their configs.
func (d *Dir) Move(g *graph.Graph, plans []Plan) error {
	if slices.EqualFunc(d.Nodes, plans, func(node Node, plan Plan) bool { return node.Addresses == plan.Addresses }) {
		return nil
	}
	for id, plan := range plans {
		d.Nodes[id].Addresses = plan.Addresses
	}
	texts := make([][]byte, len(plans))
	for id, plan := range plans {
		var err error
		if texts[id], err = config.Readdressed(d.Config(id), d.nodeConfig(g, id, plan)); err != nil {
			return err
		}
	}
	for id, text := range texts {
		if err := safefile.Write(d.Config(id), text, 0o644); err != nil {
			return err
		}
	}
	// The index comes last, so that a move that was cut short is made again.
	index, err := json.MarshalIndent(d, "", "  ")
	if err != nil {
		return err
	}
	return safefile.Write(filepath.Join(d.Path, indexFile), append(index, '\n'), 0o644)
}
