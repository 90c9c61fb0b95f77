package partwise

import (
	"example.com/torpor/algos/internal/route"
	"example.com/torpor/algos/internal/shortcut"
)

// Part is what a node knows of a connected part that has a leader.
type Part struct {
	Leader int64
	// Inside holds ports to other nodes of the part. Both ends list an edge, and the edges connect the part.
	Inside []int
	// Idle parts need no timetable.
	Idle bool
}

// Route builds the timetable of a partition whose leaders are known: Theorem 1.2, up to the aggregation itself.
//
// Parts that reach all their nodes within D hops need nothing more. The others are divided into
// sub-parts, and then claim shortcuts until each has one that passes verification.
func (n *Network) Route(part Part) route.Table {
	routes, tally := n.searchInside(part, n.depth())
	if tally.Failed == 0 {
		return routes
	}
	if part.Idle || routes.Routed {
		part.Idle, part.Inside = true, nil
	}
	division := n.divide(part)
	links := append(division.exits, division.tree...)

	for guess := (quality{rounds: n.depth(), congestion: n.depth()}); tally.Failed > 0; {
		active := !part.Idle && !routes.Routed
		var own []int64
		if active && division.representative == n.id() {
			own = []int64{part.Leader}
		}
		claimed := n.claim(own, guess.congestion, tally.Failed)
		wave := route.Wave{Part: part.Leader, Active: active, Inside: links, Shortcut: claimed.Ports, Budget: guess.budget(claimed)}
		if n.method == Randomized && active && part.Leader == n.id() {
			wave.Delay = n.node.Rand().Int64N(max(1, claimed.Congestion))
		}
		var frozen route.Table
		frozen, tally = route.Verify(n.node, wave, n.Tree.Table)
		routes.Append(frozen)
		if tally.Passed < tally.Failed {
			guess = n.nextGuess(guess)
		}
	}
	return routes
}

// quality is a guess at the best shortcut. Congestion up to D is free, so both start at D.
type quality struct {
	// rounds stands for bD if randomized, and for b(D+c) if deterministic.
	rounds, congestion int64
}

// budget leaves time, for each block, to reach a representative, cross the block up and
// down, and leave the last sub-part; and for a random delay and the queues after it.
// Its constants affect only the cost, since a guess that is too tight is doubled.
func (q quality) budget(claimed shortcut.Shortcut) int64 { return 5*q.rounds + 2*claimed.Congestion }

// nextGuess follows a guess that served fewer than half of the parts, and so was too low.
// Without random delays every block pays the congestion, so each budget is tried with every lesser one.
func (n *Network) nextGuess(q quality) quality {
	switch {
	case n.method == Randomized:
		return quality{rounds: 2 * q.rounds, congestion: 2 * q.congestion}
	case q.congestion < q.rounds:
		return quality{rounds: q.rounds, congestion: 2 * q.congestion}
	default:
		return quality{rounds: 2 * q.rounds, congestion: n.depth()}
	}
}

func (n *Network) claim(own []int64, congestion, parts int64) shortcut.Shortcut {
	if n.method == Randomized {
		return shortcut.CoreFast(n.node, n.Tree, own, congestion)
	}
	if n.paths == nil {
		n.paths = shortcut.Decompose(n.node, n.Tree)
	}
	return n.paths.Claim(n.node, own, congestion, parts)
}

// searchInside routes the parts whose nodes are all within so many hops of the leader, on their own edges.
func (n *Network) searchInside(part Part, hops int64) (route.Table, route.Tally) {
	return route.Verify(n.node, route.Wave{Part: part.Leader, Active: !part.Idle, Inside: part.Inside, Budget: hops}, n.Tree.Table)
}
