package coordinator

import (
	"sync"

	"example.com/torpor/internal/contract/api"
)

// board holds each member's latest unread report, so that heartbeats never wait for their reader.
type board struct {
	// posted signals that there may be something to take.
	posted chan struct{}

	mu     sync.Mutex
	unread map[int]api.Report
}

func newBoard() *board {
	return &board{posted: make(chan struct{}, 1), unread: map[int]api.Report{}}
}

func (b *board) post(r report) {
	b.mu.Lock()
	b.unread[r.id] = r.Report
	b.mu.Unlock()
	select {
	case b.posted <- struct{}{}:
	default:
	}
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
