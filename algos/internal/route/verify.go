package route

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Tally counts the active parts of a component that a wave did and did not cover.
type Tally struct{ Passed, Failed int64 }

// Verify is Algorithm 2. It returns the timetable of the parts that the wave covers within
// its budget. whole is a timetable in which the component is one part.
//
// Cost: at most 3*Budget+1 rounds, and one aggregation over whole.
// Differs from the paper: a part passes by being covered in time, which is all that
// aggregation needs, so its blocks are not counted.
func Verify(node *algos.Node, wave Wave, whole Table) (Table, Tally) {
	arrivals, reached := wave.spread(node)

	// The part is connected, so if any node was missed, one of them has a neighbour that was not.
	var complain []int
	if wave.Active && !reached {
		complain = wave.Inside
	}
	missed := len(block.Tell(node, complain, algos.Words{})) > 0

	table := Table{Part: wave.Part, Span: wave.Budget, In: arrivals}
	missed, span := table.retrace(node, reached, missed)

	const passed, failed, longest = 0, 1, 2
	var verdict algos.Words
	if wave.Active && wave.Part == int64(node.ID()) {
		verdict = algos.Words{passed: 1, longest: span}
		if missed {
			verdict = algos.Words{failed: 1}
		}
	}
	all := whole.Aggregate(node, verdict, func(a, b algos.Words) algos.Words {
		sum := block.Add(a, b)
		sum[longest] = max(a[longest], b[longest])
		return sum
	})

	// Only the leaders that passed speak, so silence tells the other parts that they failed.
	table.Span = all[longest]
	confirmed := cargo{part: wave.Part, hasOwn: verdict[passed] == 1}
	table.broadcast(node, node.Round(), &confirmed, confirmed.take)
	table.Routed = confirmed.hasOwn
	table.In = slices.DeleteFunc(table.In, confirmed.lacks)
	table.Out = slices.DeleteFunc(table.Out, confirmed.lacks)
	return table, Tally{Passed: all[passed], Failed: all[failed]}
}

// retrace plays the arrivals backwards, so that each node learns whom it was first to inform
// and when. Branches of a shortcut that led to no node of the part stay silent and drop out.
// A leader learns whether its wave missed a node, and how many rounds it took.
func (t *Table) retrace(node *algos.Node, reached, missedNeighbour bool) (missed bool, span int64) {
	for _, hop := range t.In {
		if hop.Part == t.Part {
			span = hop.Round + 1
		}
	}
	held := cargo{part: t.Part, own: algos.Words{block.Bit(missedNeighbour), span}, hasOwn: reached}
	end := node.Round() + t.Span
	hear := func(in algos.Envelope) {
		held.add(in, block.Greatest)
		t.Out = append(t.Out, Hop{Round: end - node.Round(), Port: in.Port, Part: int64(in.Channel)})
	}
	t.convergecast(node, end, &held, hear)
	block.ListenUntil(node, end, hear)
	slices.Reverse(t.Out)
	return held.own[0] != 0, held.own[1]
}
