package catalog_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// A bare problem means its default method. The entry holds the program and its check.
func Example() {
	g, err := gen.Generate("grid:4x4,weights=1..9")
	if err != nil {
		log.Fatal(err)
	}
	entry, err := catalog.Find("sssp")
	if err != nil {
		log.Fatal(err)
	}
	task := algos.Task{Sources: []int{0}}
	result, err := sim.New(g).Run(context.Background(), entry.Program, task)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(entry.Name, "is right:", entry.Check(g, task, result.Outputs()) == nil)
	// Output:
	// sssp/sweep is right: true
}
