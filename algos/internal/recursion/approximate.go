package recursion

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// Approximate returns the length of a path to a source that is at most 1+epsilon times the shortest,
// with epsilon in parts of [algos.Whole]. It repeats the wave of Lemma 2.1 with a doubling unit.
//
// On k nodes a wave is off by at most k units. A node that the last wave did not reach is more
// than k/epsilon of this wave's units away, so the first wave to reach it is good enough.
func Approximate(node *algos.Node, epsilon int64) (dist int64, reached bool) {
	top, hasZero := survey(node, node.IsSource())
	if top.Least == infinite {
		return 0, false
	}
	r := rounded{
		ports: node.Ports(), lengths: make([]int64, node.Degree()), weights: block.Weights(node),
		limit:  2*block.CeilDiv(top.Size*algos.Whole, epsilon) + top.Size,
		offset: timed.Unreached, start: path{infinite, block.NoPort},
	}
	if node.IsSource() {
		r.offset, r.start.length = 0, 0
	}

	// The unit is 2^scale. A zero edge takes a step too, so with any of those the first wave is exact only below 1/k.
	scale := 0
	if hasZero {
		scale = -bits.Len64(uint64(top.Size))
	}
	for ; ; scale++ {
		for port, weight := range r.weights {
			r.lengths[port] = lengthAt(scale, weight, r.limit)
		}
		if found := r.listen(node); !reached && found.step != timed.Unreached {
			dist, reached = found.path.length, true
		}
		if !top.Any(node, !reached) {
			return dist, true
		}
	}
}

// lengthAt is weight/2^scale rounded up, from 1 to limit+1.
func lengthAt(scale int, weight, limit int64) int64 {
	switch {
	case scale >= 0:
		return min(max(block.CeilDiv(weight, 1<<scale), 1), limit+1)
	case weight > limit>>-scale:
		return limit + 1
	}
	return max(weight<<-scale, 1)
}
