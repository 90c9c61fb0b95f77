package lowenergy

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// Search runs one exact wave from the sources over what [Build] kept. It returns the node's
// distance and parent port, or [timed.Unreached] and [block.NoPort] beyond the threshold.
func Search(node *algos.Node, threshold int64) (dist int64, parent int) {
	c := decode(node.Kept())
	// Where no wave will come, one pass over the tree is cheaper than polling for it.
	if c.tree.Size < int64(node.N()) && !c.tree.Any(node, node.IsSource()) {
		return timed.Unreached, block.NoPort
	}
	if node.IsSource() && c.tree.Size > 1 && keptEngine(node).Levels(c.covers) == 0 {
		node.Notef("%sdistances are too short for covers to save energy, so the wave ran without any", Where(node))
	}
	offset := timed.Unreached
	if node.IsSource() {
		offset = 0
	}
	arrival, _ := keptEngine(node).Run(node, c.scope(node), c.covers, offset, c.limit(threshold))
	if arrival.Step == timed.Unreached {
		return timed.Unreached, block.NoPort
	}
	return arrival.Step / c.stretch, arrival.Port
}

// Where starts a source's note, if that may not hold for the whole network.
func Where(node *algos.Node) string {
	if decode(node.Kept()).tree.Size < int64(node.N()) {
		return "in a source's component, "
	}
	return ""
}

// limit returns the last step of a wave that stands for a distance within the threshold.
func (c *component) limit(threshold int64) int64 {
	return min(c.reach, (min(threshold, c.reach)+1)*c.stretch-1)
}
