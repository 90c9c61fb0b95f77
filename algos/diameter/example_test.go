package diameter_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/diameter"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Over global messages, the rounds follow log n and not the length of the ring.
func Example() {
	g, err := gen.Generate("cycle:500")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), diameter.Hybrid, algos.Task{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("diameter", result.Nodes[0].Output.Get("diameter").Number, "in", result.Setup.Rounds+result.Cost.Rounds, "rounds")
	// Output:
	// diameter 250 in 88 rounds
}
