package lowenergy

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

// Metric says how long an edge is.
type Metric int64

// An edge counts as one hop, or as its weight.
const (
	Hops Metric = iota
	Weights
)

// component is what a node keeps about its own.
type component struct {
	metric Metric
	// stretch multiplies weights, so that those of zero can become 1. It exceeds the number of
	// such edges on any path, so dividing by it gives the true distance back (Theorem 2.7).
	stretch int64
	// reach bounds all stretched distances.
	reach int64
	// typicalSteps is about how far a wave from one source goes, and stepRounds about how slowly.
	typicalSteps, stepRounds int64
	tree                     forest.Tree
	covers                   algos.Kept
}

func (c *component) scope(node *algos.Node) timed.Scope {
	scope := timed.Scope{Lengths: make([]int64, node.Degree()), Tree: c.tree}
	for port := range scope.Lengths {
		scope.Lengths[port] = 1
		if c.metric == Weights {
			scope.Lengths[port] = max(1, c.stretch*node.Weight(port))
		}
	}
	return scope
}

func (c *component) encode() algos.Kept {
	return append(c.tree.AppendTo(algos.Kept{int64(c.metric), c.stretch, c.reach, c.typicalSteps, c.stepRounds}), c.covers...)
}

func decode(kept algos.Kept) *component {
	r := &block.Reader{Rest: kept}
	c := &component{metric: Metric(r.Next()), stretch: r.Next(), reach: r.Next(), typicalSteps: r.Next(), stepRounds: r.Next(), tree: forest.ReadTree(r)}
	c.covers = r.Rest
	return c
}
