package transport_test

import (
	"fmt"
	"time"

	"example.com/torpor/transport"
)

// A link's packets suffer its node's faults and its own.
func ExampleImpairment_And() {
	node := transport.Impairment{Loss: 0.5, Delay: 10 * time.Millisecond}
	both := node.And(transport.Impairment{Loss: 0.5, Delay: 5 * time.Millisecond})
	fmt.Println(both.Loss, both.Delay)
	// Output: 0.75 15ms
}
