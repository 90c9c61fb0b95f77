package recursion

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

const (
	// windows is into how many pieces a call cuts its range. As an index it means "none".
	windows = 8
	// The wave's error is under a window's width divided by precision, so a node is in at most two windows.
	precision = 4
)

// cut is Lemma 2.1 for one call: a wave over weights rounded up to whole units.
// A node that it reaches at step f has lo + f*unit - slack <= distance <= lo + f*unit,
// and one that it does not reach by step limit is at hi or beyond.
type cut struct {
	lo, hi, width      int64
	unit, slack, limit int64
}

func newCut(c call) cut {
	k := cut{lo: c.Least, hi: c.hi, width: block.CeilDiv(c.hi-c.Least, windows)}
	k.unit = k.width/(precision*c.Size) + 1
	// A path rounds up its offset and at most Size-1 edges.
	k.slack = (k.unit - 1) * c.Size
	k.limit = (k.hi - k.lo - 1 + k.slack) / k.unit
	return k
}

// firstWindow is the first that can hold a node reached at this step.
func (k cut) firstWindow(step int64) int64 {
	if step == timed.Unreached {
		return windows
	}
	return min(max(step*k.unit-k.slack, 0)/k.width, windows)
}

// orders is what a barrier tells a node about the next window.
type orders struct {
	window, members int64
	// doubtful says that the wave's own path lengths were not shortest everywhere.
	doubtful               bool
	member, parentIsMember bool
	// piece is the member's place in what is left of the call's tree. Its children come with the hello.
	piece forest.Piece
}

// meetUp waits for the whole call to agree on the first window that anyone wants, and counts its members.
func (s *solver) meetUp(barrier forest.Barrier, k cut, wanted int64, doubtful bool) (next orders) {
	fold := func(a, b algos.Words) algos.Words {
		if b[0] < a[0] {
			a, b = b, a
		}
		if a[0] == b[0] {
			a[1] += b[1]
		}
		a[2] |= b[2]
		return a
	}
	barrier.Wait(s.node, algos.Words{wanted, 1, block.Bit(doubtful)}, fold, func(w algos.Words) algos.Words {
		next = orders{window: w[0], members: w[1], doubtful: w[2] != 0, member: w[0] == wanted, parentIsMember: w[3] != 0, piece: forest.Alone(s.node)}
		if next.member && next.parentIsMember && s.weights[barrier.Parent] < k.width {
			next.piece = forest.Piece{Name: w[4], Depth: w[5] + 1, Parent: barrier.Parent}
		}
		return algos.Words{w[0], w[1], w[2], block.Bit(next.member), next.piece.Name, next.piece.Depth}
	})
	return next
}

const (
	tagMember algos.Tag = iota + 1
	tagSettled
)

// hello is the round in which the window's members find one another, and newly settled nodes tell their distances.
// An edge as heavy as the window cannot lie on a shortest path inside it.
func (s *solver) hello(c call, k cut, next *orders) call {
	inner := call{hi: min(k.lo+(next.window+1)*k.width, k.hi), depth: c.depth + 1}
	ports := slices.DeleteFunc(slices.Clone(c.live), func(port int) bool { return s.spent[port] })
	for _, port := range ports {
		if s.settled {
			s.node.Send(port, algos.Message{Tag: tagSettled, Words: algos.Words{s.best.length}})
			s.spent[port] = true
		} else if next.member && s.weights[port] < k.width {
			s.node.Send(port, algos.Message{Tag: tagMember, Words: algos.Words{block.Bit(port == next.piece.Parent)}})
		}
	}
	for _, in := range block.Meet(s.node, ports) {
		switch {
		case in.Tag == tagSettled:
			s.spent[in.Port] = true
			s.best.offer(in.Words[0]+s.weights[in.Port], in.Port)
		case next.member:
			inner.live = append(inner.live, in.Port)
			if in.Words[0] != 0 {
				next.piece.Children = append(next.piece.Children, in.Port)
			}
		}
	}
	return inner
}
