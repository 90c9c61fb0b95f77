package cds_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/cds"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// The hub of a wheel would do alone, but it is too heavy.
func Example() {
	g, err := gen.Generate("wheel:7")
	if err != nil {
		log.Fatal(err)
	}
	inputs := make([]algos.Input, g.N())
	for id := range inputs {
		inputs[id].Value = 1
		if len(g.Arcs(id)) == g.N()-1 {
			inputs[id].Value = 100
		}
	}
	result, err := sim.New(g).Run(context.Background(), cds.Shortcuts, algos.Task{Seed: 1, Inputs: inputs})
	if err != nil {
		log.Fatal(err)
	}
	var ids []int
	for id, output := range result.Outputs() {
		if output.Get("member").Number != 0 {
			ids = append(ids, id)
		}
	}
	fmt.Println("members", ids)
	// Output:
	// members [0 1 2 5]
}
