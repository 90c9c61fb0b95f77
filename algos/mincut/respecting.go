package mincut

import (
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// subtreeCuts weighs the cuts that cross a spanning tree once: one for the subtree of each node but the root.
//
// Such a cut weighs the degrees in the subtree, less twice the edges whose ends have their lowest
// common ancestor in it. Heavy paths let an edge find that ancestor, and send it its weight,
// in O(log n) sums over the tree.
type subtreeCuts struct {
	node   *algos.Node
	whole  *bfstree.Tree
	rooted partwise.Rooted
	// isTop says that the edge to the parent is light. level counts the light edges on the way to the root.
	isTop         bool
	level, levels int
	// own is the node's address, and behind holds that of each neighbour.
	own    address
	behind []address
}

// address describes the way from the root to a node. Entry j is its last step on the jth heavy path,
// as depth*(n+1) + 1 + the id of the top that it goes on to, or as depth*(n+1) where it ends.
type address []int64

func respectingCuts(node *algos.Node, whole *bfstree.Tree, forest *partwise.Forest) *subtreeCuts {
	c := &subtreeCuts{node: node, whole: whole, rooted: forest.Root(forest.Leader == int64(node.ID()))}
	for _, in := range block.Tell(node, forest.Edges, algos.Words{c.rooted.Size}) {
		if in.Port == c.rooted.Parent {
			c.isTop = 2*c.rooted.Size <= in.Words[0]
		}
	}
	above := c.rooted.PathSums(algos.Words{1, block.Bit(c.isTop)})
	depth, stride := above[0], int64(node.N())+1
	c.level = int(above[1])
	c.levels = int(whole.Max(node, above[1]))

	steps := make([]int64, c.levels)
	if c.isTop {
		steps[c.level-1] = (depth-1)*stride + 1 + int64(node.ID())
	}
	c.own = append(inWords(steps, c.rooted.PathSums), 0)
	c.own[c.level] = depth * stride

	c.behind = make([]address, node.Degree())
	inWords(c.own, func(words algos.Words) algos.Words {
		for _, in := range block.Tell(node, node.Ports(), words) {
			c.behind[in.Port] = append(c.behind[in.Port], in.Words[:]...)
		}
		return words
	})
	return c
}

// inWords applies a step that takes one message's worth of numbers to any number of them.
func inWords(numbers []int64, step func(algos.Words) algos.Words) (results []int64) {
	for some := range slices.Chunk(numbers, len(algos.Words{})) {
		var words algos.Words
		copy(words[:], some)
		words = step(words)
		results = append(results, words[:len(some)]...)
	}
	return results
}

// fork returns the level of the last heavy path that the node shares with a neighbour, and whether the
// node's way leaves that path first. If so, it leaves at their common ancestor. Exactly one end is first.
func (c *subtreeCuts) fork(port int) (level int, first bool) {
	for c.own[level] == c.behind[port][level] {
		level++
	}
	return level, c.own[level] < c.behind[port][level]
}

// weigh returns the weight of the cut around the node's subtree, modulo 2^64, with the last bits of each edge dropped.
func (c *subtreeCuts) weigh(droppedBits int) int64 {
	// byLevel[j] is the weight that belongs to the ancestor at which this node's way leaves path j.
	byLevel := make([]int64, c.levels+1)
	var degree int64
	for _, port := range c.node.Ports() {
		weight := c.node.Weight(port) >> droppedBits
		degree += weight
		if level, first := c.fork(port); first {
			byLevel[level] += weight
		}
	}
	ancestral := byLevel[c.level]
	byLevel[c.level] = 0

	below := inWords(byLevel[:c.levels], c.rooted.SubtreeSums)
	if c.isTop {
		c.node.Send(c.rooted.Parent, algos.Message{Words: algos.Words{below[c.level-1]}})
	}
	for _, in := range c.node.Listen(c.node.Ports()...) {
		ancestral += in.Words[0]
	}
	return c.rooted.SubtreeSums(algos.Words{degree - 2*ancestral})[0]
}

// improve returns the lightest of these cuts, unless best is no heavier.
func (c *subtreeCuts) improve(best cut) cut {
	weight := c.weigh(0)
	if c.overflows() || c.rooted.Parent == block.NoPort {
		weight = math.MaxInt64
	}
	id := int64(c.node.ID())
	least := c.whole.Aggregate(c.node, algos.Words{weight, id}, block.First)
	if least[0] >= best.weight {
		return best
	}
	return cut{weight: least[0], inside: c.rooted.PathSums(algos.Words{block.Bit(least[1] == id)})[0] > 0}
}

// overflows holds for every cut too heavy for an int64, and for none below 2^61, where the minimum lies.
// It weighs the cuts again in coarse units, unless the network is too light to need that.
func (c *subtreeCuts) overflows() bool {
	const coarseBits, tooHeavy = 30, 1 << 61
	n := int64(c.node.N())
	if n*c.node.MaxWeight() < tooHeavy/n {
		return false
	}
	return c.weigh(coarseBits) >= tooHeavy>>coarseBits
}
