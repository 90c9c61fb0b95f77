package aggregate

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
	"example.com/torpor/algos/internal/route"
)

// Randomized aggregates over sampled sub-parts and CoreFast shortcuts. Its setup finds
// leaders and builds both, once for each partition.
//
// Source: Theorem 1.2, with Algorithms 1 to 4 and 9.
// Cost: Õ(bD+c) rounds and Õ(m) messages with high probability.
// Differs from the paper: see docs/aggregation.md.
var Randomized = program("randomized", partwise.Randomized)

// Deterministic aggregates over merged sub-parts and shortcuts along heavy paths.
//
// Source: Theorem 1.2, with Algorithms 1, 2 and 5 to 9.
// Cost: Õ(b(D+c)) rounds, and Õ(m) messages after the election of a root.
// Differs from the paper: see docs/aggregation.md.
var Deterministic = program("deterministic", partwise.Deterministic)

const (
	opMin = iota
	opMax
	opSum
	opXor
)

var op = algos.Param{
	Name:    "op",
	Usage:   "how to combine the values of a part",
	Kind:    algos.Choice,
	Choices: []string{opMin: "min", opMax: "max", opSum: "sum", opXor: "xor"},
	Default: opSum,
}

var combiners = [...]block.Combine{
	opMin: block.Least,
	opMax: block.Greatest,
	opSum: block.Add,
	opXor: func(a, b algos.Words) algos.Words { return algos.Words{a[0] ^ b[0]} },
}

const (
	onePerSubPart = iota
	everyNode
)

var representatives = algos.Param{
	Name:    "representatives",
	Usage:   "who uses the shortcut; all nodes is the baseline for messages",
	Kind:    algos.Choice,
	Choices: []string{onePerSubPart: "sub-parts", everyNode: "all"},
}

func program(name string, method partwise.Method) algos.Program {
	return algos.Program{
		Name:   "aggregate/" + name,
		Model:  algos.AlwaysAwake,
		Input:  algos.PartsAndValues,
		Params: []algos.Param{op, representatives},
		Setup: &algos.Setup{
			Key:       "part-routes-" + name + "/1",
			Params:    []algos.Param{representatives},
			SeesParts: true,
			Model:     algos.AlwaysAwake,
			Build: func(node *algos.Node) algos.Kept {
				network := partwise.Open(node, method)
				network.NoSubParts = node.Param(representatives) == everyNode
				return network.MergeEqual(int64(node.Part())).Routes.Keep()
			},
		},
		Main: func(node *algos.Node) algos.Output {
			return output(route.From(node.Kept()).Aggregate(node, algos.Words{node.Value()}, combiners[node.Param(op)]))
		},
	}
}

func output(result algos.Words) algos.Output {
	return algos.Output{{Name: "value", Value: algos.Amount(result[0])}}
}
