// Package graph holds the simple, undirected, weighted graph that a network is
// built from. Package read loads one from a file and package gen makes one up.
package graph

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
)

// Graph is an immutable simple graph. Its nodes have the ids 0..N()-1, in the
// order of [CompareNames]. Weights are integers in the unit that [Graph.Scale] names.
type Graph struct {
	names     []string
	firstArc  []int // node v owns arcs[firstArc[v]:firstArc[v+1]]
	arcs      []Arc
	scale     Scale
	maxWeight int64
	details   []detail // by id; nil if no node has any
	byLabel   []int    // the ids of labelled nodes, in the order of their labels
}

// Arc is an edge as one of its ends sees it.
type Arc struct {
	To     int // the other end
	Back   int // the port of this edge at the other end
	Weight int64
}

// N returns the number of nodes.
func (g *Graph) N() int { return len(g.names) }

// M returns the number of edges.
func (g *Graph) M() int { return len(g.arcs) / 2 }

// Name returns the name of node id.
func (g *Graph) Name(id int) string { return g.names[id] }

// ID finds a node by its name.
func (g *Graph) ID(name string) (id int, ok bool) {
	return slices.BinarySearchFunc(g.names, name, CompareNames)
}

// Arcs returns the edges of node id, indexed by port and ordered by the id of
// the other end. The caller must not change them.
func (g *Graph) Arcs(id int) []Arc { return g.arcs[g.firstArc[id]:g.firstArc[id+1]] }

// Scale relates the integer weights to the numbers that the graph was built from.
func (g *Graph) Scale() Scale { return g.scale }

// MaxWeight returns the largest weight, or 0 if there is no edge.
func (g *Graph) MaxWeight() int64 { return g.maxWeight }

// Hash identifies the names, edges and weights, whatever order they were given in.
// Labels and positions do not count.
// Node configs store it, so its definition must not change.
func (g *Graph) Hash() string {
	digest := sha256.New()
	line := fmt.Appendf(nil, "torpor topology 1 %d %d\n", g.N(), g.scale)
	for v, name := range g.names {
		line = fmt.Appendf(line, "%d:%s", len(name), name)
		for _, arc := range g.Arcs(v) {
			if arc.To > v {
				line = fmt.Appendf(line, " %d=%d", arc.To, arc.Weight)
			}
		}
		digest.Write(append(line, '\n'))
		line = line[:0]
	}
	return hex.EncodeToString(digest.Sum(nil)[:16])
}
