package block

import (
	"slices"

	"example.com/torpor/algos"
)

// Combine must be commutative and associative. It needs no neutral element.
type Combine func(a, b algos.Words) algos.Words

// Add adds word by word.
func Add(a, b algos.Words) algos.Words {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

// Least takes the lesser of each word.
func Least(a, b algos.Words) algos.Words {
	for i := range a {
		a[i] = min(a[i], b[i])
	}
	return a
}

// Greatest takes the greater of each word.
func Greatest(a, b algos.Words) algos.Words {
	for i := range a {
		a[i] = max(a[i], b[i])
	}
	return a
}

// First takes the value that comes first in dictionary order, whole.
func First(a, b algos.Words) algos.Words {
	if slices.Compare(b[:], a[:]) < 0 {
		return b
	}
	return a
}

// Bit is 1 for true and 0 for false.
func Bit(truth bool) int64 {
	if truth {
		return 1
	}
	return 0
}

// CeilDiv needs a dividend of at least 0.
func CeilDiv(dividend, divisor int64) int64 { return (dividend + divisor - 1) / divisor }
