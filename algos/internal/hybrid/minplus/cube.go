// Package minplus multiplies matrices with O(n^(1/3)) rows in the min-plus semiring, spread over all nodes (section 7.3).
//
// The nodes form a cube of side floor(n^(1/3)), and a matrix is cut into side x side blocks. Node (i,j,0)
// keeps block (i,j), and node (i,j,k) multiplies blocks (i,k) and (k,j). A product takes O(log n) rounds.
//
// Differs from the paper, which hashes single entries to nodes and builds multicast trees
// at random. Fixed addresses have the same bound, deterministically.
package minplus

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
)

// Infinite exceeds every distance, and two of it add without overflow.
const Infinite int64 = 1<<61 + 1

// maxWidth keeps two blocks within 18 messages, under the least cap.
const maxWidth = 7

// Matrix is the block that a node keeps, row by row. It is nil at nodes that keep none.
type Matrix []int64

// Cube is one node's place in the cube. At the nodes left over, k is side or more.
type Cube struct {
	node              *algos.Node
	post              *global.Post
	size, side, width int
	i, j, k           int
}

// A block travels as the left or the right factor of a product.
const (
	left algos.Tag = iota
	right
)

type factors [2][]int64

// New arranges the nodes for matrices of size rows, which may be up to 7 floor(n^(1/3)).
func New(node *algos.Node, size int) *Cube {
	side := 1
	for (side+1)*(side+1)*(side+1) <= node.N() {
		side++
	}
	width, id := int(block.CeilDiv(int64(size), int64(side))), node.ID()
	if width > maxWidth {
		node.Failf("a matrix of %d rows does not fit %d nodes; the limit is %d", size, node.N(), maxWidth*side)
	}
	return &Cube{node: node, post: global.NewPost(node), size: size, side: side, width: width, i: id / side % side, j: id % side, k: id / side / side}
}

// Closure turns the lengths of edges, with 0 on the diagonal, into distances (Lemmas 26 and 27).
// A shortest path has fewer edges than the matrix has rows, which bounds the squarings.
func (c *Cube) Closure(a Matrix) Matrix {
	for range global.Doublings(c.size - 1) {
		a = c.product(a, a)
	}
	return a
}

// Greatest returns the greatest finite entry at this node, or 0.
func (a Matrix) Greatest() (greatest int64) {
	for _, entry := range a {
		if entry < Infinite {
			greatest = max(greatest, entry)
		}
	}
	return greatest
}

func (c *Cube) product(a, b Matrix) Matrix {
	if c.k == 0 {
		c.send(c.at(c.i, 0, c.j), left, a)
		c.send(c.at(0, c.j, c.i), right, b)
	}
	return c.combine(c.receive(factors{}), func(f factors, row, column int) int64 {
		least := Infinite
		for via := range c.width {
			least = min(least, f[left][row*c.width+via]+f[right][via*c.width+column])
		}
		return least
	})
}

// combine starts with left factors at the nodes (i,0,k) and right ones at (0,j,k). It copies them along j and i by
// doubling, has each node work out its block entry by entry, and takes minima along k by halving.
func (c *Cube) combine(f factors, entry func(f factors, row, column int) int64) Matrix {
	inCube, steps := c.k < c.side, global.Doublings(c.side)
	for step := range steps {
		span := 1 << step
		if inCube && c.j < span && c.j+span < c.side {
			c.send(c.at(c.i, c.j+span, c.k), left, f[left])
		}
		if inCube && c.i < span && c.i+span < c.side {
			c.send(c.at(c.i+span, c.j, c.k), right, f[right])
		}
		f = c.receive(f)
	}
	var result Matrix
	if inCube {
		result = make(Matrix, c.width*c.width)
		for at := range result {
			result[at] = entry(f, at/c.width, at%c.width)
		}
	}
	for step := steps - 1; step >= 0; step-- {
		if span := 1 << step; result != nil && c.k >= span {
			c.send(c.at(c.i, c.j, c.k-span), left, result)
			result = nil
		}
		if theirs := c.receive(factors{})[left]; theirs != nil {
			for at := range result {
				result[at] = min(result[at], theirs[at])
			}
		}
	}
	return result
}

func (c *Cube) at(i, j, k int) int { return (k*c.side+i)*c.side + j }

func (c *Cube) send(to int, factor algos.Tag, numbers []int64) {
	for chunk := range slices.Chunk(numbers, len(algos.Words{})) {
		message := algos.Message{Tag: factor}
		copy(message.Words[:], chunk)
		c.post.Send(to, message)
	}
}

// receive takes one round and adds what came to f. Each factor has one sender, and may be padded.
func (c *Cube) receive(f factors) factors {
	for _, in := range c.post.Deliver() {
		f[in.Tag] = append(f[in.Tag], in.Words[:]...)
	}
	return f
}
