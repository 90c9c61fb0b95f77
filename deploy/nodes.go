package deploy

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/pki"
)

const portsPerNode = 4

// ports is the first of a node's four.
type ports int

// containerPorts are those inside every container and pod.
const containerPorts ports = 7000

func (p ports) Admin() int   { return int(p) }
func (p ports) Metrics() int { return int(p) + 1 }
func (p ports) Link() int    { return int(p) + 2 }
func (p ports) Overlay() int { return int(p) + 3 }

func (p ports) at(host string) netdir.Addresses {
	address := func(port int) string { return net.JoinHostPort(host, strconv.Itoa(port)) }
	return netdir.Addresses{Admin: address(p.Admin()), Metrics: address(p.Metrics()), Link: address(p.Link()), Overlay: address(p.Overlay())}
}

// node is what the templates know of one. Only its Name is free text.
type node struct {
	Name string
	// Folder is unique, and safe in paths, host names and commands.
	Folder string
	Host   string
	// Ports are those on its host or, for a container, on the operator's loopback address.
	Ports ports
	// Files holds all that the node gets, by name, and Digest changes with any of it.
	Files  map[string][]byte
	Digest string

	plan netdir.Plan
}

// Service names the node's container or StatefulSet.
func (n node) Service() string { return "node-" + n.Folder }

func (d *deployment) place() error {
	for id := range d.graph.N() {
		name := d.graph.Name(id)
		seat, block := d.Seats[name], id
		if d.Target == systemd {
			block = seat.Block
		}
		n := node{Name: name, Folder: netdir.FolderName(id, name), Host: seat.Host, Ports: ports(d.Port + block*portsPerNode)}
		if n.Ports.Overlay() >= endPort {
			return fmt.Errorf("from --port %d, node %q would get a port above %d, which the kernel may give away; choose a lower one", d.Port, name, endPort-1)
		}
		n.plan = d.target().plan(d, n)
		d.nodes = append(d.nodes, n)
	}
	return nil
}

// containerPlan is for a node that its peers reach by one name, that finds
// its own address by another, and that the operator reaches over loopback.
func containerPlan(n node, peersName, ownName string) netdir.Plan {
	inside, outside := containerPorts.at(peersName), n.Ports.at("127.0.0.1")
	return netdir.Plan{
		Addresses: netdir.Addresses{Link: inside.Link, Overlay: inside.Overlay, Admin: outside.Admin, Metrics: outside.Metrics},
		Site:      &netdir.Site{Listen: containerPorts.at("0.0.0.0"), Admin: inside.Admin, Overlay: containerPorts.at(ownName).Overlay, Store: "/data/store.db"},
	}
}

// checkNodes keeps a config or a certificate that noded would refuse from being shipped.
func (d *deployment) checkNodes() error {
	for id, n := range d.nodes {
		loaded, err := config.Load(d.dir.Config(id))
		if err == nil {
			_, err = pki.Load(loaded.Credentials.Authority, loaded.Credentials.Certificate, loaded.Credentials.Key)
		}
		if err != nil {
			return fmt.Errorf("node %q: %w", n.Name, err)
		}
	}
	return nil
}

func (d *deployment) readNodes() error {
	for id := range d.nodes {
		n := &d.nodes[id]
		n.Files = map[string][]byte{}
		var contents [][]byte
		for _, name := range netdir.NodeFiles() {
			data, err := os.ReadFile(d.dir.File(id, name))
			if err != nil {
				return fmt.Errorf("node %q: %w", n.Name, err)
			}
			n.Files[name], contents = data, append(contents, data)
		}
		n.Digest = digest(contents...)
	}
	return nil
}

func modeOf(nodeFile string) os.FileMode {
	if filepath.Ext(nodeFile) == ".key" {
		return secretMode
	}
	return publicMode
}
