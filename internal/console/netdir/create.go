package netdir

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/graph/write"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/pki"
)

const (
	// seeds is how many nodes the others join the overlay through.
	seeds        = 3
	maxSlugBytes = 40
)

// Plan says where and how a node is to run.
type Plan struct {
	Addresses
	Faults config.Faults
	// Site is nil for a node that listens at its Addresses.
	Site *Site
}

// Create writes a new network, with fresh credentials, into a folder that is missing or empty. Plans is indexed by id, and mesh may be nil.
func Create(path string, g *graph.Graph, plans []Plan, mesh *Mesh) (*Dir, error) {
	mesh, err := mesh.resolve(g)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, 0o700); err != nil {
		return nil, err
	}
	if entries, err := os.ReadDir(path); err != nil {
		return nil, err
	} else if len(entries) > 0 {
		return nil, fmt.Errorf("%s holds other files, such as %s; name a new or empty folder", path, entries[0].Name())
	}
	// Of two who found the folder empty, only one can do this.
	if err := os.Mkdir(filepath.Join(path, nodesFolder), 0o700); err != nil {
		return nil, err
	}
	d := &Dir{Path: path, Version: version, Topology: g.Hash(), Mesh: mesh}
	for id, plan := range plans {
		node := Node{Name: g.Name(id), Label: g.Label(id), Folder: FolderName(id, g.Name(id)), Addresses: plan.Addresses}
		if position, known := g.Position(id); known {
			node.Position = &position
		}
		d.Nodes = append(d.Nodes, node)
	}
	if err := d.write(g, plans); err != nil {
		for _, name := range []string{nodesFolder, graphFile, authorityFile, authorityKeyFile, operatorFile, operatorKeyFile, indexFile} {
			_ = os.RemoveAll(filepath.Join(path, name)) // leave it empty, so that the next try can use it
		}
		return nil, err
	}
	return d, nil
}

var unsafeInFileNames = regexp.MustCompile(`[^a-z0-9]+`)

// Slug keeps what is safe of a name in a path or a host name, which may be nothing.
func Slug(name string) string {
	slug := unsafeInFileNames.ReplaceAllString(strings.ToLower(name), "-")
	return strings.Trim(slug[:min(len(slug), maxSlugBytes)], "-")
}

// FolderName is unique by its id, and recognisable by its slug.
func FolderName(id int, name string) string {
	slug := Slug(name)
	if slug == "" || slug == fmt.Sprint(id) {
		return fmt.Sprint(id)
	}
	return fmt.Sprintf("%d-%s", id, slug)
}

func (d *Dir) write(g *graph.Graph, plans []Plan) error {
	authority, err := pki.NewAuthority()
	if err != nil {
		return err
	}
	operator, err := authority.IssueOperator()
	if err != nil {
		return err
	}
	overlayKey := pki.NewOverlayKey()
	for id := range d.Nodes {
		pair, err := authority.IssueNode(g.Name(id))
		if err != nil {
			return err
		}
		text, err := d.nodeConfig(g, id, plans[id]).Marshal()
		if err != nil {
			return err
		}
		if err := writeFiles(d.File(id, ""), []file{
			{configFile, text}, {authorityFile, authority.Certificate}, {nodeFile, pair.Certificate}, {nodeKeyFile, pair.Key}, {overlayKeyFile, overlayKey},
		}); err != nil {
			return err
		}
	}
	var edges bytes.Buffer
	index, err := json.MarshalIndent(d, "", "  ")
	if err := errors.Join(err, write.CSV(&edges, g)); err != nil {
		return err
	}
	// The index comes last: with it, the folder is a network.
	return writeFiles(d.Path, []file{
		{graphFile, edges.Bytes()}, {authorityFile, authority.Certificate}, {authorityKeyFile, authority.Key},
		{operatorFile, operator.Certificate}, {operatorKeyFile, operator.Key}, {indexFile, append(index, '\n')},
	})
}

func (d *Dir) nodeConfig(g *graph.Graph, id int, plan Plan) *config.Node {
	self := d.Nodes[id]
	node := &config.Node{
		Version: config.Version, Name: self.Name, Faults: plan.Faults, Mesh: d.Mesh.section(self.Name),
		Network:     config.Network{Nodes: config.Whole(g.N()), Topology: d.Topology},
		Credentials: config.Credentials{Authority: authorityFile, Certificate: nodeFile, Key: nodeKeyFile, OverlayKey: overlayKeyFile},
		Link:        config.Listener{Listen: self.Link},
		Overlay:     config.Overlay{Service: config.Service{Listen: self.Overlay}},
		Admin:       config.Service{Listen: self.Admin},
		Metrics:     config.Listener{Listen: self.Metrics},
	}
	if plan.Site != nil {
		plan.Site.apply(node)
	}
	for _, seed := range d.Nodes[:min(seeds, g.N())] {
		if seed.Name != self.Name {
			node.Overlay.Seeds = append(node.Overlay.Seeds, seed.Overlay)
		}
	}
	for _, arc := range g.Arcs(id) {
		peer := d.Nodes[arc.To]
		node.Links = append(node.Links, config.Link{Peer: peer.Name, Address: peer.Link, Weight: new(config.Weight(g.Scale().Decimal(arc.Weight)))})
	}
	return node
}

type file struct {
	name string
	data []byte
}

func writeFiles(folder string, files []file) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	for _, f := range files {
		mode := os.FileMode(0o644)
		if filepath.Ext(f.name) == ".key" {
			mode = 0o600
		}
		if err := os.WriteFile(filepath.Join(folder, f.name), f.data, mode); err != nil {
			return err
		}
	}
	return nil
}
