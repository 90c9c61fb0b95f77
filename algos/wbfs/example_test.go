package wbfs_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/wbfs"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// The centre of a grid finds its way to two corners at once.
func Example() {
	g, err := gen.Generate("grid:3x3,weights=1..9")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), wbfs.Pipelined, algos.Task{Sources: []int{0, 8}})
	if err != nil {
		log.Fatal(err)
	}
	trees := result.Nodes[4].Output.Get("trees")
	for _, source := range trees.Nodes {
		tree := trees.At(source).Fields
		fmt.Println("source", source, "hops", tree.Get("hops").Number, "weight", tree.Get("weight").Number)
	}
	// Output:
	// source 0 hops 2 weight 9
	// source 8 hops 2 weight 5
}
