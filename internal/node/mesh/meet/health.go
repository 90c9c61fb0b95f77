package meet

import "time"

// State is how one end sees a link.
type State string

// The states.
const (
	// Searching is a link whose neighbour has not been heard, or not lately.
	Searching State = "searching"
	// Proving is one that is back, but that one of its ends does not trust yet.
	Proving State = "proving"
	Up      State = "up"
)

const (
	// A link is given up after this many missed meetings in a row, if they span two tides.
	fatalMisses = 3
	// Probation starts at a quarter of a period and doubles with each flap, up to 32 periods.
	mostFlaps = 8
	// forgiveAfter is the periods of good service that undo one flap.
	forgiveAfter = 32
)

// health decides whether this end trusts a link.
type health struct {
	state State
	// since is when the state began, and provenAt when a probation ends.
	since, provenAt time.Duration
	heardAt         time.Duration
	misses, flaps   int
}

func (h *health) heard(now, period time.Duration) {
	h.heardAt, h.misses = now, 0
	if h.state == Searching {
		h.state, h.since, h.provenAt = Proving, now, now
		if h.flaps > 0 {
			h.provenAt += period << h.flaps / 8
		}
	}
	if h.state == Proving && now >= h.provenAt {
		h.state, h.since = Up, now
	}
}

// missed reports that the link must now be given up.
func (h *health) missed(now, period time.Duration) bool {
	h.misses++
	return h.misses >= fatalMisses && now-h.heardAt > period*3/2
}

func (h *health) lost(now, period time.Duration) {
	if h.state == Up {
		h.flaps = max(h.flaps-int((now-h.since)/(forgiveAfter*period)), 0)
	}
	if h.state != Searching {
		h.flaps = min(h.flaps+1, mostFlaps)
	}
	h.state, h.since = Searching, now
}
