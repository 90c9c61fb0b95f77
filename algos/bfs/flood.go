package bfs

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Flood is breadth-first search by flooding: a node listens until the flood arrives,
// passes it on and is done. The round of arrival is its distance.
//
// Source: folklore.
// Needs: nothing kept.
// Cost: d+1 awake rounds at distance d, and at most one message each way on an edge.
// A node that the flood never reaches listens for min(threshold, n - sources) rounds.
var Flood = algos.Program{
	Name:         "bfs/flood",
	Model:        algos.AlwaysAwake,
	NeedsSources: true,
	Params:       []algos.Param{threshold},
	Main:         flood,
}

func flood(node *algos.Node) algos.Output {
	farthest := min(node.Param(threshold), int64(node.N()-node.Sources()))
	onward := slices.Clone(node.Ports())
	var parent algos.Value
	if !node.IsSource() {
		if node.Degree() == 0 {
			return output(algos.Value{}, algos.Value{})
		}
		inbox := node.Await(farthest, onward...)
		if len(inbox) == 0 {
			return output(algos.Value{}, algos.Value{})
		}
		parent = algos.Neighbour(inbox[0].Port)
		for _, in := range slices.Backward(inbox) {
			onward = slices.Delete(onward, in.Port, in.Port+1)
		}
	}
	hops := node.Round()
	if hops < farthest && len(onward) > 0 {
		block.Send(node, onward, algos.Words{})
		node.Meet(onward...)
	}
	return output(algos.Int(hops), parent)
}
