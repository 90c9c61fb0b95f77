package aggregate

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/wave"
)

// Flood is the baseline, in which a part uses only its own edges. Its setup floods each
// part to elect a root, and an aggregation goes up and down the winning flood's tree.
//
// Source: folklore.
// Cost: twice the depth of the deepest part's tree, and under 2n messages.
var Flood = algos.Program{
	Name:   "aggregate/flood",
	Model:  algos.AlwaysAwake,
	Input:  algos.PartsAndValues,
	Params: []algos.Param{op},
	Setup:  &algos.Setup{Key: "part-trees/1", SeesParts: true, Model: algos.AlwaysAwake, Build: floodPart},
	Main: func(node *algos.Node) algos.Output {
		kept := block.Reader{Rest: node.Kept()}
		tree := partTree{parent: kept.Ports(), children: kept.Ports()}
		return output(tree.aggregate(node, algos.Words{node.Value()}, combiners[node.Param(op)]))
	},
}

// partTree holds ports. parent is empty at the root.
type partTree struct{ parent, children []int }

func (t partTree) aggregate(node *algos.Node, value algos.Words, combine block.Combine) algos.Words {
	for unheard := len(t.children); unheard > 0; {
		for _, in := range node.Await(algos.Never, t.children...) {
			value, unheard = combine(value, in.Words), unheard-1
		}
	}
	for _, port := range t.parent {
		node.Send(port, algos.Message{Words: value})
		value = node.Await(algos.Never, port)[0].Words
	}
	block.Send(node, t.children, value)
	return value
}

const (
	tagFlood algos.Tag = iota
	tagEcho
	tagElected
)

// floodPart starts a flood with echo at every node. A flood of lesser
// rank wipes out the others, so only the least hears its echo.
func floodPart(node *algos.Node) algos.Kept {
	var inside []int
	for _, in := range block.Tell(node, node.Ports(), algos.Words{int64(node.Part())}) {
		if in.Words[0] == int64(node.Part()) {
			inside = append(inside, in.Port)
		}
	}
	var tree partTree
	rank, unheard, isNew, echoed := wave.Rank(node.ID()), len(inside), true, false
	for elected := false; !elected && (unheard > 0 || tree.parent != nil); {
		for _, port := range inside {
			switch toParent := tree.parent != nil && port == tree.parent[0]; {
			case !toParent && isNew:
				node.Send(port, algos.Message{Tag: tagFlood, Words: algos.Words{rank}})
			case toParent && unheard == 0 && !echoed:
				node.Send(port, algos.Message{Tag: tagEcho, Words: algos.Words{rank}})
			}
		}
		isNew, echoed = false, unheard == 0
		for _, in := range node.Await(algos.Never, inside...) {
			switch {
			case in.Tag == tagElected:
				elected = true
			case in.Words[0] < rank:
				tree = partTree{parent: []int{in.Port}}
				rank, unheard, isNew, echoed = in.Words[0], len(inside)-1, true, false
			case in.Words[0] == rank:
				if unheard--; in.Tag == tagEcho {
					tree.children = append(tree.children, in.Port)
				}
			}
		}
	}
	for _, port := range tree.children {
		node.Send(port, algos.Message{Tag: tagElected})
	}
	return block.AppendPorts(block.AppendPorts(nil, tree.parent), tree.children)
}
