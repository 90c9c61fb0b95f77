// Package tour computes on forests by Euler tours (section 4). Each operation
// works in all trees at once, and takes one scan of O(log n) rounds unless it says otherwise.
package tour

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
)

// Forest is one node's share of a forest.
type Forest struct {
	Edges *orient.Edges
	// Ports are the node's edges in the forest. A tour that arrives by one leaves by the next.
	Ports []int
	// Largest bounds the nodes of a tree. It is the same at all nodes.
	Largest int
}

func (f Forest) node() *algos.Node { return f.Edges.Node() }

// After returns the port by which the tour leaves when it has arrived by Ports[i].
func (f Forest) After(i int) int { return f.Ports[(i+1)%len(f.Ports)] }

// Tour links the darts of each tree into a ring. At a root the ring is cut, to start with the first port.
func (f Forest) Tour(isRoot bool) *ring.Walks {
	turn := make([]int, f.node().Degree())
	for i, port := range f.Ports {
		turn[port] = f.After(i)
		if isRoot && i == len(f.Ports)-1 {
			turn[port] = orient.None
		}
	}
	return ring.New(f.Edges, f.Ports, turn, 2*(f.Largest-1))
}

// Least returns the least value of any node in this node's tree (Lemma 3).
func (f Forest) Least(mine ring.Value) ring.Value {
	spans := f.Tour(false).Scan(func(int) ring.Value { return mine }, ring.Least)
	if len(f.Ports) == 0 {
		return mine
	}
	return spans[f.Ports[0]].From
}

// Leader returns the least id in this node's tree.
func (f Forest) Leader() int { return int(f.Least(ring.Value{int64(f.node().ID())})[0]) }

// Sides is what a node sees of its tree.
type Sides struct {
	// Parent is the port towards the root, or [orient.None] at the root.
	Parent int
	// Beyond holds, by port, the sum over the nodes that the port leads to.
	Beyond []int64
	// Total is the sum over the whole tree.
	Total int64
}

// Sums roots each tree (Lemma 4) and adds up the nodes' numbers on each side of each edge (Lemma 6).
// Every tree needs exactly one root.
func (f Forest) Sums(isRoot bool, mine int64) Sides {
	const rank, sum = 0, 1
	value := func(port int) ring.Value {
		if port == f.Ports[0] {
			return ring.Value{rank: 1, sum: mine}
		}
		return ring.Value{rank: 1}
	}
	spans := f.Tour(isRoot).Scan(value, ring.Sum)
	sides := Sides{Parent: orient.None, Beyond: make([]int64, len(spans)), Total: mine}
	for i, port := range f.Ports {
		// What lies beyond a port is toured between leaving by it and leaving by the next.
		left, back := spans[port], spans[f.After(i)]
		sides.Total = left.UpTo[sum] + left.From[sum] - value(port)[sum]
		sides.Beyond[port] = back.UpTo[sum] - value(f.After(i))[sum] - left.UpTo[sum]
		if passesCut := back.UpTo[rank] <= left.UpTo[rank]; passesCut {
			sides.Beyond[port] += sides.Total
			if !isRoot {
				sides.Parent = port
			}
		}
	}
	return sides
}

// Parent returns the port towards the root (Lemma 4).
func (f Forest) Parent(isRoot bool) int { return f.Sums(isRoot, 0).Parent }

// Announce takes one local round, on the ports among. It returns the edges that either end has chosen.
func Announce(node *algos.Node, among []int, chosen ...int) []int {
	block.Send(node, chosen, algos.Words{})
	either := slices.Clone(chosen)
	for _, in := range node.Meet(among...) {
		either = append(either, in.Port)
	}
	slices.Sort(either)
	return slices.Compact(either)
}
