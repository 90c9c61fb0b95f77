package thinned

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// appointment is the next step in which the ends of a link meet.
type appointment struct {
	link
	step int64
}

// runBare runs a wave without covers, at one round a step. The ends of a link meet about once in
// its length, until one of them has told the other its distance. Neither knows anything that would
// let it skip a meeting, so nobody ever listens to a sleeper.
func runBare(node *algos.Node, links []link, q query, best timed.Arrival) (timed.Arrival, int64) {
	start := node.Round()
	var pending []appointment
	// book arranges to pass on distances from a step on, if they can still arrive within the limit.
	book := func(l link, from int64) {
		if from+l.length <= q.limit {
			pending = append(pending, appointment{l, roundUp(from, floorPowerOfTwo(l.length))})
		}
	}
	for _, l := range links {
		if q.floors == nil {
			book(l, 0)
		} else {
			book(l, min(q.floor, q.floors[l.port]))
		}
	}

	var due []link
	var ports []int
	for len(pending) > 0 {
		step := unknown
		for _, a := range pending {
			step = min(step, a.step)
		}
		due, ports = due[:0], ports[:0]
		pending = slices.DeleteFunc(pending, func(a appointment) bool {
			if a.step == step {
				due, ports = append(due, a.link), append(ports, a.port)
			}
			return a.step == step
		})

		node.SleepUntil(start + step)
		if best.Step <= step {
			block.Send(node, ports, algos.Words{best.Step})
			node.Meet(ports...)
			continue
		}
		inbox := node.Meet(ports...)
		for _, l := range due {
			if words, ok := block.ArrivedOn(inbox, l.port); !ok {
				book(l, step+1)
			} else if words[0]+l.length < best.Step {
				best = timed.Arrival{Step: words[0] + l.length, Port: l.port}
			}
		}
	}
	return best, start + max(0, q.limit)
}
