package deploy

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/safefile"
)

const (
	settingsVersion = 1
	defaultPort     = 7000
	firstUserPort   = 1024
	// endPort is where Linux starts to hand out ports by itself, a sleeper's too.
	endPort = 32768

	compose    = "compose"
	systemd    = "systemd"
	kubernetes = "kubernetes"
)

// target is what differs between the ways to deploy.
type target struct {
	// daemonPath is where the folder keeps noded.
	daemonPath string
	maxNodes   int
	// plan gives a node its addresses, and add makes the files.
	plan func(*deployment, node) netdir.Plan
	add  func(*deployment) error
}

func (d *deployment) target() target {
	const blocks = (endPort - firstUserPort) / portsPerNode
	return map[string]target{
		// Beyond 500 nodes, the default ports would reach that of Prometheus.
		compose:    {imageDaemon, 500, (*deployment).planCompose, (*deployment).addCompose},
		systemd:    {"bin/noded", blocks, (*deployment).planSystemd, (*deployment).addSystemd},
		kubernetes: {imageDaemon, blocks, (*deployment).planKubernetes, (*deployment).addKubernetes},
	}[d.Target]
}

// settings is what a folder remembers between calls.
type settings struct {
	Version int    `json:"version"`
	Target  string `json:"target"`
	Name    string `json:"name"`
	Port    int    `json:"port"`
	Image   string `json:"image,omitempty"`
	Daemon  string `json:"noded,omitempty"`
	// Seats is by node name.
	Seats map[string]seat `json:"hosts,omitempty"`
	// Written holds the digest of each file that the last call wrote, to tell it from the operator's work.
	Written map[string]string `json:"written,omitempty"`
}

func (d *deployment) load() error {
	path := filepath.Join(d.path, netdir.DeploymentFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	err = json.Unmarshal(data, &d.settings)
	if d.Version > settingsVersion {
		return fmt.Errorf("%s has format version %d, and this ctl reads up to %d; upgrade ctl", path, d.Version, settingsVersion)
	}
	for name, seat := range d.Seats {
		if _, bad := parseHost(seat.Host); bad != nil {
			err = fmt.Errorf("node %q: %w", name, bad)
		}
	}
	for written := range d.Written {
		if !filepath.IsLocal(written) {
			err = fmt.Errorf("%s lies outside the folder", written)
		}
	}
	if err := cmp.Or(err, d.check()); err != nil {
		return fmt.Errorf("%s is damaged, so restore it: %w", path, err)
	}
	return nil
}

func (d *deployment) save() error {
	data, err := json.MarshalIndent(d.settings, "", "  ")
	if err != nil {
		return err
	}
	return safefile.Write(filepath.Join(d.path, netdir.DeploymentFile), append(data, '\n'), publicMode)
}

// choose lays the options over what the folder remembers.
func (d *deployment) choose(o Options) (err error) {
	switch {
	case d.dir != nil && o.Target != "" && o.Target != d.Target:
		return fmt.Errorf("%s was made for --target %s; name a new folder for another target", d.path, d.Target)
	case d.dir != nil && o.Name != "" && o.Name != d.Name:
		return fmt.Errorf("%s was made with --name %s, and its stores lie under that name; name a new folder for another", d.path, d.Name)
	}
	d.Version, d.Target, d.Name = settingsVersion, cmp.Or(o.Target, d.Target), cmp.Or(o.Name, d.Name, defaultName(d.path))
	d.Port, d.Image = cmp.Or(o.Port, d.Port, defaultPort), cmp.Or(o.Image, d.Image)
	if o.Daemon != "" {
		if d.Daemon, err = filepath.Abs(o.Daemon); err != nil {
			return err
		}
	}
	switch err := d.check(); {
	case err != nil:
		return err
	case o.Hosts != "" && d.Target == compose:
		return errors.New("--target compose runs all nodes on this machine; leave out --hosts, or use --target systemd")
	case d.Target == compose:
		return d.checkMonitoringPorts()
	case o.Hosts != "":
		return d.readHosts(o.Hosts)
	case d.Target == systemd && d.Seats == nil:
		return errors.New("--target systemd needs --hosts FILE: CSV with the header node,host and a row for every node")
	}
	return nil
}

const maxNameBytes = 50

var (
	// nameSyntax suits a Compose project, an image, a unit, a namespace and a Service alike.
	nameSyntax  = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)
	imageSyntax = regexp.MustCompile(`^([a-z0-9][a-z0-9.-]*(:[0-9]+)?/)?[a-z0-9]+([._/-]+[a-z0-9]+)*(:\w[\w.-]*)?$`)
)

func (d *deployment) check() error {
	switch limit := d.target().maxNodes; {
	case d.Target == "":
		return errors.New("name a target with --target: compose, systemd or kubernetes")
	case limit == 0:
		return fmt.Errorf("--target is %q; use compose, systemd or kubernetes", d.Target)
	case d.graph.N() > limit:
		return fmt.Errorf("--target %s takes up to %d nodes, and this graph has %d; use another target, or the simulator", d.Target, limit, d.graph.N())
	case !nameSyntax.MatchString(d.Name) || len(d.Name) > maxNameBytes:
		return fmt.Errorf("--name is %q; use up to %d lower-case letters, digits and single hyphens, a letter first", d.Name, maxNameBytes)
	case d.Port < firstUserPort || d.Port >= endPort:
		return fmt.Errorf("--port is %d; give from %d to %d", d.Port, firstUserPort, endPort-portsPerNode)
	case d.Image != "" && d.Target != kubernetes:
		return errors.New("--image is for --target kubernetes; leave it out")
	case d.Image != "" && !imageSyntax.MatchString(d.Image):
		return fmt.Errorf("--image is %q; write one like registry.example/team/torpor, in lower case, with or without a :tag", d.Image)
	}
	return nil
}

func defaultName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return prefixed(cmp.Or(netdir.Slug(filepath.Base(path)), "net"))
}

func prefixed(name string) string {
	if strings.HasPrefix(name, "torpor") {
		return name
	}
	return "torpor-" + name
}
