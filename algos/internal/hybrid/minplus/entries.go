package minplus

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/hybrid/centroid"
)

// NoRow is the row of a node that has none. Each row belongs to one node.
const NoRow = -1

const (
	wordsPerRow      = len(algos.Words{})
	ancestorsPerPage = wordsPerRow / 2
)

// TreeDistances returns the distances in a tree between the nodes that have rows (Lemma 25). That is
// a product too, with the levels of the decomposition for its inner index: layer k of the cube compares
// the ancestors on three levels. Every cube has enough layers for log2(n)+1 levels.
func (c *Cube) TreeDistances(row int, ancestors []centroid.Ancestor) Matrix {
	for k := 0; row != NoRow && k*ancestorsPerPage < len(ancestors); k++ {
		page := algos.Message{Channel: uint32(row % c.width)}
		for place, ancestor := range ancestors[k*ancestorsPerPage : min(len(ancestors), (k+1)*ancestorsPerPage)] {
			page.Words[2*place], page.Words[2*place+1] = int64(ancestor.ID)+1, ancestor.Dist // 0 is no ancestor
		}
		c.post.Send(c.at(row/c.width, 0, k), page)
		page.Tag = right
		c.post.Send(c.at(0, row/c.width, k), page)
	}
	var pages factors
	if c.j == 0 {
		pages[left] = make([]int64, c.width*wordsPerRow)
	}
	if c.i == 0 {
		pages[right] = make([]int64, c.width*wordsPerRow)
	}
	for _, in := range c.post.Deliver() {
		copy(pages[in.Tag][int(in.Channel)*wordsPerRow:], in.Words[:])
	}
	return c.combine(pages, func(f factors, row, column int) int64 {
		least, a, b := Infinite, f[left][row*wordsPerRow:], f[right][column*wordsPerRow:]
		for at := 0; at < wordsPerRow; at += 2 {
			if a[at] != 0 && a[at] == b[at] {
				least = min(least, a[at+1]+b[at+1])
			}
		}
		return least
	})
}

// Edge joins the nodes of two rows.
type Edge struct {
	From, To int
	Weight   int64
}

// AddEdges lowers both entries of each edge to its weight, in one round. One node gives each edge.
func (c *Cube) AddEdges(a Matrix, edges []Edge) {
	for _, edge := range edges {
		for _, entry := range [][2]int{{edge.From, edge.To}, {edge.To, edge.From}} {
			row, column := entry[0], entry[1]
			at := row%c.width*c.width + column%c.width
			c.post.Send(c.at(row/c.width, column/c.width, 0), algos.Message{Words: algos.Words{int64(at), edge.Weight}})
		}
	}
	for _, in := range c.post.Deliver() {
		a[in.Words[0]] = min(a[in.Words[0]], in.Words[1])
	}
}

// Apply multiplies a vector by the matrix. The node of each row gives that entry of the vector and gets that of the result.
func (c *Cube) Apply(a Matrix, row int, entry int64) int64 {
	if row != NoRow {
		c.post.Send(c.at(0, row/c.width, 0), algos.Message{Channel: uint32(row % c.width), Words: algos.Words{entry}})
	}
	// The vector is the first row of a matrix that is otherwise infinite.
	vector := slices.Repeat(Matrix{Infinite}, len(a))
	askers := slices.Clone(c.post.Deliver())
	for _, in := range askers {
		vector[in.Channel] = in.Words[0]
	}
	result := c.product(vector, a)
	for _, in := range askers {
		c.post.Send(in.Peer, algos.Message{Words: algos.Words{result[in.Channel]}})
	}
	for _, in := range c.post.Deliver() {
		entry = in.Words[0]
	}
	return entry
}
