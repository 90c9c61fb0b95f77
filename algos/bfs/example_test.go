package bfs_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/bfs"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// With a threshold, nodes that are further from every source output null.
func Example() {
	g, err := gen.Generate("path:5")
	if err != nil {
		log.Fatal(err)
	}
	task := algos.Task{Sources: []int{0, 4}, Params: algos.Params{"threshold": 1}}
	result, err := sim.New(g).Run(context.Background(), bfs.Flood, task)
	if err != nil {
		log.Fatal(err)
	}
	for id, output := range result.Outputs() {
		if dist := output.Get("dist"); dist.Kind != algos.KindNull {
			fmt.Println("node", id, "hops", dist.Number)
		}
	}
	// Output:
	// node 0 hops 0
	// node 1 hops 1
	// node 3 hops 1
	// node 4 hops 0
}
