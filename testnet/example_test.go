package testnet_test

import (
	"context"
	"log"

	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet"
)

// This needs an installed noded. `ctl run sssp --net net --source 0` then works on the network.
func ExampleUp() {
	ctx := context.Background()
	g, err := gen.Generate("grid:3x3")
	if err == nil {
		err = testnet.Up(ctx, "net", g, testnet.Options{Command: []string{"noded"}})
	}
	if err == nil {
		err = testnet.ChangeLink(ctx, "net", testnet.Change{Loss: new(0.05)}, "0", "1")
	}
	if err != nil {
		log.Fatal(err)
	}
}
