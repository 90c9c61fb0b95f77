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
	"example.com/torpor/internal/pki"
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
	// Nodes is indexed by id.
	Nodes []Node `json:"nodes"`
}

// Node is where one node lives.
type Node struct {
	Name string `json:"name"`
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
	case err != nil || d.Version < 1 || len(d.Nodes) == 0:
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
	return result.Graph, nil
}

// Operator loads the credentials that start and read runs.
func (d *Dir) Operator() (*pki.Credentials, error) {
	return pki.Load(filepath.Join(d.Path, authorityFile), filepath.Join(d.Path, operatorFile), filepath.Join(d.Path, operatorKeyFile))
}

// ID finds a node that the user has named.
func (d *Dir) ID(name string) (int, error) {
	id := slices.IndexFunc(d.Nodes, func(node Node) bool { return node.Name == name })
	if id < 0 {
		return 0, fmt.Errorf("%q is not a node; the names run from %q to %q", name, d.Nodes[0].Name, d.Nodes[len(d.Nodes)-1].Name)
	}
	return id, nil
}

// File returns the path of a file in a node's folder.
func (d *Dir) File(id int, name string) string {
	return filepath.Join(d.Path, nodesFolder, d.Nodes[id].Folder, name)
}

// Config returns the path of a node's config.
func (d *Dir) Config(id int) string { return d.File(id, configFile) }
