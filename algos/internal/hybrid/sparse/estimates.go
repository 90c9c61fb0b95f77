package sparse

import (
	"cmp"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/minplus"
	"example.com/torpor/algos/internal/hybrid/tour"
)

// Distance returns the length of a walk to a source, at most 3 times the shortest (Theorem 29).
// It is the path in M, or the way through this node's nearest shortcut node, whichever is shorter.
//
// Differs from the paper, which also sends the source's side through its nearest shortcut node. Here each shortcut
// node learns its true distance, by one more product. That is never worse, and serves several sources.
func (n *Network) Distance() int64 {
	tree := n.rooted()
	inTree := tree.Nearest(tour.Start(n.node.IsSource(), 0)).Dist
	if n.isTree {
		return inTree
	}
	s := n.measureShortcuts()
	exact := s.cube.Apply(s.distances, s.row, inTree)
	nearest := tree.Nearest(tour.Start(s.row != minplus.NoRow, exact))
	return min(inTree, nearest.Cargo+nearest.Dist)
}

// Diameter returns from 1 to 3 times the diameter (Theorem 30): twice the greatest distance to the nearest
// shortcut node, plus the greatest between two of them. A tree has no shortcut node, and gets its exact diameter.
func (n *Network) Diameter() int64 {
	tree := n.rooted()
	if n.isTree {
		return global.Max(n.node, tour.LongestThrough(tree.Heights()))
	}
	s := n.measureShortcuts()
	nearest := tree.Nearest(tour.Start(s.row != minplus.NoRow, 0))
	return 2*global.Max(n.node, nearest.Dist) + global.Max(n.node, s.distances.Greatest())
}

func (n *Network) rooted() *tour.Rooted { return n.tree.Hang(n.tree.Parent(n.node.ID() == 0)) }

// shortcuts holds the distances between shortcut nodes: the ends of the edges outside M.
type shortcuts struct {
	cube      *minplus.Cube
	distances minplus.Matrix
	// row is this node's number among them, or [minplus.NoRow].
	row int
}

// measureShortcuts is section 7.3.
func (n *Network) measureShortcuts() shortcuts {
	outside := block.Without(n.node.Ports(), n.tree.Ports)
	row, count := global.Claim(n.node, min(1, len(outside)))
	if len(outside) == 0 {
		row = minplus.NoRow
	}
	cube := minplus.New(n.node, count)
	lengths := cube.TreeDistances(row, n.ancestors)
	cube.AddEdges(lengths, n.edgesToReport(row, outside))
	return shortcuts{cube: cube, distances: cube.Closure(lengths), row: row}
}

// edgesToReport gives each of the k edges outside M to the end that has fewer of them. No node gets more than
// sqrt(2k), which is under half the cap for any n below 2^29. So the limit on edges implies the paper's on arboricity.
func (n *Network) edgesToReport(row int, outside []int) (edges []minplus.Edge) {
	block.Send(n.node, outside, algos.Words{int64(len(outside)), int64(row)})
	for _, in := range n.node.Meet(outside...) {
		if theirCount, theirRow := int(in.Words[0]), int(in.Words[1]); cmp.Or(len(outside)-theirCount, row-theirRow) < 0 {
			edges = append(edges, minplus.Edge{From: row, To: theirRow, Weight: n.node.Weight(in.Port)})
		}
	}
	return edges
}
