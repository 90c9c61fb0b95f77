package apsp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/apsp"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// The routing table of node 0 on a ring.
func Example() {
	g, err := gen.Generate("cycle:5")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), apsp.Pipelined, algos.Task{})
	if err != nil {
		log.Fatal(err)
	}
	routes := result.Nodes[0].Output.Get("routes")
	for to := 1; to < g.N(); to++ {
		route := routes.At(to).Fields
		fmt.Println("to", to, "dist", route.Get("dist").Number, "next", g.Arcs(0)[route.Get("next").Number].To)
	}
	// Output:
	// to 1 dist 1 next 1
	// to 2 dist 2 next 1
	// to 3 dist 2 next 4
	// to 4 dist 1 next 4
}
