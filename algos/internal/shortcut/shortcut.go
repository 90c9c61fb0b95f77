// Package shortcut builds shortcuts that are restricted to the breadth-first tree.
//
// Both constructions break the tree edges that too many parts want. A representative's claim
// then owns the path from it up to the first broken edge. Each call is one iteration of
// Algorithm 4 or 8 of Haeupler, Hershkowitz and Wajc: if a shortcut with congestion c and
// b blocks exists, at least half of the claiming parts get at most 3b blocks.
package shortcut

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
)

// Shortcut is one node's share of the edges that the parts have claimed.
type Shortcut struct {
	// Ports holds, by part, the node's tree edges that the part may use.
	Ports map[int64][]int
	// Congestion is the most parts on any edge of the component.
	Congestion int64
}

// claims is a set of parts, in order.
type claims []int64

func (c *claims) add(part int64) (isNew bool) {
	i, found := slices.BinarySearch(*c, part)
	if !found {
		*c = slices.Insert(*c, i, part)
	}
	return !found
}

// ledger records which claims have crossed a node's tree edges.
type ledger struct {
	node   *algos.Node
	tree   *bfstree.Tree
	ports  map[int64][]int
	raised claims // those sent to the parent
}

func (l *ledger) record(part int64, port int) {
	if l.ports == nil {
		l.ports = map[int64][]int{}
	}
	l.ports[part] = append(l.ports[part], port)
}

// raise records that a claim crosses the parent edge.
func (l *ledger) raise(part int64) {
	if l.raised.add(part) {
		l.record(part, l.tree.Parent)
	}
}
