// Package config reads and writes a node's YAML file. The file holds only what that node
// may know: its own links, its credentials and a few overlay seeds.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.com/torpor/graph"
	"example.com/torpor/internal/textfile"
)

const (
	// Version is the format that this package writes.
	Version      = 1
	maxFileBytes = 4 << 20
	defaultStore = "store.db"
)

// Node is one node's configuration. docs/configuration.md describes each key.
type Node struct {
	Version     Whole       `yaml:"version"`
	Name        string      `yaml:"name"`
	Network     Network     `yaml:"network"`
	Credentials Credentials `yaml:"credentials"`
	Link        Listener    `yaml:"link"`
	Overlay     Overlay     `yaml:"overlay"`
	Admin       Service     `yaml:"admin"`
	Metrics     Listener    `yaml:"metrics"`
	// Links is in port order once loaded.
	Links []Link `yaml:"links"`
	// Mesh is nil for a node that is awake between runs.
	Mesh *Mesh `yaml:"mesh,omitempty"`
	// Store is the file of runs and kept structures.
	Store    string `yaml:"store,omitempty"`
	LogLevel string `yaml:"log_level,omitempty"`
	Power    Power  `yaml:"power,omitempty"`
	Faults   Faults `yaml:"faults,omitempty"`
	// Path is the file that this was loaded from.
	Path string `yaml:"-"`
}

// Network lets a node notice that a member is missing or belongs to another topology.
type Network struct {
	Nodes    Whole  `yaml:"nodes"`
	Topology string `yaml:"topology"`
}

// Credentials names files. Relative paths start at the config's folder.
type Credentials struct {
	Authority   string `yaml:"authority"`
	Certificate string `yaml:"certificate"`
	Key         string `yaml:"key"`
	OverlayKey  string `yaml:"overlay_key"`
}

// Listener is an address to bind.
type Listener struct {
	Listen string `yaml:"listen"`
}

// Service is a listener that the node tells others about.
type Service struct {
	Listen string `yaml:"listen"`
	// Advertise is Listen unless set.
	Advertise string `yaml:"advertise,omitempty"`
}

// Overlay is the node's memberlist service.
type Overlay struct {
	Service `yaml:",inline"`
	Seeds   []string `yaml:"seeds"`
}

// Link is one edge.
type Link struct {
	Peer    string  `yaml:"peer"`
	Address string  `yaml:"address"`
	Weight  *Weight `yaml:"weight"`
}

// Load reads, checks and completes a file.
func Load(path string) (*Node, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	node, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	node.Path, node.Store = path, cmp.Or(node.Store, defaultStore)
	c := &node.Credentials
	for _, file := range []*string{&c.Authority, &c.Certificate, &c.Key, &c.OverlayKey, &node.Store} {
		if !filepath.IsAbs(*file) {
			*file = filepath.Join(filepath.Dir(path), *file)
		}
	}
	return node, nil
}

func parse(data []byte) (*Node, error) {
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("a config may have at most %d bytes", maxFileBytes)
	}
	// A wrongly guessed code page cannot go unnoticed: names must match certificates.
	text, _, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(lowerKeys(text)))
	decoder.KnownFields(true)
	node := &Node{Power: DefaultPower()}
	if err := decoder.Decode(node); err != nil {
		return nil, explain(err)
	}
	var rest yaml.Node
	if err := decoder.Decode(&rest); !errors.Is(err, io.EOF) && (err != nil || rest.Content[0].Tag != "!!null") {
		return nil, errors.New("there is more than one YAML document; a config describes one node")
	}
	for _, service := range []*Service{&node.Overlay.Service, &node.Admin} {
		if service.Advertise == "" {
			service.Advertise = service.Listen
		}
	}
	slices.SortStableFunc(node.Links, func(a, b Link) int { return graph.CompareNames(a.Peer, b.Peer) })
	return node, node.validate()
}

var (
	unknownField = regexp.MustCompile(`field (.*) not found in type \S+`)
	wrongShape   = regexp.MustCompile(`cannot unmarshal !!(\w+).* into \S+$`)
)

// explain rewords the YAML library's errors, which speak of Go types.
func explain(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the file is empty")
	}
	problems, ok := errors.AsType[*yaml.TypeError](err)
	if !ok && strings.HasPrefix(err.Error(), "yaml: ") {
		return fmt.Errorf("%w; check the syntax there, and that it is indented with plain spaces, not tabs", err)
	}
	if !ok {
		return err
	}
	first := unknownField.ReplaceAllString(problems.Errors[0], `unknown key "$1"`)
	first = wrongShape.ReplaceAllString(first, "a value of kind $1 does not belong here")
	return fmt.Errorf("%s; docs/configuration.md lists the keys", first)
}

// Marshal returns the file's text.
func (n *Node) Marshal() ([]byte, error) { return marshal(n) }
