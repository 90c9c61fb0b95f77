// Package cds finds a light connected dominating set: its members induce a connected subgraph,
// and every other node has one as a neighbour. Each node outputs member.
package cds

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// Shortcuts picks a dominating set greedily, links its components by cheap stars, and drops spare leaves.
//
// Source: Haeupler, Hershkowitz and Wajc, Corollary A.2, after Ghaffari.
// Needs: nothing. Each component gets a set of its own, within O(log n) of its least weight on every run.
// Cost: O(log n) phases of one labelling and a number of aggregations that is measured, not proved.
// Differs from the paper's source: rivals are thinned out by votes, and not by marking at random.
// That makes the bound on the weight certain, and loses the proof of the bound on the rounds.
var Shortcuts = algos.Program{
	Name:  "cds/shortcuts",
	Model: algos.AlwaysAwake,
	Input: algos.NodeWeights,
	Main: func(node *algos.Node) algos.Output {
		network := partwise.Open(node, partwise.Randomized)
		member, tree := connect(node, network, dominate(node, network.Tree))
		return algos.Output{{Name: "member", Value: algos.Bool(prune(node, member, tree))}}
	},
}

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
