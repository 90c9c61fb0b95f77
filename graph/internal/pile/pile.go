// Package pile is a list that only grows. Unlike a slice it does not copy what it holds
// as it does so, which for millions of edges would take most of the time and memory.
package pile

import "iter"

const blockSize = 1 << 12

// Pile is ready to use at its zero value.
type Pile[T any] struct {
	blocks [][]T
	length int
}

// Add appends an item.
func (p *Pile[T]) Add(item T) {
	switch {
	case p.length == 0:
		p.blocks = make([][]T, 1) // the first block grows as a slice does, so that a short list stays small
	case p.length%blockSize == 0:
		p.blocks = append(p.blocks, make([]T, 0, blockSize))
	}
	last := &p.blocks[len(p.blocks)-1]
	*last = append(*last, item)
	p.length++
}

// Len returns the number of items.
func (p *Pile[T]) Len() int { return p.length }

// At returns item i, counting from 0.
func (p *Pile[T]) At(i int) T { return p.blocks[i/blockSize][i%blockSize] }

// All yields the items in order, with their indices.
func (p *Pile[T]) All() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := range p.length {
			if !yield(i, p.At(i)) {
				return
			}
		}
	}
}

// Any reports whether some item, from the index first on, passes a test.
func (p *Pile[T]) Any(first int, test func(T) bool) bool {
	for i := first; i < p.length; i++ {
		if test(p.At(i)) {
			return true
		}
	}
	return false
}
