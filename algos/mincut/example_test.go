package mincut_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/mincut"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Two cliques part at the one edge between them.
func Example() {
	g, err := gen.Generate("cliques:1x2,size=4")
	if err != nil {
		log.Fatal(err)
	}
	task := algos.Task{Seed: 1, Params: algos.Params{"epsilon": algos.Whole / 20}}
	result, err := sim.New(g).Run(context.Background(), mincut.TreePacking, task)
	if err != nil {
		log.Fatal(err)
	}
	var ids []int
	for id, output := range result.Outputs() {
		if output.Get("side").Number != 0 {
			ids = append(ids, id)
		}
	}
	fmt.Println("side", ids, "value", result.Nodes[0].Output.Get("value").Number)
	// Output:
	// side [0 1 2 3] value 1
}
