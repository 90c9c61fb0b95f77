package daemon

import (
	"time"

	"example.com/torpor/internal/contract/config"
)

// localClock is the node's own clock: monotonic time since the process started,
// shifted and sped up by the configured faults.
type localClock struct {
	boot   time.Time
	offset time.Duration
	drift  float64
}

func newLocalClock(faults config.Faults) localClock {
	return localClock{boot: time.Now(), offset: time.Duration(faults.ClockOffset), drift: faults.ClockDriftPPM / 1e6}
}

func (c localClock) now() time.Duration { return c.at(time.Now()) }

func (c localClock) at(instant time.Time) time.Duration {
	elapsed := instant.Sub(c.boot)
	return c.offset + elapsed + time.Duration(float64(elapsed)*c.drift)
}

// when inverts at, for instants up to a century away.
func (c localClock) when(local time.Duration) time.Time {
	const century = 100 * 365 * 24 * time.Hour
	elapsed := min(local, century) - c.offset
	return c.boot.Add(elapsed - time.Duration(float64(elapsed)*c.drift/(1+c.drift)) + 1)
}
