package components_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/components"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// The subgraph leaves out the edges of node 2, which cuts a path into three.
func Example() {
	g, err := gen.Generate("path:5")
	if err != nil {
		log.Fatal(err)
	}
	inputs := make([]algos.Input, g.N())
	for id := range inputs {
		for _, arc := range g.Arcs(id) {
			inputs[id].Subgraph = append(inputs[id].Subgraph, id != 2 && arc.To != 2)
		}
	}
	result, err := sim.New(g).Run(context.Background(), components.Shortcuts, algos.Task{Seed: 1, Inputs: inputs})
	if err != nil {
		log.Fatal(err)
	}
	var labels []int64
	for _, output := range result.Outputs() {
		labels = append(labels, output.Get("label").Number)
	}
	fmt.Println(labels)
	// Output:
	// [0 0 2 3 3]
}
