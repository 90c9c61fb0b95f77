package spanner

import "example.com/torpor/algos/internal/proximity"

// offers is what a centre knows of the paths from each centre to the members of its own cluster.
// Members announce those paths to all neighbours anyway, so they need not report them.
type offers struct {
	isMember []bool
	// paths holds a row for each source, with the last word from each member. Earlier ones lead off the tree.
	paths [][]proximity.Entry
	rowOf map[int]int
	// column numbers the members, by port.
	column  []int
	members int
}

// preference orders the paths that a centre can afford, best first.
type preference func(a, b proximity.Triplet) int

func newOffers(isMember []bool) *offers {
	o := &offers{isMember: isMember, rowOf: map[int]int{}, column: make([]int, len(isMember))}
	for port, joined := range isMember {
		if joined {
			o.column[port] = o.members
			o.members++
		}
	}
	return o
}

func (o *offers) hear(path proximity.Entry) {
	if !o.isMember[path.Port] {
		return
	}
	row, known := o.rowOf[path.Source]
	if !known {
		row, o.rowOf[path.Source] = len(o.paths), len(o.paths)
		o.paths = append(o.paths, make([]proximity.Entry, o.members))
	}
	o.paths[row][o.column[path.Port]] = path
}

// choose is step 3 for a centre in S_k: from each centre, the best path with fewer than 2k missing edges.
// The search must have run until every member has announced every source.
func (o *offers) choose(k int64, prefer preference) (orders []proximity.Entry) {
	for _, row := range o.paths {
		var best *proximity.Entry
		for i, path := range row {
			if path.Weight < 2*k && (best == nil || prefer(path.Triplet, best.Triplet) < 0) {
				best = &row[i]
			}
		}
		if best != nil {
			orders = append(orders, *best)
		}
	}
	return orders
}
