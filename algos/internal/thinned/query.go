package thinned

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// query is one node's part in a wave.
type query struct {
	offset, limit int64
	// floor is a lower bound on the node's distance. Unless it is 0 everywhere,
	// floors must hold each neighbour's, by port.
	floor  int64
	floors []int64
}

// run runs a wave, and returns with the round by which it is over everywhere.
func (c *covers) run(node *algos.Node, links []link, q query) (timed.Arrival, int64) {
	if q.limit >= tooLong {
		node.Failf("a timed wave of %d steps; the most is %d", q.limit, tooLong-1)
	}
	best := timed.Arrival{Step: q.offset, Port: block.NoPort}
	if q.offset > q.limit {
		best.Step = unknown
	}
	var end int64
	if c.levels == 0 {
		best, end = runBare(node, links, q, best)
	} else {
		best, end = newWave(node, c, links, q, best).run()
	}
	if best.Step > q.limit {
		best = timed.Arrival{Step: timed.Unreached, Port: block.NoPort}
	}
	return best, end
}
