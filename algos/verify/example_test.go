package verify_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/verify"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// A ring of five is not bipartite. A choice is given by its index.
func Example() {
	g, err := gen.Generate("cycle:5")
	if err != nil {
		log.Fatal(err)
	}
	property := verify.Shortcuts.Params[0]
	task := algos.Task{Params: algos.Params{property.Name: int64(slices.Index(property.Choices, "bipartite"))}}
	for range g.N() {
		task.Inputs = append(task.Inputs, algos.Input{Subgraph: []bool{true, true}})
	}
	result, err := sim.New(g).Run(context.Background(), verify.Shortcuts, task)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Nodes[0].Output.Get("holds").Number != 0)
	// Output:
	// false
}
