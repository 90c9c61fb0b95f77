package cactus

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Distance returns the distance to the nearest source and the port towards it, which is [orient.None] at a source.
func (n *Network) Distance() (dist int64, parent int) {
	switch {
	case n.class == Path || n.class == Cycle:
		return n.alongTheLine()
	case n.node.Sources() == 1: // Theorems 5, 10 and 17
		tree, _ := n.shortestPathTree(n.node.IsSource())
		return tree.Depth.Dist, tree.Up
	}
	return n.fromSeveralSources()
}

// alongTheLine is Theorems 1 and 2, in one scan: walk both ways until a source, turning round at the end of a path.
func (n *Network) alongTheLine() (dist int64, parent int) {
	node := n.node
	turn := make([]int, node.Degree())
	for port := range turn {
		turn[port] = node.Degree() - 1 - port
		if node.IsSource() {
			turn[port] = orient.None
		}
	}
	spans := ring.New(n.edges, node.Ports(), turn, 2*(node.N()-1)).Scan(func(port int) ring.Value { return n.edge(port).Value() }, ring.Sum)
	best, parent := tour.Start(node.IsSource(), 0), orient.None
	for port, span := range spans {
		if shorter := tour.Shorter(best, tour.LabelOf(span.From)); shorter != best {
			best, parent = shorter, port
		}
	}
	return best.Dist, parent
}

// fromSeveralSources goes beyond the paper, within its bound. Seen from any root, a shortest path
// climbs the shortest-path tree, may follow one cycle, and descends the tree.
func (n *Network) fromSeveralSources() (dist int64, parent int) {
	node := n.node
	tree, cycles := n.shortestPathTree(node.ID() == 0)
	best := tree.FromBelow(tour.Start(node.IsSource(), 0))
	if cycles != nil {
		best = cycles.fromMembers(best)
	}
	best = tree.FromAbove(best)

	node.SendAll(algos.Message{Words: algos.Words{best.Dist, best.Hops}})
	for _, in := range node.Meet(node.Ports()...) {
		if (tour.Label{Dist: in.Words[0], Hops: in.Words[1]}).Plus(n.edge(in.Port)) == best {
			return best.Dist, in.Port
		}
	}
	return best.Dist, orient.None
}

// fromMembers extends the members' paths along their cycle. Paths through the anchor are left to the tree.
func (c *cycles) fromMembers(mine tour.Label) tour.Label {
	var ways []way
	if c.member {
		ways = []way{c.back, c.ahead}
	}
	spans := c.walks.Scan(func(port int) ring.Value {
		for _, w := range ways {
			if w.port == port {
				return mine.Plus(w.length).Value()
			}
		}
		return ring.Infinite
	}, ring.Least)
	for _, w := range ways {
		mine = tour.Shorter(mine, tour.LabelOf(spans[w.port].UpTo).Minus(w.length))
	}
	return mine
}

func (n *Network) edge(port int) tour.Label { return tour.Label{Dist: n.node.Weight(port), Hops: 1} }
