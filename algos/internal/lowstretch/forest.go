// Package lowstretch draws random spanning forests, grown from the sources, whose paths are not
// much longer than the shortest. It follows Haeupler and Li's scheme as Corollary 1.5 of Haeupler,
// Hershkowitz and Wajc outlines it: low-diameter decompositions by random head starts, each on the
// clusters of the one before and at a coarser scale, with part-wise aggregation to cross a cluster.
//
// Differs from that scheme, and so loses its bound on the stretch: the scale grows by 1/beta a level,
// not by a further factor log n, and the sources' cluster always starts first. The latter serves several
// sources at once, and keeps the paths near them short.
package lowstretch

import (
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// Sampler draws forests of a component that has a source.
type Sampler struct {
	node    *algos.Node
	network *partwise.Network
	beta    int64
	// free spans the edges of weight 0, which every forest starts from.
	free  *partwise.Forest
	start cluster
}

// cluster is a node's view of its cluster.
type cluster struct {
	// leader is a node's id, or N() in the sources' cluster. That one need not be connected,
	// since it is never taken over and so never aggregates.
	leader int64
	// inside and outside divide the node's ports.
	inside, outside []int
}

// New contracts the edges of weight 0. beta is in parts of [algos.Whole].
func New(node *algos.Node, network *partwise.Network, beta int64) *Sampler {
	s := &Sampler{node: node, network: network, beta: beta}
	s.free = network.Merge(partwise.Plan{Allowed: func(port int) bool { return node.Weight(port) == 0 }})
	s.start.leader = s.free.Leader
	if s.free.Routes.Count(node, node.IsSource()) > 0 {
		s.start.leader = s.sources()
	}
	for _, in := range block.Tell(node, node.Ports(), algos.Words{s.start.leader}) {
		s.start.place(in.Port, in.Words[0])
	}
	return s
}

func (s *Sampler) sources() int64 { return int64(s.node.N()) }

// place files a port by the leader behind it.
func (c *cluster) place(port int, leader int64) {
	if leader == c.leader {
		c.inside = append(c.inside, port)
	} else {
		c.outside = append(c.outside, port)
	}
}

// Distance draws a forest and returns the length of its path from the node to a source.
func (s *Sampler) Distance() int64 { return s.distanceIn(s.draw()) }

func (s *Sampler) distanceIn(inForest []bool) int64 {
	node := s.node
	forest := s.network.Merge(partwise.Plan{From: s.free, Allowed: func(port int) bool { return inForest[port] }})

	// The sources of one tree are at distance 0 from each other, so any can be its root.
	source := int64(-1)
	if node.IsSource() {
		source = int64(node.ID())
	}
	rooted := forest.Root(forest.Routes.Max(node, source) == int64(node.ID()))
	var toParent algos.Words
	if slices.Contains(forest.Edges, rooted.Parent) {
		toParent[0] = node.Weight(rooted.Parent)
	}
	return rooted.PathSums(toParent)[0]
}

// draw merges clusters level by level until all have joined the sources, and returns the forest's edges by port.
func (s *Sampler) draw() []bool {
	node := s.node
	inForest := make([]bool, node.Degree())
	for _, port := range s.free.Edges {
		inForest[port] = true
	}
	growth := max(2, algos.Whole/s.beta)
	for c, unit := s.start, int64(0); ; {
		lightest := int64(math.MaxInt64)
		for _, port := range c.outside {
			lightest = min(lightest, node.Weight(port))
		}
		if lightest = s.network.Tree.Min(node, lightest); lightest == math.MaxInt64 {
			return inForest
		}
		// A unit below the lightest edge would waste a level, and one far above the heaviest could overflow.
		unit = max(lightest, min(unit, node.MaxWeight()/growth+1)*growth)
		c = s.decompose(c, unit, inForest)
	}
}
