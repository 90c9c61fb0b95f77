// Package deploy writes the files that run a network on Docker Compose, systemd or Kubernetes, and
// those that let Prometheus and Grafana watch it. It contacts no host. See docs/deployment.md.
package deploy

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/netdir"
)

// Options says how to deploy. A new network needs a Target. For an existing one, a zero field keeps its earlier value.
type Options struct {
	// Target is compose, systemd or kubernetes. It cannot change later.
	Target string
	// Name is the Compose project, the units' prefix or the namespace, by default
	// "torpor-" and the folder's name. It cannot change later.
	Name string
	// Hosts is a CSV file with the columns node and host. Systemd needs one, and Kubernetes takes one.
	Hosts string
	// Port is the first of four for each node, by default 7000: on each host
	// for systemd, and otherwise on the operator's loopback address.
	Port int
	// Image is where Kubernetes pulls noded from. Without a tag, it gets one that changes with the binary.
	Image string
	// Daemon is a Linux build of noded or ctl. The default is the noded beside this executable, or else this executable.
	Daemon string
	// Mesh, if set, makes a new network a mesh. For an existing one, its fields that are set must match.
	Mesh *Mesh
}

// Mesh makes a network one of routers that sleep between their meetings. See docs/mesh.md.
type Mesh struct {
	// Period is from 100 ms to 1 h.
	Period time.Duration
	// Gateways face the operator, and are by default the first node. Mains nodes never sleep. Both list names or labels.
	Gateways, Mains []string
}

// Result says what is left for the operator to do.
type Result struct {
	Target string `json:"target"`
	Name   string `json:"name"`
	Nodes  int    `json:"nodes"`
	// Steps are shell commands and comments, in order.
	Steps []string `json:"steps"`
	// Hosts is set for systemd.
	Hosts    []Host   `json:"hosts,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Host is one machine, with the ports to open on it.
type Host struct {
	Host string `json:"host"`
	// Bundle is the folder to copy there.
	Bundle string   `json:"bundle"`
	Nodes  []string `json:"nodes"`
	// TCP and UDP must be open to the other hosts, and TCP to the operator too. MetricsTCP is for Prometheus alone.
	TCP        []int `json:"tcp"`
	UDP        []int `json:"udp"`
	MetricsTCP []int `json:"metrics_tcp"`
}

// Init makes a network of g in a missing or empty folder, and writes its deployment files. If Init has
// made the folder before, g may be nil: the files are written anew, and keys and stores stay as they are.
func Init(path string, g *graph.Graph, options Options) (*Result, error) {
	d, err := open(path, g)
	if err != nil {
		return nil, err
	}
	if err := d.choose(options); err != nil {
		return nil, err
	}
	if d.mesh = (*netdir.Mesh)(options.Mesh); d.dir != nil {
		if err := d.dir.CheckMesh(d.mesh); err != nil {
			return nil, err
		}
	}
	source, err := findDaemon(d.Daemon)
	if err != nil {
		return nil, err
	}
	return d.write(source)
}

// Refresh carries the folder's current certificates and configs into its deployment files.
// Unlike [Init], it keeps the noded that is there.
func Refresh(path string) (*Result, error) {
	d, err := open(path, nil)
	if err != nil {
		return nil, err
	}
	return d.write(filepath.Join(path, d.target().daemonPath))
}

// deployment is one call's work on a folder.
type deployment struct {
	settings
	path  string
	graph *graph.Graph
	mesh  *netdir.Mesh
	// dir is nil until the network exists.
	dir    *netdir.Dir
	daemon *daemon
	nodes  []node
	files  []file
	result Result
}

func open(path string, g *graph.Graph) (*deployment, error) {
	d := &deployment{path: path, graph: g}
	dir, err := netdir.Open(path)
	switch {
	case errors.Is(err, netdir.ErrNoNetwork) && g != nil:
		return d, nil
	case errors.Is(err, netdir.ErrNoNetwork):
		return nil, fmt.Errorf("%s holds no network yet; name a graph with --graph", path)
	case err != nil:
		return nil, err
	case !dir.IsDeployed():
		return nil, fmt.Errorf("%s holds a test network, whose credentials stay as they are; name a new folder", path)
	case g != nil && g.Hash() != dir.Topology:
		return nil, fmt.Errorf("%s holds a network of another graph, whose credentials stay as they are; name a new folder, or leave out --graph", path)
	}
	d.dir = dir
	if d.graph, err = dir.Graph(); err != nil {
		return nil, err
	}
	return d, d.load()
}

// write checks all that it can before it changes anything.
func (d *deployment) write(daemonSource string) (*Result, error) {
	var err error
	if d.daemon, err = loadDaemon(daemonSource); err != nil {
		return nil, err
	}
	if d.Target != systemd {
		if err := d.daemon.readShared(); err != nil {
			return nil, err
		}
	}
	if err := d.place(); err != nil {
		return nil, err
	}
	for _, step := range []func() error{d.writeNetwork, d.readNodes, d.addDaemon, d.addMonitoring, func() error { return d.target().add(d) }, d.writeFiles, d.save} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	d.result.Target, d.result.Name, d.result.Nodes = d.Target, d.Name, len(d.nodes)
	return &d.result, nil
}

func (d *deployment) writeNetwork() (err error) {
	plans := make([]netdir.Plan, len(d.nodes))
	for id, node := range d.nodes {
		plans[id] = node.plan
	}
	if d.dir == nil {
		d.dir, err = netdir.Create(d.path, d.graph, plans, d.mesh)
	} else if err = d.checkNodes(); err == nil {
		err = d.dir.Move(d.graph, plans)
	}
	if err != nil {
		return err
	}
	return d.save() // so that a call that fails later can be repeated
}

func (d *deployment) warn(format string, args ...any) {
	d.result.Warnings = append(d.result.Warnings, fmt.Sprintf(format, args...))
}
