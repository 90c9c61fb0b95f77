package kdom_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/kdom"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Every node of a path gets a member within 8 hops.
func Example() {
	g, err := gen.Generate("path:30")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), kdom.Shortcuts, algos.Task{Seed: 1, Params: algos.Params{"k": 8}})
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
	// members [3 6 14 19 24]
}
