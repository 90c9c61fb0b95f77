package sssp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// A parent is a port, which the graph turns into a node. Following parents gives a shortest path.
func Example() {
	g, err := gen.Generate("grid:3x3,weights=1..9")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), sssp.Sweep, algos.Task{Sources: []int{0}})
	if err != nil {
		log.Fatal(err)
	}
	for id := 8; id != 0; {
		output := result.Nodes[id].Output
		next := g.Arcs(id)[output.Get("parent").Number].To
		fmt.Println("node", id, "is", output.Get("dist").Number, "away, through", next)
		id = next
	}
	// Output:
	// node 8 is 10 away, through 7
	// node 7 is 9 away, through 6
	// node 6 is 5 away, through 3
	// node 3 is 1 away, through 0
}
