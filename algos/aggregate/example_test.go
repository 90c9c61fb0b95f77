package aggregate_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/algos/aggregate"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Each row of a grid finds the two greatest ids in it.
func Example() {
	const columns = 5
	topTwo := func(a, b algos.Words) algos.Words {
		return algos.Words{max(a[0], b[0]), max(min(a[0], b[0]), a[1], b[1])}
	}
	program := algos.Program{Name: "rows/top-two", Main: func(node *algos.Node) algos.Output {
		rows := aggregate.Connect(node, int64(node.ID()/columns))
		top := rows.Aggregate(algos.Words{int64(node.ID()), -1}, topTwo)
		return algos.Output{{Name: "first", Value: algos.Int(top[0])}, {Name: "second", Value: algos.Int(top[1])}}
	}}

	g, err := gen.Generate("grid:3x5")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), program, algos.Task{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for id := 0; id < g.N(); id += columns {
		output := result.Nodes[id].Output
		fmt.Println("node", id, "learns", output.Get("first").Number, "and", output.Get("second").Number)
	}
	// Output:
	// node 0 learns 4 and 3
	// node 5 learns 9 and 8
	// node 10 learns 14 and 13
}
