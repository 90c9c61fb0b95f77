// Package ring is pointer jumping, the paper's Introduction Algorithm (section 2), on walks of darts.
//
// Differs from the paper: values travel with the introductions, as prefix sums, and are not
// flooded over the shortcuts afterwards. A dart so sends two messages a round, not 2 log n.
package ring

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
)

// Walks splits the darts of a subgraph into open walks and closed ones, which are rings.
type Walks struct {
	edges *orient.Edges
	ports []int
	turn  []int
	jumps int
	// hosted is indexed by slot. It holds nil where there is no dart.
	hosted [orient.MaxDarts]*dart
}

// dart is a virtual node at its host.
type dart struct {
	name   orient.Dart
	value  Value
	closes int // see [Intervals]
	// levels[k] holds the darts 2^k places away, and the joins over 2^k darts. Later levels equal the last.
	levels []level
}

type level struct {
	previous, next orient.Dart
	Span
}

func (d *dart) at(k int) level { return d.levels[min(k, len(d.levels)-1)] }

const (
	forward algos.Tag = iota
	backward
)

// New describes walks of at most longest darts over the given ports. A walk that arrives by port p
// leaves by turn[p], or ends if that is [orient.None]. No two ports may turn into the same one.
func New(edges *orient.Edges, ports, turn []int, longest int) *Walks {
	return &Walks{edges: edges, ports: ports, turn: turn, jumps: global.Doublings(longest)}
}

// Scan joins the values of darts along each walk, in log2(longest) + 2 rounds, and returns the
// span of the dart that leaves by each port. Join must be associative. On a ring it sees
// values more than once, so there it must be like [Least], and both joins are over the whole ring.
func (w *Walks) Scan(value func(port int) Value, join func(earlier, later Value) Value) []Span {
	w.jump(w.load(value, nil), join)
	return w.unload(func(d *dart) Span { return d.at(w.jumps).Span })
}

// load tells the hosts each dart's value, and returns each hosted dart's neighbours on its walk, by slot.
func (w *Walks) load(value func(port int) Value, closes Intervals) (neighbours [orient.MaxDarts]level) {
	previous := slices.Repeat([]orient.Dart{orient.None}, len(w.turn))
	for _, port := range w.ports {
		if w.turn[port] != orient.None {
			previous[w.turn[port]] = w.edges.Out(port).Reverse()
		}
	}
	out := make([]algos.Envelope, len(w.ports))
	for i, port := range w.ports {
		afterReverse, v, length := orient.Dart(orient.None), value(port), 0
		if w.turn[port] != orient.None {
			afterReverse = w.edges.Out(w.turn[port])
		}
		if closes != nil {
			length = closes(port)
		}
		out[i].Port, out[i].Words = port, algos.Words{v[0], v[1], v[2], int64(previous[port]), int64(afterReverse), int64(length)}
	}
	for _, parcel := range w.edges.ToHosts(w.ports, out) {
		slot, words := parcel.Dart.Slot(), parcel.Words
		if w.hosted[slot] == nil {
			w.hosted[slot] = &dart{name: parcel.Dart, levels: make([]level, 0, w.jumps+1)}
		}
		w.hosted[slot].value, w.hosted[slot].closes = Value(words[:3]), int(words[5])
		neighbours[slot].previous = orient.Dart(words[3])
		neighbours[parcel.Dart.Reverse().Slot()].next = orient.Dart(words[4])
	}
	return neighbours
}

// jump builds the levels: in each round a dart introduces its two farthest acquaintances to each other.
func (w *Walks) jump(neighbours [orient.MaxDarts]level, join func(earlier, later Value) Value) {
	node := w.edges.Node()
	end := node.Round() + int64(w.jumps)
	for d := range w.darts {
		first := neighbours[d.name.Slot()]
		first.Span = Span{d.value, d.value}
		d.levels = append(d.levels[:0], first)
	}
	for k := 0; k < w.jumps && w.introduce(k); k++ {
		w.edges.Deliver(func(in orient.Parcel) {
			grown := &w.hosted[in.Dart.Slot()].levels[k+1]
			if theirs, beyond := Value(in.Words[:3]), orient.Dart(in.Words[3]); in.Tag == forward {
				grown.previous, grown.UpTo = beyond, join(theirs, grown.UpTo)
			} else {
				grown.next, grown.From = beyond, join(grown.From, theirs)
			}
		})
	}
	global.Idle(node, end)
}

// introduce sends level k. A host that has nothing to send will receive nothing more either.
func (w *Walks) introduce(k int) (sent bool) {
	for d := range w.darts {
		known := d.levels[k]
		d.levels = append(d.levels, known)
		if known.next != orient.None {
			w.send(known.next, forward, known.UpTo, known.previous)
		}
		if known.previous != orient.None {
			w.send(known.previous, backward, known.From, known.next)
		}
		sent = sent || known.next != orient.None || known.previous != orient.None
	}
	return sent
}

func (w *Walks) send(to orient.Dart, direction algos.Tag, v Value, beyond orient.Dart) {
	w.edges.Send(to, direction, algos.Words{v[0], v[1], v[2], int64(beyond)})
}

// unload returns each dart's result to its owner.
func (w *Walks) unload(result func(*dart) Span) []Span {
	var parcels []orient.Parcel
	for d := range w.darts {
		parcel, span := orient.Parcel{Dart: d.name}, result(d)
		copy(parcel.Words[:3], span.UpTo[:])
		copy(parcel.Words[3:], span.From[:])
		parcels = append(parcels, parcel)
	}
	spans := make([]Span, len(w.turn))
	for _, in := range w.edges.ToOwners(w.ports, parcels) {
		spans[in.Port] = Span{UpTo: Value(in.Words[:3]), From: Value(in.Words[3:])}
	}
	return spans
}

func (w *Walks) darts(yield func(*dart) bool) {
	for _, d := range w.hosted {
		if d != nil && !yield(d) {
			return
		}
	}
}
