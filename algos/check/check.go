// Package check compares the outputs of a run with answers computed sequentially
// from the whole graph. It shares no code with the node programs that it checks.
//
// There is a [Func] for each problem. It reads the fields and parameters of that
// problem's package, so it also serves a program of your own that uses the same names.
package check

import (
	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Func returns nil if outputs, indexed by node id, are a right answer to the task.
// Otherwise its error names a node, and what was expected and found there.
type Func func(g *graph.Graph, task algos.Task, outputs []algos.Output) error
