package tour

import "example.com/torpor/algos/internal/hybrid/ring"

// Label is the length of a path. Hops break ties, which makes every edge count
// for something: shortest paths cannot loop, even where weights are zero.
type Label struct {
	Dist, Hops int64
	// Cargo is a number that the path's start sends along. It breaks the remaining ties.
	Cargo int64
}

// Unreached is longer than any path, and stays so when a length is added or taken away.
var Unreached = LabelOf(ring.Infinite)

// Start returns the empty path with its cargo at a node where paths start, and [Unreached] elsewhere.
func Start(here bool, cargo int64) Label {
	if here {
		return Label{Cargo: cargo}
	}
	return Unreached
}

// LabelOf reads a label from a dart's value.
func LabelOf(v ring.Value) Label { return Label{v[0], v[1], v[2]} }

// Value is the label as darts carry it. [ring.Least] prefers the shorter.
func (l Label) Value() ring.Value { return ring.Value{l.Dist, l.Hops, l.Cargo} }

// Plus lengthens the path, and keeps its cargo.
func (l Label) Plus(length Label) Label {
	if l == Unreached {
		return l
	}
	return Label{l.Dist + length.Dist, l.Hops + length.Hops, l.Cargo}
}

// Minus undoes [Label.Plus].
func (l Label) Minus(length Label) Label {
	return l.Plus(Label{Dist: -length.Dist, Hops: -length.Hops})
}

// Shorter returns the shorter of two paths.
func Shorter(a, b Label) Label { return LabelOf(ring.Least(a.Value(), b.Value())) }
