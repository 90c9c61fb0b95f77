package ring

import (
	"math"
	"slices"
)

// Value is what a dart carries. Two of them fill a message.
type Value [3]int64

// Infinite is greater than any value in use.
var Infinite = Value{math.MaxInt64}

// Sum adds word by word.
func Sum(a, b Value) Value { return Value{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// Least compares word by word, the first word first.
func Least(a, b Value) Value {
	if slices.Compare(b[:], a[:]) < 0 {
		return b
	}
	return a
}

// Span holds two joins over a dart's walk: up to the dart, and from the dart on. Both include it.
type Span struct{ UpTo, From Value }
