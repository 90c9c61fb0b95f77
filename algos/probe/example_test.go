package probe_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/probe"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// An exchange sends one message each way on every edge in every round.
func Example() {
	g, err := gen.Generate("cycle:5")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), probe.Exchange, algos.Task{Params: algos.Params{"rounds": 10}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cost.Messages, "messages in", result.Cost.Rounds, "rounds")
	// Output:
	// 100 messages in 10 rounds
}
