package cover_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/cover"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Clusters overlap, so that each node shares one with all its neighbours.
func Example() {
	g, err := gen.Generate("path:100")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), cover.RozhonGhaffari, algos.Task{Params: algos.Params{"radius": 1}})
	if err != nil {
		log.Fatal(err)
	}
	for id, output := range result.Outputs() {
		var clusters []int64
		for _, cluster := range output.Get("clusters").Items {
			clusters = append(clusters, cluster.Number)
		}
		if len(clusters) > 1 {
			fmt.Println("node", id, "is in", clusters)
		}
	}
	// Output:
	// node 31 is in [0 132]
	// node 32 is in [0 132]
	// node 34 is in [64 132]
	// node 35 is in [64 132]
	// node 95 is in [64 196]
	// node 96 is in [64 196]
	// node 98 is in [96 196]
	// node 99 is in [96 196]
}
