package algos_test

import (
	"context"
	"fmt"
	"log"

	"example.com/torpor/algos"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// Each node learns the sum of its neighbours' ids, in one round.
func Example() {
	program := algos.Program{Name: "neighbours/sum", Main: func(node *algos.Node) algos.Output {
		node.SendAll(algos.Message{Words: algos.Words{int64(node.ID())}})
		var sum int64
		for _, in := range node.Meet(node.Ports()...) {
			sum += in.Words[0]
		}
		return algos.Output{{Name: "sum", Value: algos.Int(sum)}}
	}}
	g, err := gen.Generate("path:4")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.New(g).Run(context.Background(), program, algos.Task{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Nodes[2].Output.Get("sum").Number, "after", result.Cost.Messages, "messages")
	// Output: 4 after 6 messages
}
