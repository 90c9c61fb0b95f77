package coordinator

import (
	"sync"
	"time"

	"example.com/torpor/internal/contract/api"
)

// board holds each member's latest unread report, so that heartbeats never wait for their reader.
type board struct {
	// posted signals that there may be something to take.
	posted chan struct{}

	mu     sync.Mutex
	unread map[int]api.Report
	// postedAt is indexed by id.
	postedAt []time.Time
}

func newBoard(members int) *board {
	return &board{posted: make(chan struct{}, 1), unread: map[int]api.Report{}, postedAt: make([]time.Time, members)}
}

func (b *board) post(r report) {
	b.mu.Lock()
	if old := b.unread[r.id]; r.Logs == nil && r.Attempt == old.Attempt {
		r.Logs = old.Logs
	}
	b.unread[r.id], b.postedAt[r.id] = r.Report, time.Now()
	b.mu.Unlock()
	select {
	case b.posted <- struct{}{}:
	default:
	}
}

// silence is how long ago a member last reported.
func (b *board) silence(id int) time.Duration {
	b.mu.Lock()
	defer b.mu.Unlock()
	return time.Since(b.postedAt[id])
}

// take empties the board and returns the reports on one attempt.
func (b *board) take(attempt uint64) []report {
	b.mu.Lock()
	defer b.mu.Unlock()
	var reports []report
	for id, r := range b.unread {
		if r.Attempt == attempt {
			reports = append(reports, report{id, r})
		}
	}
	clear(b.unread)
	return reports
}
