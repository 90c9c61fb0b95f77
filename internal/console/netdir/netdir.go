// Package netdir is the folder that holds all that belongs to one network: its graph,
// the operator's credentials, and a subfolder per node with only that node's files.
package netdir

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/pki"
)

const (
	version = 1

	indexFile        = "network.json"
	graphFile        = "graph.csv"
	authorityFile    = "ca.pem"
	authorityKeyFile = "ca.key"
	operatorFile     = "operator.pem"
	operatorKeyFile  = "operator.key"
	nodesFolder      = "nodes"

	configFile     = "node.yaml"
	nodeFile       = "node.pem"
	nodeKeyFile    = "node.key"
	overlayKeyFile = "overlay.key"
)

// ErrNoNetwork means that a folder has no index.
var ErrNoNetwork = errors.New("holds no network")

// Dir is a network's folder and its index.
type Dir struct {
	Path     string `json:"-"`
	Version  int    `json:"version"`
	Topology string `json:"topology"`
	// Mesh is nil for a network without a period.
	Mesh *Mesh `json:"mesh,omitempty"`
	// Nodes is indexed by id.
	Nodes []Node `json:"nodes"`
}

// Node is where one node lives.
type Node struct {
	Name string `json:"name"`
	// Label and Position are for people. No daemon learns them.
	Label    string          `json:"label,omitempty"`
	Position *graph.Position `json:"position,omitempty"`
	// Folder is under nodes/.
	Folder string `json:"folder"`
	Addresses
}

// Addresses are a node's four host:port pairs.
type Addresses struct {
	Link    string `json:"link"`
	Overlay string `json:"overlay"`
	Admin   string `json:"admin"`
	Metrics string `json:"metrics"`
}

// Open reads a network's index.
func Open(path string) (*Dir, error) {
	index := filepath.Join(path, indexFile)
	data, err := os.ReadFile(index)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s %w; start one with `ctl testnet up --graph G --net DIR`", path, ErrNoNetwork)
	}
	if err != nil {
		return nil, err
	}
	d := &Dir{Path: path}
	switch err := json.Unmarshal(data, d); {
	case d.Version > version:
		return nil, fmt.Errorf("%s has format version %d, and this ctl reads up to %d; upgrade ctl", index, d.Version, version)
	case err != nil || d.Version < 1 || len(d.Nodes) == 0 || d.Mesh != nil && config.CheckPeriod(d.Mesh.Period) != nil:
		return nil, fmt.Errorf("%s is damaged, or not Torpor's; restore it, or start a network in another folder", index)
	}
	for _, node := range d.Nodes {
		if !filepath.IsLocal(node.Folder) {
			return nil, fmt.Errorf("%s: the folder of node %q lies outside the network's", index, node.Name)
		}
	}
	return d, nil
}

// Graph reads the topology that the network was made from.
func (d *Dir) Graph() (*graph.Graph, error) {
	path := filepath.Join(d.Path, graphFile)
	result, err := read.File(path, read.Options{})
	if err != nil {
		return nil, err
	}
	if result.Graph.Hash() != d.Topology {
		return nil, fmt.Errorf("%s has been changed since the network was made; restore it, or start a new network from it", path)
	}
	builder, err := d.describeNodes()
	if err != nil {
		return nil, err
	}
	g := result.Graph
	for id := range g.N() {
		for _, arc := range g.Arcs(id) {
			if arc.To > id {
				err = errors.Join(err, builder.AddEdge(g.Name(id), g.Name(arc.To), g.Scale().Decimal(arc.Weight)))
			}
		}
	}
	if err != nil {
		return nil, err
	}
	if g, err = builder.Build(); err == nil && g.Hash() != d.Topology {
		return nil, fmt.Errorf("%s lists other nodes than %s; restore it", filepath.Join(d.Path, indexFile), path)
	}
	return g, err
}

// describeNodes starts a graph with the nodes of the index.
func (d *Dir) describeNodes() (*graph.Builder, error) {
	builder := new(graph.Builder)
	for _, node := range d.Nodes {
		err := builder.SetLabel(node.Name, node.Label)
		if err == nil && node.Position != nil {
			err = builder.SetPosition(node.Name, *node.Position)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", filepath.Join(d.Path, indexFile), err)
		}
	}
	return builder, nil
}

// Operator loads the credentials that start and read runs.
func (d *Dir) Operator() (*pki.Credentials, error) {
	return pki.Load(filepath.Join(d.Path, authorityFile), filepath.Join(d.Path, operatorFile), filepath.Join(d.Path, operatorKeyFile))
}

// ID finds a node that the user has named, as [graph.Graph.Find] does.
func (d *Dir) ID(nameOrLabel string) (int, error) {
	if id := d.index(nameOrLabel); id >= 0 {
		return id, nil
	}
	builder, err := d.describeNodes()
	if err != nil {
		return 0, err
	}
	nodes, err := builder.Build()
	if err != nil {
		return 0, err
	}
	id, err := nodes.Find(nameOrLabel)
	return d.index(nodes.Name(id)), err
}

func (d *Dir) index(name string) int {
	return slices.IndexFunc(d.Nodes, func(node Node) bool { return node.Name == name })
}

// File returns the path of a file in a node's folder.
func (d *Dir) File(id int, name string) string {
	return filepath.Join(d.Path, nodesFolder, d.Nodes[id].Folder, name)
}

// Config returns the path of a node's config.
func (d *Dir) Config(id int) string { return d.File(id, configFile) }
