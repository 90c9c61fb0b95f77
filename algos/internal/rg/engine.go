package rg

import (
	"math"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

// Engine runs waves over layered Rozhon-Ghaffari covers. Building and running both cost
// polylogarithmic energy on any graph, but with large constants.
var Engine timed.Engine = engine{baseRadius: 16, ratio: 8, worth: 16, appetite: halvingAppetite}

// engine holds choices that affect only the cost.
type engine struct {
	// baseRadius is the radius of the lowest level, in shortest edges.
	baseRadius int64
	// Each further radius is ratio times the last, at least 2, plus twice the depth of its trees.
	ratio int64
	// A level is built only if a wave can travel more than worth times its radius.
	worth int64
	// appetite gives the builder's appetite in a network of n nodes.
	appetite func(n int) int64
}

// layered is one node's share of a layered cover (Definition 3.4).
type layered struct {
	// diameter is at least the distance between any two nodes.
	diameter int64
	tree     forest.Tree
	levels   []*level
}

// Build implements [timed.Engine].
func (e engine) Build(node *algos.Node, scope timed.Scope, reach int64) algos.Kept {
	return e.build(node, scope, reach).encode()
}

// build makes each level with waves over those below it (Theorem 3.12), until a cluster
// holds the whole scope (3.13) or the radius nears the reach (3.14).
func (e engine) build(node *algos.Node, scope timed.Scope, reach int64) layered {
	shortest, longest, diameter := measure(node, scope)
	covers := layered{diameter: diameter, tree: scope.Tree}
	ceiling := min(reach, diameter) / e.worth
	if shortest > ceiling/e.baseRadius {
		return covers
	}
	var below *level
	for radius := e.baseRadius * shortest; radius < ceiling; radius = e.ratio*radius + 2*below.depth {
		b := builder{node: node, scope: scope, below: covers.levels, appetite: e.appetite(node.N())}
		cover, spans := b.cover(radius)
		if spans {
			// Any wave reaches such a cluster at once, so all it has to tell is how wide the scope is.
			covers.diameter = min(diameter, 2*cover.depth)
			break
		}
		cover.pace(below, longest)
		if below != nil {
			enclose(node, below, cover.home)
		}
		covers.levels, below = append(covers.levels, cover), cover
	}
	return covers
}

// measure returns the extreme lengths of the scope, and a bound on its diameter from the spanning tree.
func measure(node *algos.Node, scope timed.Scope) (shortest, longest, diameter int64) {
	const least, most, treeMost, treeSum = 0, 1, 2, 3
	own := algos.Words{least: math.MaxInt64}
	for _, length := range scope.Lengths {
		if length > 0 {
			own[least], own[most] = min(own[least], length), max(own[most], length)
		}
	}
	if up := scope.Tree.Parent; up != block.NoPort {
		own[treeMost], own[treeSum] = scope.Lengths[up], scope.Lengths[up]
	}
	all := scope.Tree.Aggregate(node, own, func(x, y algos.Words) algos.Words {
		return algos.Words{min(x[least], y[least]), max(x[most], y[most]), max(x[treeMost], y[treeMost]), x[treeSum] + y[treeSum]}
	})
	return all[least], all[most], min(all[treeSum], 2*scope.Tree.Height*all[treeMost])
}

// enclose gives each cluster of a level its parent: the home of its root on the next level.
// That holds the whole tree, relays included, because its radius exceeds the tree's depth.
func enclose(node *algos.Node, below *level, home int64) {
	tallies := make([]tally, len(below.branches))
	for i, own := range below.branches {
		tallies[i] = tally{branch: own, subtree: sums{block.Bit(own.isRoot()) * home}}
	}
	below.pass(node, tallies)
	for _, t := range tallies {
		t.enclosing = t.total[0]
	}
}

// Levels implements [timed.Engine].
func (engine) Levels(kept algos.Kept) int64 { return int64(len(decode(kept).levels)) }

// Run implements [timed.Engine].
func (engine) Run(node *algos.Node, scope timed.Scope, kept algos.Kept, offset, limit int64) (timed.Arrival, int64) {
	covers := decode(kept)
	var first int64
	if limit > covers.diameter {
		// All happens within one diameter of the least offset, so skip the steps before and after.
		first = covers.tree.Aggregate(node, algos.Words{offset}, block.Least)[0]
	}
	if first > limit || first == timed.Unreached {
		return timed.Arrival{Step: timed.Unreached, Port: block.NoPort}, node.Round()
	}
	if offset != timed.Unreached {
		offset -= first
	}
	w := wave{node: node, levels: covers.levels, limit: min(limit-first, covers.diameter)}
	arrival, end := w.run(scope.Lengths, offset)
	if arrival.Step != timed.Unreached {
		arrival.Step += first
	}
	return arrival, end
}
