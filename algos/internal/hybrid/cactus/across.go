package cactus

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/ring"
)

// A cycle's near half reaches the anchor by going back, and its far half by going ahead.
const (
	near = iota
	far
)

// stop is a member of a cycle of weight W, at position p from the anchor, with a pendant path of length h.
//
// Near stop i and far stop j are p_j-p_i apart if 2p_j-W <= 2p_i, and W-p_j+p_i otherwise. So in the order of those
// keys, the distance between the ends of their pendants is the earlier one's asEarlier plus the later one's asLater.
type stop struct {
	half, key          int64
	asEarlier, asLater int64
	// The stops of the cycle lie at the nodes with the ids first..first+count-1. An unused place has a count of 0.
	first, count int
}

func (s stop) message() algos.Message {
	return algos.Message{Words: algos.Words{s.half, s.key, s.asEarlier, s.asLater, int64(s.first), int64(s.count)}}
}

func stopIn(w algos.Words) stop { return stop{w[0], w[1], w[2], w[3], int(w[4]), int(w[5])} }

// longestAcross finds, on all cycles at once, the farthest pair of pendants that hang from different halves.
// The greatest result of any node is their distance. It is deterministic and takes O(log n) rounds.
//
// The paper defers this step to its full version, so the method here may not be its authors'.
func (c *cycles) longestAcross(node *algos.Node, pendant int64) int64 {
	post := global.NewPost(node)
	held := merge(node, post, c.layOut(node, post, pendant))

	// best holds the greatest asEarlier of each half, over ever more of the stops up to this one.
	const none = math.MinInt64 / 2
	best := algos.Words{near: none, far: none}
	best[held.half] = held.asEarlier
	for k := range global.Doublings(node.N()) {
		if to := node.ID() + 1<<k; to < held.first+held.count {
			post.Send(to, algos.Message{Words: best})
		}
		for _, in := range post.Deliver() {
			best[near], best[far] = max(best[near], in.Words[near]), max(best[far], in.Words[far])
		}
	}
	return max(0, best[near+far-held.half]+held.asLater)
}

// layOut gives each cycle a range of ids, and sends its stops there: the near half reversed, then the far half,
// so that the keys fall and then rise. There are fewer members than nodes. It returns the stop that lands here.
func (c *cycles) layOut(node *algos.Node, post *global.Post, pendant int64) (held stop) {
	index, p := int(c.back.length.Hops), c.back.length.Dist
	whole := c.back.length.Plus(c.ahead.length)
	mine := stop{half: far, key: 2*p - whole.Dist, asEarlier: pendant + p, asLater: pendant + whole.Dist - p, count: int(whole.Hops) - 1}
	if c.shorter() == c.back {
		mine.half, mine.key, mine.asLater = near, 2*p, pendant-p
	}

	// The first member claims the range for all.
	leads := int(block.Bit(index == 1))
	claimed, _ := global.Claim(node, leads*mine.count)
	share := ring.Value{int64(leads * claimed), block.Bit(mine.half == near)}
	spans := c.walks.Scan(func(port int) ring.Value {
		if c.owns(port) {
			return share
		}
		return ring.Value{}
	}, ring.Sum)

	if c.member {
		span, place := spans[c.ahead.port], index-1
		if mine.half == near {
			place = int(span.From[1]) - 1 // the near stops after this one
		}
		mine.first = int(span.UpTo[0])
		post.Send(mine.first+place, mine.message())
	}
	for _, in := range post.Deliver() {
		held = stopIn(in.Words)
	}
	return held
}

// merge sorts each cycle's stops by Batcher's bitonic merge. Places beyond the last act as if they held infinite keys.
func merge(node *algos.Node, post *global.Post, held stop) stop {
	place := node.ID() - held.first
	for k := global.Doublings(node.N()) - 1; k >= 0; k-- {
		other := place ^ 1<<k
		if max(place, other) < held.count {
			post.Send(held.first+other, held.message())
		}
		for _, in := range post.Deliver() {
			if theirs := stopIn(in.Words); place < other && theirs.key < held.key || place > other && theirs.key > held.key {
				held = theirs
			}
		}
	}
	return held
}
