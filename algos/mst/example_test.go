package mst_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/mst"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Both ends of an edge list it, by their own ports. Equal weights go to the least ids.
func Example() {
	g, err := gen.Generate("cycle:4")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), mst.LowEnergy, algos.Task{})
	if err != nil {
		log.Fatal(err)
	}
	for id, output := range result.Outputs() {
		for _, port := range output.Get("edges").Items {
			if to := g.Arcs(id)[port.Number].To; id < to {
				fmt.Println(id, "-", to)
			}
		}
	}
	// Output:
	// 0 - 1
	// 0 - 3
	// 1 - 2
}
