package cactus

import (
	"slices"

	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// cycles is one node's view of all cycles, each cut open at its anchor: its node nearest to the root.
// A node may anchor many cycles, but it is a member, which is any other node, of at most one.
type cycles struct {
	// ports lists the node's edges on all cycles.
	ports []int
	// walks go round each cycle in both directions, from the anchor to the anchor.
	walks  *ring.Walks
	member bool
	// back and ahead are a member's ways to its anchor. All members agree on which direction is which.
	back, ahead way
}

type way struct {
	port   int
	length tour.Label
}

// cutAtAnchors takes the parent in a rooted spanning tree. A node is a member of the cycle
// that holds the edge to its parent, and anchors its other cycles, which replaces Lemma 15.
func (n *Network) cutAtAnchors(parent int) *cycles {
	c := &cycles{member: parent != orient.None && n.partner[parent] != orient.None}
	for port, partner := range n.partner {
		if partner != orient.None {
			c.ports = append(c.ports, port)
		}
	}
	turn := slices.Repeat([]int{orient.None}, n.node.Degree())
	if c.member {
		turn[parent], turn[n.partner[parent]] = n.partner[parent], parent
	}
	c.walks = ring.New(n.edges, c.ports, turn, n.node.N())

	const lastDart = 2
	spans := c.walks.Scan(
		func(port int) ring.Value {
			return ring.Value{n.node.Weight(port), 1, lastDart: int64(n.edges.Out(port))}
		},
		func(a, b ring.Value) ring.Value { return ring.Value{a[0] + b[0], a[1] + b[1], lastDart: b[lastDart]} },
	)
	if c.member {
		by := func(port int) way { return way{port, tour.Label{Dist: spans[port].From[0], Hops: spans[port].From[1]}} }
		c.back, c.ahead = by(parent), by(n.partner[parent])
		if spans[c.back.port].From[lastDart] > spans[c.ahead.port].From[lastDart] {
			c.back, c.ahead = c.ahead, c.back
		}
	}
	return c
}

// shorter returns a member's shortest way to its anchor.
func (c *cycles) shorter() way {
	if tour.Shorter(c.back.length, c.ahead.length) == c.back.length {
		return c.back
	}
	return c.ahead
}

// owns reports whether a port is on the cycle that this node is a member of.
func (c *cycles) owns(port int) bool {
	return c.member && (port == c.back.port || port == c.ahead.port)
}

// shortestPathTree builds the paper's S_G (Lemma 16): every member takes its shorter way to the anchor,
// which leaves one edge of each cycle unused. A tree is its own, and has no cycles to return.
func (n *Network) shortestPathTree(isRoot bool) (*tour.Rooted, *cycles) {
	spanning := n.forest(n.tree)
	parent := spanning.Parent(isRoot)
	if n.class == Tree {
		return spanning.Hang(parent), nil
	}
	c := n.cutAtAnchors(parent)
	var chosen []int
	if c.member {
		parent = c.shorter().port
		chosen = append(chosen, parent)
	}
	unused := block.Without(c.ports, tour.Announce(n.node, c.ports, chosen...))
	return n.forest(block.Without(n.node.Ports(), unused)).Hang(parent), c
}
