package gen_test

import (
	"fmt"
	"log"

	"example.com/torpor/graph/gen"
)

func ExampleGenerate() {
	g, err := gen.Generate("triangles:9,weights=1..100,shuffle")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.N(), g.M(), g.Class())
	// Output: 9 12 cactus
}
