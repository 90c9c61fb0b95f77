package graph_test

import (
	"errors"
	"fmt"
	"log"

	"example.com/torpor/graph"
)

// Ids follow the order of the names, and weights are scaled to whole numbers.
func ExampleBuilder() {
	var builder graph.Builder
	err := errors.Join(builder.AddEdge("Oslo", "Rome", 20*graph.One), builder.AddEdge("Oslo", "Bergen", 3*graph.One/2))
	if err != nil {
		log.Fatal(err)
	}
	g, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	oslo, _ := g.ID("Oslo")
	for port, arc := range g.Arcs(oslo) {
		fmt.Println(port, g.Name(arc.To), arc.Weight, g.Scale().Format(arc.Weight))
	}
	// Output:
	// 0 Bergen 15 1.5
	// 1 Rome 200 20
}
