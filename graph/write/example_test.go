package write_test

import (
	"log"
	"os"

	"example.com/torpor/graph/gen"
	"example.com/torpor/graph/write"
)

func ExampleCSV() {
	g, err := gen.Generate("path:3,weights=2.5")
	if err == nil {
		err = write.CSV(os.Stdout, g)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target,weight
	// 0,1,2.5
	// 1,2,2.5
}
