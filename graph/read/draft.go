package read

import (
	"errors"
	"fmt"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/graph/internal/pile"
)

// draft is what a file says, before a weight is chosen and links are merged.
type draft struct {
	options      Options
	format       string
	nodes        []node
	nodeIndex    nameIndex
	links        pile.Pile[link]
	details      []details    // by node, and only as long as it needs to be
	attributes   []*attribute // of links, in order of appearance
	byName       map[string]*attribute
	directed     bool
	decimalComma bool // the file's style suggests that 1,234 is a fraction
	warnings     []string
}

type node struct {
	name     string
	declared bool // not only named as the end of a link
}

type link struct{ from, to, line int }

func newDraft(options Options) *draft {
	return &draft{options: options, byName: map[string]*attribute{}}
}

func (d *draft) find(name string) (index int, ok bool) { return d.nodeIndex.find(name) }

func (d *draft) has(name string) bool {
	_, ok := d.find(name)
	return ok
}

// node returns the index of a node, adding the node if it is new.
func (d *draft) node(name string, line int) (int, error) {
	if index, ok := d.find(name); ok {
		return index, nil
	}
	if err := graph.CheckName(name); err != nil {
		return 0, lineError{line, err}
	}
	if len(d.nodes) == maxNodes {
		return 0, lineError{line, errTooManyNodes}
	}
	name = strings.Clone(name) // or the graph would keep the whole file in memory
	d.nodeIndex.add(name, len(d.nodes))
	d.nodes = append(d.nodes, node{name: name})
	return len(d.nodes) - 1, nil
}

// declareNode is for formats that list each node once.
func (d *draft) declareNode(id string, line int) (int, error) {
	if id == "" {
		return 0, lineError{line, errors.New("a node has no id; give it one")}
	}
	index, err := d.node(id, line)
	if err != nil {
		return 0, err
	}
	if d.nodes[index].declared {
		return 0, lineError{line, fmt.Errorf("two nodes have the id %q; give each its own", id)}
	}
	d.nodes[index].declared = true
	return index, nil
}

// addLink returns the index of the new link.
func (d *draft) addLink(source, target string, line int) (int, error) {
	if source == "" || target == "" {
		return 0, lineError{line, errors.New("an edge lacks its source or its target; give it both")}
	}
	from, err := d.node(source, line)
	if err != nil {
		return 0, err
	}
	to, err := d.node(target, line)
	if err != nil {
		return 0, err
	}
	return d.join(from, to, line)
}

// join links two nodes that the draft has already.
func (d *draft) join(from, to, line int) (int, error) {
	if d.links.Len() == maxEdges {
		return 0, lineError{line, errTooManyEdges}
	}
	d.links.Add(link{from, to, line})
	return d.links.Len() - 1, nil
}

// warnOfUndeclaredNodes is for formats that list each node, where a stray end may be a typing error.
func (d *draft) warnOfUndeclaredNodes() {
	var undeclared []string
	for _, n := range d.nodes {
		if !n.declared {
			undeclared = append(undeclared, n.name)
		}
	}
	if len(undeclared) > 0 {
		d.warn(fmt.Sprintf("added %s that only edges name, such as %q", count(len(undeclared), "node"), undeclared[0]))
	}
}

func (d *draft) warn(warning string) { d.warnings = append(d.warnings, warning) }

// ErrNoNodes is the error for a file that is well formed but lists nothing.
var ErrNoNodes = errors.New("the graph has no nodes; add at least one node or edge")

func (d *draft) build() (g *graph.Graph, weightSource string, err error) {
	if len(d.nodes) == 0 {
		return nil, "", ErrNoNodes
	}
	weights, weightSource, err := d.weights()
	if err != nil {
		return nil, "", err
	}
	var builder graph.Builder
	for _, n := range d.nodes {
		if err := builder.AddNode(n.name); err != nil {
			return nil, "", err
		}
	}
	if err := d.describeNodes(&builder); err != nil {
		return nil, "", err
	}
	loops := 0
	for i, l := range d.links.All() {
		if l.from == l.to {
			loops++
		} else if err := builder.AddEdgeByIndex(l.from, l.to, weights[i]); err != nil {
			return nil, "", lineError{l.line, err}
		}
	}
	if g, err = builder.Build(); err != nil {
		return nil, "", err
	}
	d.warnOfLookalikes()
	d.warnOfMissingMarks()
	d.warnOfSimplifying(d.links.Len()-loops-g.M(), loops)
	return g, weightSource, nil
}

func (d *draft) warnOfSimplifying(merged, loops int) {
	if d.directed {
		d.warn("the file has directed edges; each was read as a link both ways")
	}
	var changes []string
	if merged > 0 {
		changes = append(changes, "merged "+count(merged, "parallel or opposite edge")+", keeping the lightest")
	}
	if loops > 0 {
		changes = append(changes, "dropped "+count(loops, "self-loop"))
	}
	if len(changes) > 0 {
		d.warn(strings.Join(changes, "; "))
	}
}
