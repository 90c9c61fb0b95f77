package coordinator

import (
	"time"

	"example.com/torpor/internal/contract/runs"
)

const (
	// The default slot aims at a run of targetLength, within these limits.
	targetLength = 10 * time.Second
	longestSlot  = 20 * time.Millisecond
	shortestSlot = 20 * time.Microsecond

	// The default guard grows with the network, because test networks share a machine.
	guardPerNode  = 1250 * time.Microsecond
	shortestGuard = 100 * time.Millisecond
	longestGuard  = time.Second
	// guardsPerClockError leaves most of a guard for stalls.
	guardsPerClockError = 4
	guardGrowth         = 4
)

// defaultSlot paces a sleeping program of about so many rounds. It is 0 if no useful slot is short enough.
func defaultSlot(rounds int64) time.Duration {
	slot := min(longestSlot, targetLength/time.Duration(max(rounds, 1))).Truncate(time.Microsecond)
	if slot < shortestSlot {
		return 0
	}
	return slot
}

func defaultGuard(nodes int, clockError time.Duration) time.Duration {
	guard := min(max(time.Duration(nodes)*guardPerNode, shortestGuard), longestGuard)
	return min(max(guard, guardsPerClockError*clockError), runs.MaxGuard).Round(time.Millisecond)
}
