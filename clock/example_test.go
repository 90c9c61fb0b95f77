package clock_test

import (
	"fmt"

	"example.com/torpor/clock"
)

// The audit finds a message that was sent and listened for, but not received.
func ExampleFirstLoss() {
	sender := clock.Log{Sent: clock.Rounds{{3, 6}}}
	receiver := clock.Log{Listened: clock.Rounds{{0, 10}}, Consumed: clock.Rounds{{3, 5}}}
	fmt.Println(clock.FirstLoss(sender, receiver))
	// Output: 5 true
}
