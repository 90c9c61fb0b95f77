package forest

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Barrier is a convergecast and broadcast for nodes that arrive at unknown times. The tree
// offers both once per period, so a waiting node is awake in at most two rounds of each.
//
// Source: Ghaffari and Trygub, section 3.1.1.
// Cost: at most two messages per edge and direction.
type Barrier struct {
	Tree
	// Since is the first round of the first period, and Period at least [Tree.ShortestPeriod].
	Since, Period int64
	// Away says that this node was busy at Since, and ParentAway the same of its parent.
	// Busy nodes must not be listening on a tree edge whose other end has arrived.
	Away, ParentAway bool
}

// ShortestPeriod is the time for one pass up and one down.
func (t Tree) ShortestPeriod() int64 { return 2*t.Height + 2 }

const (
	tagReport algos.Tag = iota + 1
	// tagAsk says that a report sent before now was not heard.
	tagAsk
)

// Wait folds all nodes' values. On the way down, relay turns what a node got from
// its parent, or the root's total, into what it tells its children. All nodes return in one round.
func (b Barrier) Wait(node *algos.Node, value algos.Words, fold block.Combine, relay func(algos.Words) algos.Words) {
	w := waiter{Barrier: b, node: node, unheard: slices.Clone(b.Children), owes: true}
	// In a period, the root hears its children in round turn-1, and tells them in round turn.
	firstTurn := b.Since + b.Height + 1
	var missed int64
	if b.Away {
		missed = max(node.Round()-(firstTurn-b.Depth-2)+b.Period-1, 0) / b.Period
	}
	for turn := firstTurn + missed*b.Period; ; turn += b.Period {
		value = w.gather(turn, value, fold)
		if result, released := w.release(turn, value); released {
			result = relay(result)
			if len(b.Children) > 0 {
				node.SleepUntil(turn + b.Depth)
				block.Send(node, b.Children, result)
				node.Meet(b.Children...)
			}
			node.SleepUntil(turn + b.Height)
			return
		}
	}
}

type waiter struct {
	Barrier
	node    *algos.Node
	unheard []int
	// owes: the parent has not had our report, as far as we know.
	owes bool
}

// gather is one period's way up: ask, hear and report, in three rounds running.
func (w *waiter) gather(turn int64, value algos.Words, fold block.Combine) algos.Words {
	hear := turn - w.Depth - 1
	if w.Away && len(w.Children) > 0 {
		w.node.SleepUntil(hear - 1)
		for _, port := range w.Children {
			w.node.Send(port, algos.Message{Tag: tagAsk})
		}
	}
	w.Away = false

	ports := w.unheard
	if w.ParentAway {
		ports = append(slices.Clip(ports), w.Parent)
	}
	if len(ports) > 0 {
		w.node.SleepUntil(hear)
		for _, in := range w.node.Listen(ports...) {
			if in.Tag == tagAsk {
				w.ParentAway, w.owes = false, true
			} else {
				value, w.unheard = fold(value, in.Words), without(w.unheard, in.Port)
			}
		}
	}
	if w.Parent != block.NoPort && w.owes && len(w.unheard) == 0 {
		w.node.SleepUntil(hear + 1)
		w.node.Send(w.Parent, algos.Message{Tag: tagReport, Words: value})
		w.node.Listen()
		w.owes = false
	}
	return value
}

// release returns the word from above, once there is one.
func (w *waiter) release(turn int64, total algos.Words) (algos.Words, bool) {
	if len(w.unheard) > 0 || w.Parent == block.NoPort {
		return total, len(w.unheard) == 0
	}
	w.node.SleepUntil(turn + w.Depth - 1)
	if inbox := w.node.Listen(w.Parent); len(inbox) > 0 {
		return inbox[0].Words, true
	}
	return total, false
}
