package read_test

import (
	"fmt"
	"log"
	"os"

	"example.com/torpor/graph/read"
)

// The format is recognised by content, and the weight by its name.
func ExampleFile() {
	file, err := os.CreateTemp("", "links")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprint(file, "From;To;Length (km)\nOslo;Bergen;305,5\nOslo;Rome;2008\n")
	file.Close()
	result, err := read.File(file.Name(), read.Options{})
	_ = os.Remove(file.Name())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Format, result.WeightSource, result.Graph.TotalWeight())
	// Output: csv Length (km) 2313.5
}
