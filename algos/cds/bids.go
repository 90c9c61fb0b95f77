package cds

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// price is a weight per unit of gain, rounded down to one of four steps per doubling. Prices order like the
// ratios. Rounding lets near rivals go in the same iteration, where exact ones could wait in a long chain.
type price = int64

const noPrice price = math.MaxInt64

// priceOf keeps the exponent and two more bits of a quotient, which all platforms round alike.
func priceOf(weight, gain int64) price {
	const droppedBits = 50
	if gain == 0 {
		return noPrice
	}
	return price(math.Float64bits(float64(weight)/float64(gain)) >> droppedBits)
}

// A bid asks for votes. [block.First] prefers the least price, and then goes by lot.
var noBid = algos.Words{noPrice}

func newBid(node *algos.Node, p price) algos.Words {
	if p == noPrice {
		return noBid
	}
	return algos.Words{p, node.Rand().Int64(), int64(node.ID())}
}

// bestBid sends a bid on some ports, and returns the best of those that arrive.
func bestBid(node *algos.Node, ports []int, bid algos.Words) (best algos.Words, from int) {
	best, from = noBid, block.NoPort
	for _, in := range block.Tell(node, portsIf(bid != noBid, ports), bid) {
		if block.First(best, in.Words) != best {
			best, from = in.Words, in.Port
		}
	}
	return best, from
}

// elected reports whether a bid has enough votes. Each voter then pays at most about twice the bid's price.
func elected(votes, gain int64) bool { return votes > 0 && 2*votes >= gain }

// signal spends one round, in which the node signals on some ports, and returns those on which it was signalled.
func signal(node *algos.Node, ports []int) (heard []int) {
	for _, in := range block.Tell(node, ports, algos.Words{}) {
		heard = append(heard, in.Port)
	}
	return heard
}

func portsIf(condition bool, ports []int) []int {
	if !condition {
		return nil
	}
	return ports
}
