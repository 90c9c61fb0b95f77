package partwise

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Rooted is a [Forest] with a root in each tree. Its sums replay the merging, one aggregation
// a phase, so their time does not depend on the depth of the trees. Each adds six numbers
// at once, word by word, and is right whenever the true result fits in an int64.
type Rooted struct {
	// Parent is a port, or [block.NoPort] at a root.
	Parent int
	// Size counts the node's subtree, itself included.
	Size int64

	forest *Forest
}

// Root orients the trees. Exactly one node of each must pass true, and the plan must not have set Enough.
func (f *Forest) Root(isRoot bool) Rooted {
	sides, total := f.sideSums(algos.Words{1}, isRoot)
	rooted := Rooted{Parent: block.NoPort, Size: total[0], forest: f}
	for _, port := range f.Edges {
		// The root's side of an edge sums to minus the size of the other.
		if size := sides[port][0]; size > 0 {
			rooted.Parent, rooted.Size = port, size
		}
	}
	return rooted
}

// SubtreeSums returns the sum of the values in the node's subtree, its own included.
func (r Rooted) SubtreeSums(value algos.Words) algos.Words {
	sides, total := r.forest.sideSums(value, r.Parent == block.NoPort)
	if r.Parent == block.NoPort {
		return total
	}
	return sides[r.Parent]
}

// sideSums takes the total off the root's value, so that each tree sums to zero, and returns
// for each forest edge the sum on this node's side of it.
//
// It undoes the phases, last first. A joiner hangs by one edge, so its sum is that edge's.
// Moving the sum across the edge leaves every earlier part summing to zero in its turn.
func (f *Forest) sideSums(value algos.Words, isRoot bool) (sides map[int]algos.Words, total algos.Words) {
	total = f.Routes.Aggregate(f.node, value, block.Add)
	if isRoot {
		value = subtract(value, total)
	}
	sides = map[int]algos.Words{}
	for _, phase := range slices.Backward(f.phases) {
		sum := phase.routes.Aggregate(f.node, value, block.Add)
		for _, port := range phase.out {
			sides[port], value = sum, subtract(value, sum)
		}
		for _, in := range block.Tell(f.node, phase.out, sum) {
			sides[in.Port], value = subtract(algos.Words{}, in.Words), block.Add(value, in.Words)
		}
	}
	return sides, total
}

// PathSums returns the sum of the values from the root down to the node, both included.
//
// It redoes the phases. Within a part the sums are right up to a common offset, and
// each joiner shifts its own by whatever makes them right across its joining edge.
func (r Rooted) PathSums(value algos.Words) algos.Words {
	node := r.forest.node
	var sum algos.Words
	// atUpperEnd is this node's view of the sum at the end of an edge that is nearer the root.
	atUpperEnd := func(port int) algos.Words {
		if port == r.Parent {
			return subtract(sum, value)
		}
		return sum
	}
	for _, phase := range r.forest.phases {
		for _, port := range phase.in {
			node.Send(port, algos.Message{Words: atUpperEnd(port)})
		}
		var shift algos.Words
		for _, in := range node.Listen(phase.out...) {
			shift = subtract(in.Words, atUpperEnd(in.Port))
		}
		sum = block.Add(sum, phase.routes.Aggregate(node, shift, block.Add))
	}
	var shift algos.Words
	if r.Parent == block.NoPort {
		shift = subtract(value, sum)
	}
	return block.Add(sum, r.forest.Routes.Aggregate(node, shift, block.Add))
}

func subtract(a, b algos.Words) algos.Words {
	for i := range a {
		a[i] -= b[i]
	}
	return a
}
