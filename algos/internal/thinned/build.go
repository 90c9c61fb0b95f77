package thinned

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/timed"
)

// idlePollCost is about how often a node wakes while its top clusters each poll once in vain.
const idlePollCost = 6

// builder is a node's state while it builds covers.
type builder struct {
	tuning
	covers
	node  *algos.Node
	links []link
	tree  forest.Tree
	// shortest is the least length in the scope.
	shortest int64
	isCentre bool
}

func build(node *algos.Node, scope timed.Scope, reach int64, t tuning) *covers {
	b := &builder{tuning: t, node: node, links: linksOf(scope), tree: scope.Tree, isCentre: true}
	reach = min(reach, tooLong)
	if reach <= t.bareBudget || scope.Tree.Size == 1 {
		return &b.covers
	}
	var mean int64
	b.shortest, mean = b.surveyLengths(reach)
	unit := floorPowerOfTwo(b.shortest)
	if reach/unit <= t.bareBudget {
		return &b.covers
	}

	spacing := unit
	for scale := min(max(t.firstScale*unit, floorPowerOfTwo(mean)), t.maxFirstScale*unit); ; scale *= t.growth {
		for ; spacing <= scale; spacing *= 2 {
			b.thin(spacing)
		}
		centres := b.addLevel(scale)
		// Few centres show that the scope is narrower than reach, whatever its diameter.
		if idlePollCost*min(reach/scale, 2*centres) <= t.pollBudget {
			return &b.covers
		}
	}
}

// surveyLengths returns the least and the mean length in the scope, counting none beyond reach.
func (b *builder) surveyLengths(reach int64) (shortest, mean int64) {
	shortest, total := reach, int64(0)
	for _, l := range b.links {
		shortest, total = min(shortest, l.length), total+min(l.length, reach)
	}
	all := b.tree.Aggregate(b.node, algos.Words{shortest, total / int64(len(b.links))}, func(x, y algos.Words) algos.Words {
		return algos.Words{min(x[0], y[0]), x[1] + y[1]}
	})
	return all[0], all[1] / b.tree.Size
}

// addLevel makes clusters around the present centres, and returns how many centres there are.
func (b *builder) addLevel(scale int64) (centres int64) {
	level := b.growBalls(scale)
	b.measure(level, scale)
	var pace int64 = 1
	var useful []cluster
	for _, c := range level {
		// A lone centre learns as much from its own edges.
		if c.height > 0 {
			useful = append(useful, c)
			pace = max(pace, block.CeilDiv(2*c.height*100, b.pollTime*scale))
		}
	}
	if b.levels > 0 {
		b.anchor(useful, scale/b.growth)
	}
	b.clusters = append(b.clusters, useful...)

	all := b.tree.Aggregate(b.node, algos.Words{pace, block.Bit(b.isCentre)}, func(x, y algos.Words) algos.Words {
		return algos.Words{max(x[0], y[0]), x[1] + y[1]}
	})
	b.levels, b.pace = b.levels+1, max(b.pace, all[0])
	return all[1]
}

// measure tells all members their cluster's height and look-ahead.
func (b *builder) measure(level []cluster, scale int64) {
	values := make([]algos.Words, len(level))
	for i, c := range level {
		values[i] = algos.Words{c.depth, c.lookAhead}
	}
	b.convergecast(level, scale, values, func(x, y algos.Words) algos.Words {
		return algos.Words{max(x[0], y[0]), min(x[1], y[1])}
	})
	b.broadcast(level, scale, values)
	for i, value := range values {
		level[i].height, level[i].lookAhead = value[0], value[1]
	}
}

// anchor has each centre of the top level so far tell its members of the nearest centres
// of the new level, as many as fit in a message.
func (b *builder) anchor(level []cluster, lowerScale int64) {
	first := len(b.clusters)
	for first > 0 && b.clusters[first-1].level == b.levels-1 {
		first--
	}
	lower := b.clusters[first:]

	var nearest algos.Words // pairs of a centre's id plus one and its distance
	for i, c := range level[:min(len(level), len(nearest)/2)] {
		nearest[2*i], nearest[2*i+1] = c.centre+1, c.dist
	}
	values := make([]algos.Words, len(lower))
	for i := range values {
		values[i] = nearest
	}
	b.broadcast(lower, lowerScale, values)

	for i, value := range values {
		for j, c := range level {
			for pair := 0; pair < len(value); pair += 2 {
				if value[pair] == c.centre+1 {
					lower[i].anchors = append(lower[i].anchors, anchor{cluster: len(b.clusters) + j, dist: value[pair+1]})
				}
			}
		}
	}
}

func (b *builder) radiusAt(scale int64) int64 { return min(scale*b.radius/100, tooLong-1) }

// mostHops bounds the height of a shortest-path tree with this radius.
func (b *builder) mostHops(radius int64) int64 { return min(radius/b.shortest, b.tree.Size-1) }
