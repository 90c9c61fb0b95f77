package tour

import (
	"slices"

	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
)

// Rooted is one node's share of a rooted forest. A subtree is an interval of its tour.
type Rooted struct {
	Forest
	// Up is the port to the parent, or [orient.None] at a root.
	Up int
	// Depth is the length of the path from the root.
	Depth Label

	tour *ring.Walks
	// darts counts those of the subtree and of the edge above it.
	darts int
}

// Hang finds the depths in a forest whose nodes know their parents (Theorem 5).
func (f Forest) Hang(parent int) *Rooted {
	r := &Rooted{Forest: f, Up: parent, tour: f.Tour(parent == orient.None)}
	const rank = 2
	spans := r.tour.Scan(func(port int) ring.Value {
		step := f.descent(parent, port)
		return ring.Value{step.Dist, step.Hops, rank: 1}
	}, ring.Sum)
	if parent != orient.None {
		last, first := spans[parent].UpTo, spans[f.After(slices.Index(f.Ports, parent))].UpTo
		r.Depth = Label{Dist: last[0], Hops: last[1]}.Minus(f.descent(parent, parent))
		r.darts = int(last[rank]-first[rank]) + 2
	}
	return r
}

// ToRoot is [Forest.Hang] for a node that wants only the id of its root and the distance to it.
func (f Forest) ToRoot(parent int) (root int, dist int64) {
	id, isRoot := f.node().ID(), parent == orient.None
	spans := f.Tour(isRoot).Scan(func(port int) ring.Value {
		if isRoot && port == f.Ports[0] {
			return ring.Value{f.descent(parent, port).Dist, int64(id)}
		}
		return ring.Value{f.descent(parent, port).Dist}
	}, ring.Sum)
	if isRoot {
		return id, 0
	}
	return int(spans[parent].UpTo[1]), spans[parent].UpTo[0] + f.node().Weight(parent)
}

// descent is how much deeper the tour gets by leaving through a port.
func (f Forest) descent(parent, port int) Label {
	if port == parent {
		return Label{Dist: -f.node().Weight(port), Hops: -1}
	}
	return Label{Dist: f.node().Weight(port), Hops: 1}
}

// Heights returns, by port, the length of the longest path down that starts with that edge,
// or 0 if it leads to no child. The greatest is the node's height (Lemma 7).
func (r *Rooted) Heights() []int64 {
	deepest := r.leastInSubtrees(ring.Value{-r.Depth.Dist})
	heights := make([]int64, len(deepest))
	for _, port := range r.Ports {
		if port != r.Up {
			heights[port] = -deepest[port][0] - r.Depth.Dist
		}
	}
	return heights
}

// LongestThrough joins the two longest of a node's ways down. It is the paper's m(v), or h(v) if there is just one.
func LongestThrough(heights []int64) int64 {
	var first, second int64
	for _, height := range heights {
		first, second = max(first, height), max(second, min(first, height))
	}
	return first + second
}

// Nearest returns the shortest path to this node from any node, given the label that paths start
// with at each (Lemma 24). Such a path climbs and then descends, so this takes two scans.
func (r *Rooted) Nearest(mine Label) Label { return r.FromAbove(r.FromBelow(mine)) }

// FromBelow is [Rooted.Nearest] for paths from this node's subtree.
func (r *Rooted) FromBelow(mine Label) Label {
	least := r.leastInSubtrees(mine.Plus(r.Depth).Value())
	for _, port := range r.Ports {
		mine = Shorter(mine, LabelOf(least[port]).Minus(r.Depth))
	}
	return mine
}

// FromAbove is [Rooted.Nearest] for paths from this node and its ancestors.
func (r *Rooted) FromAbove(mine Label) Label {
	least := r.tour.LeastAround(func(int) ring.Value { return mine.Minus(r.Depth).Value() }, r.closes)
	if r.Up == orient.None {
		return mine
	}
	return LabelOf(least[r.Up]).Plus(r.Depth)
}

// leastInSubtrees returns, by port, the least value of the nodes under that edge.
func (r *Rooted) leastInSubtrees(mine ring.Value) []ring.Value {
	return r.tour.LeastWithin(func(port int) ring.Value {
		if port == r.Up {
			return mine
		}
		return ring.Infinite
	}, r.closes)
}

func (r *Rooted) closes(port int) int {
	if port == r.Up {
		return r.darts
	}
	return 0
}
