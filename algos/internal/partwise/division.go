package partwise

import (
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/route"
)

// division is a node's place in a sub-part division (Definition 4.1).
type division struct {
	representative int64
	// tree holds the ports of the sub-part's spanning tree, and exits those to the part's other sub-parts.
	tree, exits []int
}

func (n *Network) divide(part Part) division {
	switch {
	case n.NoSubParts:
		return division{representative: n.id(), exits: slices.Clone(part.Inside)}
	case n.method == Deterministic:
		return n.divideByMerging(part)
	default:
		return n.divideBySampling(part)
	}
}

// divideBySampling is Algorithm 3: random representatives claim the nodes nearest to them.
//
// Differs from the paper, whose one draw at rate log(n)/D picks nearly every node at practical
// sizes and may leave some unclaimed. Here the rate starts at 2/D and doubles every D rounds among
// the unclaimed, and the last draw is certain. That leaves O(|P|/D) sub-parts in expectation,
// not a factor log n more, and costs a factor log log n in rounds and radius.
func (n *Network) divideBySampling(part Part) division {
	const unclaimed = -1
	node, depth := n.node, n.depth()
	d := division{representative: unclaimed}
	behind := make([]int64, node.Degree())

	settle := func(representative int64) {
		d.representative = representative
		for _, port := range part.Inside {
			isParent := len(d.tree) > 0 && port == d.tree[0]
			node.Send(port, algos.Message{Words: algos.Words{representative, block.Bit(isParent)}})
		}
	}
	hear := func(in algos.Envelope) {
		behind[in.Port] = in.Words[0]
		if d.representative == unclaimed {
			d.tree = []int{in.Port}
			settle(in.Words[0])
		} else if in.Words[1] != 0 {
			d.tree = append(d.tree, in.Port)
		}
	}
	for odds := int64(2); odds < min(depth, 2*int64(bits.Len(uint(node.N())))); odds *= 2 {
		if d.representative == unclaimed && node.Rand().Int64N(depth) < odds {
			settle(n.id())
		}
		block.ListenUntil(node, node.Round()+depth, hear)
	}
	if d.representative == unclaimed {
		settle(n.id())
	}
	block.ListenUntil(node, node.Round()+1, hear)
	d.findExits(part, behind)
	return d
}

// divideByMerging is Algorithm 6: sub-parts merge until they have D nodes, which keeps
// their radius within 3D-4. A sub-part that is still growing is too small to need a shortcut.
func (n *Network) divideByMerging(part Part) division {
	inside := make([]bool, n.node.Degree())
	for _, port := range part.Inside {
		inside[port] = true
	}
	plan := Plan{Allowed: func(port int) bool { return inside[port] }, Enough: n.depth()}
	forest := n.merge(plan, func(subPart Part) route.Table {
		// One that this search does not cover has more than D nodes.
		routes, _ := n.searchInside(subPart, n.depth()-1)
		return routes
	})
	d := division{representative: forest.Leader, tree: forest.Edges}
	d.findExits(part, forest.behind)
	return d
}

// findExits takes the representative behind each port.
func (d *division) findExits(part Part, behind []int64) {
	for _, port := range part.Inside {
		if behind[port] != d.representative {
			d.exits = append(d.exits, port)
		}
	}
}
