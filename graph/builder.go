package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/torpor/graph/internal/pile"
)

// maxDistance bounds nodes times largest weight, so that programs can add two
// distances and a weight without overflow.
const maxDistance = 1 << 61

// Builder collects nodes and edges in any order. The zero value is ready to use.
type Builder struct {
	index   map[string]int
	names   []string
	edges   pile.Pile[edge]
	details []detail // like names, but only as long as it needs to be
}

type edge struct {
	a, b   int32
	weight Decimal
}

// AddNode adds a node unless it is there already.
func (b *Builder) AddNode(name string) error {
	_, err := b.node(name)
	return err
}

// AddEdge adds an edge and its ends. A self-loop adds only its node, and of
// several edges between two nodes the graph keeps the lightest.
func (b *Builder) AddEdge(from, to string, weight Decimal) error {
	if weight < 0 {
		return negativeWeight(from, to)
	}
	u, err := b.node(from)
	if err != nil {
		return err
	}
	v, err := b.node(to)
	if err != nil {
		return err
	}
	return b.AddEdgeByIndex(u, v, weight)
}

// AddEdgeByIndex is [Builder.AddEdge] without the cost of finding names. It counts
// the nodes from 0 in the order in which they were added, which is not that of their ids.
func (b *Builder) AddEdgeByIndex(from, to int, weight Decimal) error {
	switch {
	case min(from, to) < 0 || max(from, to) >= len(b.names):
		return fmt.Errorf("an edge joins the indices %d and %d, but only %d nodes were added", from, to, len(b.names))
	case weight < 0:
		return negativeWeight(b.names[from], b.names[to])
	case from != to:
		b.edges.Add(edge{int32(from), int32(to), weight})
	}
	return nil
}

func negativeWeight(from, to string) error {
	return fmt.Errorf("the edge from %q to %q has a negative weight", from, to)
}

func (b *Builder) node(name string) (int, error) {
	if i, ok := b.index[name]; ok {
		return i, nil
	}
	if err := CheckName(name); err != nil {
		return 0, err
	}
	if b.index == nil {
		b.index = map[string]int{}
	}
	b.index[name] = len(b.names)
	b.names = append(b.names, name)
	return len(b.names) - 1, nil
}

// Build returns the graph, at the least scale that holds every weight exactly.
func (b *Builder) Build() (*Graph, error) {
	if len(b.names) == 0 {
		return nil, errors.New("the graph has no nodes")
	}
	g := &Graph{names: slices.Clone(b.names)}
	slices.SortFunc(g.names, CompareNames)
	ids := make([]int32, g.N())
	for id, name := range g.names {
		ids[b.index[name]] = int32(id)
	}
	g.attachDetails(b.details, ids)
	edges := b.simpleEdges(ids)
	var heaviest Decimal
	for _, e := range edges {
		for e.weight%g.scale.unit() != 0 {
			g.scale++
		}
		heaviest = max(heaviest, e.weight)
	}
	g.maxWeight = g.scale.Floor(heaviest)
	if limit := maxDistance / int64(g.N()); g.maxWeight > limit {
		return nil, fmt.Errorf("weight %s could overflow a distance: with %d nodes and %d decimal places the limit is %s; round the weights or use a larger unit",
			heaviest, g.N(), g.scale, g.scale.Format(limit))
	}
	g.link(edges)
	return g, nil
}

// simpleEdges renumbers the edges by sorted name, orders them and merges parallel ones.
func (b *Builder) simpleEdges(id []int32) []edge {
	// Sorting each node's edges apart takes linear time where the degrees are bounded.
	next := make([]int32, len(id)+1)
	for _, e := range b.edges.All() {
		next[min(id[e.a], id[e.b])+1]++
	}
	for v := range id {
		next[v+1] += next[v]
	}
	edges := make([]edge, b.edges.Len())
	for _, e := range b.edges.All() {
		e.a, e.b = min(id[e.a], id[e.b]), max(id[e.a], id[e.b])
		edges[next[e.a]] = e
		next[e.a]++
	}
	var start int32
	for _, end := range next {
		slices.SortFunc(edges[start:end], func(x, y edge) int { return cmp.Or(cmp.Compare(x.b, y.b), cmp.Compare(x.weight, y.weight)) })
		start = end
	}
	return slices.CompactFunc(edges, func(x, y edge) bool { return x.a == y.a && x.b == y.b })
}

// link lays out the arcs. The edges are sorted, so every node's ports come out in neighbour order.
func (g *Graph) link(edges []edge) {
	g.firstArc = make([]int, g.N()+1)
	for _, e := range edges {
		g.firstArc[e.a+1]++
		g.firstArc[e.b+1]++
	}
	for v := range g.N() {
		g.firstArc[v+1] += g.firstArc[v]
	}
	g.arcs = make([]Arc, 2*len(edges))
	ports := make([]int32, g.N())
	for _, e := range edges {
		a, b, weight := int(e.a), int(e.b), g.scale.Floor(e.weight)
		g.Arcs(a)[ports[a]] = Arc{To: b, Back: int(ports[b]), Weight: weight}
		g.Arcs(b)[ports[b]] = Arc{To: a, Back: int(ports[a]), Weight: weight}
		ports[a]++
		ports[b]++
	}
}
