package spanner

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/proximity"
)

// buy plays the search that has just ended backwards, in as many rounds, and returns
// the ports of the edges bought. Both ends of an edge learn of its purchase.
//
// A request for a path answers the message that brought the path, in the round that mirrors it.
// That neighbour sent one triplet a round, so no two requests compete for an edge; and it had its
// entry before it sent it, so the request is in time to be passed on. The same holds for
// a centre's orders, which answer what its members announced.
func buy(node *algos.Node, rounds int64, entries, orders []proximity.Entry) (bought []int) {
	start := node.Round()
	requested := map[int]bool{}
	hear := func(in algos.Envelope) {
		requested[int(in.Words[0])] = true
		bought = append(bought, in.Port)
	}
	for _, r := range replies(entries, orders) {
		block.ListenUntil(node, start+(start-1-r.Round), hear)
		if r.isOrder || requested[r.Source] {
			node.Send(r.Port, algos.Message{Tag: tagBuy, Words: algos.Words{int64(r.Source)}})
			bought = append(bought, r.Port)
		}
	}
	block.ListenUntil(node, start+rounds, hear)
	return bought
}

// reply is a message of the search that the node may have to answer.
type reply struct {
	proximity.Entry
	isOrder bool
}

// replies lists those messages, latest first. One that set an entry and also won an order appears once, as the order.
func replies(entries, orders []proximity.Entry) []reply {
	var all []reply
	for _, order := range orders {
		all = append(all, reply{Entry: order, isOrder: true})
	}
	for _, entry := range entries {
		if entry.Port != block.NoPort {
			all = append(all, reply{Entry: entry})
		}
	}
	latestFirst := func(a, b reply) int { return cmp.Or(cmp.Compare(b.Round, a.Round), cmp.Compare(a.Port, b.Port)) }
	slices.SortStableFunc(all, latestFirst)
	return slices.CompactFunc(all, func(a, b reply) bool { return latestFirst(a, b) == 0 })
}
