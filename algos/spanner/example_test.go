package spanner_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/spanner"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// A dense graph loses most of its edges. The bound of +6 is only likely, so check it.
func Example() {
	g, err := gen.Generate("cliques:2x2,size=32")
	if err != nil {
		log.Fatal(err)
	}
	task := algos.Task{Seed: 1}
	result, err := sim.New(g).Run(context.Background(), spanner.Plus6, task)
	if err != nil {
		log.Fatal(err)
	}
	ends := 0
	for _, output := range result.Outputs() {
		ends += len(output.Get("edges").Items)
	}
	fmt.Println("kept", ends/2, "of", g.M(), "edges")
	fmt.Println("within +6:", check.AdditiveSpanner(6)(g, task, result.Outputs()) == nil)
	// Output:
	// kept 197 of 1988 edges
	// within +6: true
}
