package partwise

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
)

// What lies behind an exit, in order of preference.
const (
	growingTarget int64 = iota
	completeTarget
	noTarget
)

// exit is an edge that leaves a part. It fits in one message.
type exit struct {
	target int64
	key    Key
	// low and high are the ids of its ends, and leader is that of the part behind it.
	low, high, leader int64
}

func (e exit) words() algos.Words {
	return algos.Words{e.target, e.key[0], e.key[1], e.low, e.high, e.leader}
}

func exitIn(words algos.Words) exit {
	return exit{target: words[0], key: Key{words[1], words[2]}, low: words[3], high: words[4], leader: words[5]}
}

func (p Plan) prefers(a, b exit) bool {
	if a.target != b.target || a.target == noTarget {
		return a.target < b.target
	}
	var order int
	if p.Compare != nil {
		order = p.Compare(a.key, b.key)
	} else {
		order = slices.Compare(a.key[:], b.key[:])
	}
	return cmp.Or(order, cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high)) < 0
}

// ownExit returns the best exit among the node's own edges.
func (m *merger) ownExit() (best exit, bestPort int) {
	best = exit{target: noTarget}
	for _, port := range m.allowed {
		if m.complete || m.behind[port] == m.Leader {
			continue
		}
		id, neighbour := m.network.id(), m.network.Tree.Neighbours[port]
		candidate := exit{low: min(id, neighbour), high: max(id, neighbour), leader: m.behind[port]}
		if m.completeBehind[port] {
			candidate.target = completeTarget
		}
		if m.plan.Key != nil {
			candidate.key = m.plan.Key(port)
		}
		if m.plan.prefers(candidate, best) {
			best, bestPort = candidate, port
		}
	}
	return best, bestPort
}

// leastExit returns the best exit of the whole part.
func (m *merger) leastExit(own exit) exit {
	return exitIn(m.Routes.Aggregate(m.node, own.words(), func(a, b algos.Words) algos.Words {
		if m.plan.prefers(exitIn(b), exitIn(a)) {
			return b
		}
		return a
	}))
}
