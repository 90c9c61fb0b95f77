package lowenergy

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

// RangePerNode times n is the greatest range of distances that one wave covers.
// A wave's time grows with its range, so this keeps it near-linear in n.
const RangePerNode = 128

// Build spans the node's component and covers it. It keeps nothing if the range of distances,
// as bounded by the spanning tree's longest path, is beyond [RangePerNode] times n.
// No single edge may be longer than that.
func Build(node *algos.Node, metric Metric) algos.Kept {
	c := &component{metric: metric, stretch: 1, tree: forest.Span(node)}
	if metric == Weights {
		c.stretch += min(zeroEdges(node, c.tree), c.tree.Size-1)
	}
	scope, engine := c.scope(node), keptEngine(node)
	if c.reach = longestTreePath(node, scope); c.reach > RangePerNode*int64(node.N()) {
		return nil
	}
	c.covers = engine.Build(node, scope, c.reach)

	// The tree's paths can be far longer than the shortest ones. A trial wave from
	// its root gives later waves a closer limit, and daemons the pace to run them at.
	offset, start := timed.Unreached, node.Round()
	if c.tree.Parent == block.NoPort {
		offset = 0
	}
	arrival, end := engine.Run(node, scope, c.covers, offset, c.reach)
	node.SleepUntil(end)
	c.stepRounds = max(1, (end-start)/max(1, c.reach))
	radius := c.tree.Max(node, arrival.Step)
	c.reach = min(c.reach, 2*radius)
	c.typicalSteps = min(c.reach, radius*3/2)
	return c.encode()
}

func zeroEdges(node *algos.Node, tree forest.Tree) int64 {
	var ends int64
	for _, port := range node.Ports() {
		if node.Weight(port) == 0 {
			ends++
		}
	}
	return tree.Aggregate(node, algos.Words{ends}, block.Add)[0] / 2
}

// longestTreePath returns the diameter of the scope's tree.
func longestTreePath(node *algos.Node, scope timed.Scope) int64 {
	tree := scope.Tree
	end := node.Round() + tree.Height
	var deepest, longest int64 // of the paths that end here, and of those whose top is here
	if len(tree.Children) > 0 {
		node.SleepUntil(end - tree.Depth - 1)
		for _, in := range node.Meet(tree.Children...) {
			branch := in.Words[0] + scope.Lengths[in.Port]
			deepest, longest = max(deepest, branch), max(longest, deepest+branch)
		}
	}
	if tree.Parent != block.NoPort {
		node.SleepUntil(end - tree.Depth)
		node.Send(tree.Parent, algos.Message{Words: algos.Words{deepest}})
		node.Meet(tree.Parent)
	}
	node.SleepUntil(end)
	return tree.Max(node, longest)
}
