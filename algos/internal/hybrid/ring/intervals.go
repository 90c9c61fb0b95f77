package ring

import (
	"math/bits"

	"example.com/torpor/algos/internal/hybrid/orient"
)

// Intervals describes open walks that cross each edge twice, as the tour of a tree does. An edge's
// interval runs from its first dart to its second. The function returns the number of darts in
// it if the second leaves by the port, and 0 if the first does.
type Intervals func(port int) int

// LeastWithin returns, by port, the least value in that edge's interval. It takes as long as a scan.
func (w *Walks) LeastWithin(value func(port int) Value, closes Intervals) []Value {
	w.jump(w.load(value, closes), Least)
	return leastOfEach(w.unload(func(d *dart) Span {
		first, second, k := w.interval(d)
		return Span{UpTo: second.at(k).UpTo, From: first.at(k).From}
	}))
}

// LeastAround returns, by port, the least value of the edges whose intervals hold the dart that leaves there.
// An edge's value is the lesser of its darts'. This runs the levels backwards, so a scan must have built them.
func (w *Walks) LeastAround(value func(port int) Value, closes Intervals) []Value {
	w.load(value, closes)
	// At level k, these values apply to the 2^k darts up to and from each dart.
	var covers [orient.MaxDarts]Span
	for slot := range covers {
		covers[slot] = Span{Infinite, Infinite}
	}
	for k := w.jumps; k > 0; k-- {
		for d := range w.darts {
			cover := &covers[d.name.Slot()]
			switch first, second, fits := w.interval(d); {
			case fits == k && d == first:
				cover.From = Least(cover.From, Least(first.value, second.value))
			case fits == k:
				cover.UpTo = Least(cover.UpTo, Least(first.value, second.value))
			}
			if cover.From != Infinite {
				w.send(d.at(k-1).next, forward, cover.From, orient.None)
			}
			if cover.UpTo != Infinite {
				w.send(d.at(k-1).previous, backward, cover.UpTo, orient.None)
			}
		}
		w.edges.Deliver(func(in orient.Parcel) {
			if cover, theirs := &covers[in.Dart.Slot()], Value(in.Words[:3]); in.Tag == forward {
				cover.From = Least(cover.From, theirs)
			} else {
				cover.UpTo = Least(cover.UpTo, theirs)
			}
		})
	}
	return leastOfEach(w.unload(func(d *dart) Span { return covers[d.name.Slot()] }))
}

// interval returns the darts of d's edge in order. The 2^k darts from the first
// and the 2^k up to the second are together exactly the edge's interval.
func (w *Walks) interval(d *dart) (first, second *dart, k int) {
	first, second = d, w.hosted[d.name.Reverse().Slot()]
	if first.closes > 0 {
		first, second = second, first
	}
	return first, second, bits.Len(uint(second.closes)) - 1
}

func leastOfEach(spans []Span) []Value {
	values := make([]Value, len(spans))
	for port, span := range spans {
		values[port] = Least(span.UpTo, span.From)
	}
	return values
}
