// Package route moves values over many trees that share edges, one tree for each part.
//
// [Verify] sends one wave from each leader and notes the round in which it first crossed
// each edge. No two of those crossings collide, so they form a timetable: played forwards
// it is a broadcast, and played backwards a convergecast that counts every node once.
//
// In this package and those built on it, the nodes of a component make the same calls
// in the same round, and every call returns in the same round at all of them.
//
// Source: Haeupler, Hershkowitz and Wajc, "Round- and Message-Optimal Distributed
// Graph Algorithms", Algorithms 1 and 2 and Lemma 4.2.
package route

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Hop says that a part's broadcast crosses a port so many rounds after the start.
type Hop struct {
	Round int64
	Port  int
	Part  int64
}

// Table is one node's share of a timetable. A part is named by its leader's id.
type Table struct {
	// Part is the node's own part, and Routed says that the timetable serves it.
	Part   int64
	Routed bool
	// Span is the length of a broadcast, the same throughout the component.
	Span int64
	// In and Out are ordered by round. They include the parts that the node only relays.
	In, Out []Hop
}

// Aggregate returns the combination of the values in the node's part, in 2*Span rounds
// and two messages per tree edge. A node whose part is not routed gets its own value back.
func (t Table) Aggregate(node *algos.Node, value algos.Words, combine block.Combine) algos.Words {
	held := cargo{part: t.Part, own: value, hasOwn: true}
	turn := node.Round() + t.Span
	hear := func(in algos.Envelope) {
		if node.Round() <= turn {
			held.add(in, combine)
		} else {
			held.take(in)
		}
	}
	t.convergecast(node, turn, &held, hear)
	t.broadcast(node, turn, &held, hear)
	return held.own
}

// Sum is [Table.Aggregate] for adding one number.
func (t Table) Sum(node *algos.Node, value int64) int64 {
	return t.Aggregate(node, algos.Words{value}, block.Add)[0]
}

// Min is [Table.Aggregate] for the least of one number.
func (t Table) Min(node *algos.Node, value int64) int64 {
	return t.Aggregate(node, algos.Words{value}, block.Least)[0]
}

// Max is [Table.Aggregate] for the greatest of one number.
func (t Table) Max(node *algos.Node, value int64) int64 {
	return t.Aggregate(node, algos.Words{value}, block.Greatest)[0]
}

// Count returns how many nodes of the part pass true.
func (t Table) Count(node *algos.Node, counted bool) int64 {
	return t.Sum(node, block.Bit(counted))
}

// convergecast plays the timetable backwards so that it ends at round end. It returns after the node's last send.
func (t Table) convergecast(node *algos.Node, end int64, held *cargo, hear func(algos.Envelope)) {
	for _, hop := range slices.Backward(t.In) {
		block.ListenUntil(node, end-1-hop.Round, hear)
		held.send(node, hop)
	}
}

// broadcast plays the timetable from round start, and returns when its span is over.
func (t Table) broadcast(node *algos.Node, start int64, held *cargo, hear func(algos.Envelope)) {
	for _, hop := range t.Out {
		if hop.Round < t.Span {
			block.ListenUntil(node, start+hop.Round, hear)
			held.send(node, hop)
		}
	}
	block.ListenUntil(node, start+t.Span, hear)
}

// Append adds the timetable of other parts, to be played after this one since the two may share edges.
func (t *Table) Append(later Table) {
	for _, hop := range later.In {
		t.In = append(t.In, Hop{t.Span + hop.Round, hop.Port, hop.Part})
	}
	for _, hop := range later.Out {
		t.Out = append(t.Out, Hop{t.Span + hop.Round, hop.Port, hop.Part})
	}
	t.Span += later.Span
	t.Routed = t.Routed || later.Routed
}

// Keep writes the table as a kept structure.
func (t Table) Keep() algos.Kept {
	kept := algos.Kept{t.Part, block.Bit(t.Routed), t.Span}
	for _, hops := range [][]Hop{t.In, t.Out} {
		kept = append(kept, int64(len(hops)))
		for _, hop := range hops {
			kept = append(kept, hop.Round, int64(hop.Port), hop.Part)
		}
	}
	return kept
}

// From reads what [Table.Keep] wrote.
func From(kept algos.Kept) Table {
	r := block.Reader{Rest: kept}
	hops := func() (list []Hop) {
		for range r.Next() {
			list = append(list, Hop{Round: r.Next(), Port: int(r.Next()), Part: r.Next()})
		}
		return list
	}
	return Table{Part: r.Next(), Routed: r.Next() != 0, Span: r.Next(), In: hops(), Out: hops()}
}
