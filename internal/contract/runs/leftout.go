package runs

import (
	"slices"

	"example.com/torpor/graph"
)

// LeftOut is what a run on survivors does without. Both lists are in the order of [graph.CompareNames].
type LeftOut struct {
	Nodes []string `json:"nodes"`
	// Links lists those that are down between nodes that are up, the lesser name first.
	Links [][2]string `json:"links"`
	// Topology is the hash of what remains.
	Topology string `json:"topology"`
}

// HasNode reports whether a node is left out. A nil LeftOut leaves out nothing.
func (l *LeftOut) HasNode(name string) bool {
	if l == nil {
		return false
	}
	_, found := slices.BinarySearchFunc(l.Nodes, name, graph.CompareNames)
	return found
}

// HasLink reports whether a link, or one of its ends, is left out.
func (l *LeftOut) HasLink(a, b string) bool {
	return l != nil && (l.HasNode(a) || l.HasNode(b) || slices.Contains(l.Links, [2]string{a, b}) || slices.Contains(l.Links, [2]string{b, a}))
}

// Hash returns that of what remains of a network with the given one.
func (l *LeftOut) Hash(whole string) string {
	if l == nil {
		return whole
	}
	return l.Topology
}

// Remove returns what remains of g.
func (l *LeftOut) Remove(g *graph.Graph) (*graph.Graph, error) {
	if l == nil {
		return g, nil
	}
	return restrict(g, func(id int) bool { return !l.HasNode(g.Name(id)) }, func(a, b int) bool { return !l.HasLink(g.Name(a), g.Name(b)) })
}

// Without returns the request for what remains, with the rows of its files that still apply.
func (r Request) Without(l *LeftOut) Request {
	r.LeftOut = l
	r.Values = slices.DeleteFunc(slices.Clone(r.Values), func(row NodeValue) bool { return l.HasNode(row.Node) })
	r.Subgraph = slices.DeleteFunc(slices.Clone(r.Subgraph), func(ends [2]string) bool { return l.HasLink(ends[0], ends[1]) })
	return r
}
