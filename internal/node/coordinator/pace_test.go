package coordinator

import (
	"testing"
	"time"
)

func TestDefaultSlot(t *testing.T) {
	for rounds, want := range map[int64]time.Duration{
		0: 20 * time.Millisecond, 500: 20 * time.Millisecond, 10_000: time.Millisecond, 500_000: 20 * time.Microsecond, 500_001: 0, 1 << 62: 0,
	} {
		if got := defaultSlot(rounds); got != want {
			t.Errorf("%d rounds: got %v, want %v", rounds, got, want)
		}
	}
}

func TestDefaultGuard(t *testing.T) {
	for _, c := range []struct {
		nodes            int
		clockError, want time.Duration
	}{
		{40, time.Millisecond, 100 * time.Millisecond}, {200, time.Millisecond, 250 * time.Millisecond},
		{10_000, time.Millisecond, time.Second}, {40, 50 * time.Millisecond, 200 * time.Millisecond},
	} {
		if got := defaultGuard(c.nodes, c.clockError); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
