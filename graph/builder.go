package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// maxDistance bounds nodes times largest weight, so that programs can add two
// distances and a weight without overflow.
const maxDistance = 1 << 61

// Builder collects nodes and edges in any order. The zero value is ready to use.
type Builder struct {
	index   map[string]int
	names   []string
	edges   []edge
	details []detail // like names, but only as long as it needs to be
}

type edge struct {
	a, b   int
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
		return fmt.Errorf("the edge from %q to %q has a negative weight", from, to)
	}
	u, err := b.node(from)
	if err != nil {
		return err
	}
	v, err := b.node(to)
	if err != nil {
		return err
	}
	if u != v {
		b.edges = append(b.edges, edge{u, v, weight})
	}
	return nil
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
	ids := make([]int, g.N())
	for id, name := range g.names {
		ids[b.index[name]] = id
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
func (b *Builder) simpleEdges(id []int) []edge {
	edges := make([]edge, len(b.edges))
	for i, e := range b.edges {
		edges[i] = edge{min(id[e.a], id[e.b]), max(id[e.a], id[e.b]), e.weight}
	}
	slices.SortFunc(edges, func(x, y edge) int {
		return cmp.Or(cmp.Compare(x.a, y.a), cmp.Compare(x.b, y.b), cmp.Compare(x.weight, y.weight))
	})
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
	ports := make([]int, g.N())
	for _, e := range edges {
		weight := g.scale.Floor(e.weight)
		g.Arcs(e.a)[ports[e.a]] = Arc{To: e.b, Back: ports[e.b], Weight: weight}
		g.Arcs(e.b)[ports[e.b]] = Arc{To: e.a, Back: ports[e.a], Weight: weight}
		ports[e.a]++
		ports[e.b]++
	}
}
