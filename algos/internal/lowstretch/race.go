package lowstretch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
	"example.com/torpor/algos/internal/route"
)

// claim is a search's bid for a cluster. The least, field by field, takes it.
type claim struct {
	// tick is when the search arrives. Between searches that tie, the lot of their origin decides.
	tick, lot int64
	// length adds up the edges between clusters that the search has crossed.
	length int64
	// origin leads the cluster that started the search, and entry is the node at which it arrives.
	origin, entry int64
}

const never = math.MaxInt64

func (c claim) words() algos.Words { return algos.Words{c.tick, c.lot, c.length, c.origin, c.entry} }

func claimIn(w algos.Words) claim { return claim{w[0], w[1], w[2], w[3], w[4]} }

// race is one low-diameter decomposition, after Miller, Peng and Xu. Each cluster starts a search at a
// random tick up to 0, unless another has taken it by then. An edge takes a tick for each unit of weight
// or part of one, and a cluster takes none.
type race struct {
	node    *algos.Node
	cluster cluster
	routes  route.Table
	unit    int64
	// first is the least claim to reach this node, and port is the edge that it came by.
	first claim
	port  int

	taken    bool
	origin   int64   // of the search that took the cluster
	behind   []int64 // the same for the cluster behind each outside port
	inForest []bool
}

// decompose runs one race, marks the edges by which clusters were taken, and returns the merged cluster.
// It takes O(log(n)/beta) aggregations with high probability.
func (s *Sampler) decompose(c cluster, unit int64, inForest []bool) cluster {
	node, whole, id := s.node, s.network.Tree, int64(s.node.ID())
	r := race{node: node, cluster: c, unit: unit, first: claim{tick: never}, port: block.NoPort, behind: make([]int64, node.Degree()), inForest: inForest}
	r.routes = s.network.Route(partwise.Part{Leader: c.leader, Inside: c.inside, Idle: c.leader == s.sources()})
	if c.leader == id {
		r.first = claim{tick: -headStart(node.Rand(), s.beta), lot: 1 + node.Rand().Int64N(1<<62), origin: id, entry: id}
	}
	tick := whole.Min(node, r.first.tick) - 1
	if c.leader == s.sources() {
		r.first = claim{tick: tick, origin: c.leader, entry: id}
	}

	// Asking the whole component for the next busy tick pays only once in so many ticks.
	const leastStride = 8
	stride := leastStride + whole.Span/(r.routes.Span+1)
	for tick <= 0 {
		for end := min(tick+stride, 1); tick < end; tick++ {
			r.step(tick)
		}
		if tick <= 0 {
			tick = whole.Min(node, r.first.tick)
		}
	}

	merged := cluster{leader: r.origin, inside: slices.Clone(c.inside)}
	for _, port := range c.outside {
		merged.place(port, r.behind[port])
	}
	return merged
}

// step lets each cluster that a search reaches in this tick pass it on.
func (r *race) step(tick int64) {
	const wordLot, wordLength, wordOrigin, wordEntered = 0, 1, 2, 3
	node := r.node
	if won := claimIn(r.routes.Aggregate(node, r.first.words(), block.First)); won.tick == tick {
		for _, port := range r.cluster.outside {
			entered := won == r.first && port == r.port
			r.inForest[port] = r.inForest[port] || entered
			node.Send(port, algos.Message{Words: algos.Words{wordLot: won.lot, wordLength: won.length, wordOrigin: won.origin, wordEntered: block.Bit(entered)}})
		}
		r.taken, r.origin, r.first = true, won.origin, claim{tick: never}
	}
	for _, in := range node.Listen(r.cluster.outside...) {
		r.behind[in.Port] = in.Words[wordOrigin]
		r.inForest[in.Port] = r.inForest[in.Port] || in.Words[wordEntered] != 0
		weight := node.Weight(in.Port)
		bid := claim{tick + block.CeilDiv(weight, r.unit), in.Words[wordLot], in.Words[wordLength] + weight, in.Words[wordOrigin], int64(node.ID())}
		if !r.taken && block.First(r.first.words(), bid.words()) != r.first.words() {
			r.first, r.port = bid, in.Port
		}
	}
}

// headStart draws from the geometric distribution with mean 1/beta, the exponential one in whole ticks.
// Its binary digits are independent: digit i is 1 with odds q^(2^i), where q = 1/(1+beta).
func headStart(random *rand.Rand, beta int64) (ticks int64) {
	const one = 1 << 31
	for digit, odds := int64(1), one*algos.Whole/(algos.Whole+beta); odds > 0; digit, odds = 2*digit, odds*odds/one {
		if random.Int64N(one+odds) < odds {
			ticks += digit
		}
	}
	return ticks
}
