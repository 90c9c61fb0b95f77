package mincut

import (
	"cmp"
	"math"
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/partwise"
)

// packing is a greedy tree packing, as seen from one node's edges.
type packing struct {
	node    *algos.Node
	network *partwise.Network
	// By port, the weight in the sample and the number of trees that use the edge.
	capacity, uses []int64
	trees          int64
}

func newPacking(node *algos.Node, network *partwise.Network, capacity []int64) *packing {
	return &packing{node: node, network: network, capacity: capacity, uses: make([]int64, node.Degree())}
}

// lotBits is the room for a tie-breaker below the uses in a key.
const lotBits = 20

// addTree packs the spanning tree that is minimal under the loads that its edges would then bear.
// Counting this use too keeps light edges out until heavy ones have had their share. Ties go by
// lot: by ids, a clique would give all of one node's edges to the first tree.
func (p *packing) addTree() (forest *partwise.Forest, spans bool) {
	node, tree := p.node, p.network.Tree
	keys := make([]partwise.Key, node.Degree())
	for port, neighbour := range tree.Neighbours {
		id := int64(node.ID())
		edge := min(id, neighbour)*int64(node.N()) + max(id, neighbour)
		lot := int64(tree.Draw(edge, node.Round()) * (1 << lotBits))
		keys[port] = partwise.Key{(p.uses[port]+1)<<lotBits | lot, p.capacity[port]}
	}
	forest = p.network.Merge(partwise.Plan{
		Allowed: func(port int) bool { return p.capacity[port] > 0 },
		Key:     func(port int) partwise.Key { return keys[port] },
		Compare: func(a, b partwise.Key) int {
			const lot = 1<<lotBits - 1
			return cmp.Or(compareRatios(a[0]>>lotBits, a[1], b[0]>>lotBits, b[1]), cmp.Compare(a[0]&lot, b[0]&lot))
		},
	})
	p.trees++
	for _, port := range forest.Edges {
		p.uses[port]++
	}
	return forest, forest.Routes.Count(node, true) == int64(node.N())
}

// lowerBound bounds the true weight of any cut that crosses every tree at least twice. Such a cut
// holds 2*trees uses, and no unit of its weight bears more than the greatest load. This reads the
// true weights, so it holds however the sample fell.
func (p *packing) lowerBound() int64 {
	bound := int64(math.MaxInt64)
	for port, uses := range p.uses {
		high, low := bits.Mul64(uint64(2*p.trees), uint64(p.node.Weight(port)))
		if high >= uint64(uses) {
			continue // unused, or too lightly loaded for the quotient to fit
		}
		if quotient, rest := bits.Div64(high, low, uint64(uses)); quotient < uint64(bound) {
			bound = int64(quotient + min(rest, 1)) // weights are whole, so round up
		}
	}
	return p.network.Tree.Min(p.node, bound)
}

// compareRatios compares a/b with c/d exactly. None may be negative.
func compareRatios(a, b, c, d int64) int {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(d))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(b))
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}
