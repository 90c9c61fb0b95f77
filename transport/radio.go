package transport

import (
	"sync"
	"sync/atomic"
	"time"
)

// Radio measures the time during which a node has any link or overlay socket open, and the bytes through them.
// The zero value is ready to use.
type Radio struct {
	mu      sync.Mutex
	sockets int
	// The latest open spell began at opened and, if sockets is 0, ended at closed.
	opened, closed time.Time
	earlier        time.Duration

	sent, received atomic.Int64
}

// Bytes returns the totals of UDP and TCP payload.
func (r *Radio) Bytes() (sent, received int64) { return r.sent.Load(), r.received.Load() }

// OnTime returns the total up to an instant, which may lie in the past
// as long as no spell has both ended and been followed by another since.
func (r *Radio) OnTime(at time.Time) time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sockets == 0 && at.After(r.closed) {
		at = r.closed
	}
	return r.earlier + max(at.Sub(r.opened), 0)
}

func (r *Radio) socketOpened() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sockets++; r.sockets == 1 {
		r.earlier += r.closed.Sub(r.opened)
		r.opened = time.Now()
	}
}

func (r *Radio) socketClosed() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sockets--; r.sockets == 0 {
		r.closed = time.Now()
	}
}
