package check_test

import (
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/graph/gen"
)

// A check names the first node whose output is wrong. Here node 2 forgot to add its edge.
func Example() {
	g, err := gen.Generate("path:3,weights=5..5")
	if err != nil {
		log.Fatal(err)
	}
	outputs := []algos.Output{
		{{Name: "dist", Value: algos.Distance(0)}},
		{{Name: "dist", Value: algos.Distance(5)}, {Name: "parent", Value: algos.Neighbour(0)}},
		{{Name: "dist", Value: algos.Distance(5)}, {Name: "parent", Value: algos.Neighbour(0)}},
	}
	fmt.Println(check.ShortestPaths(g, algos.Task{Sources: []int{0}}, outputs))
	// Output: node "2": dist: expected 10, found 5
}
