// Package line is the admin API's TCP connection. It holds up under loss, counts its bytes, and
// knows for how long the far host has been silent, and why. It can also lose packets on purpose.
package line

import (
	"net"
	"sync/atomic"
	"time"
)

const (
	// A connection is lossy once it has had to repeat this many packets, if they are this share of all.
	lossyRepeats, lossyShare = 2, 0.05
	// LossyPatience is how many times longer than usual a lossy connection may be silent, since TCP backs off.
	LossyPatience = 3
)

// Conn is one connection.
type Conn struct {
	*net.TCPConn
	bytes atomic.Int64
	meter atomic.Pointer[atomic.Int64]
	// movedAt is when a read or a write last ended, as time since opened.
	opened   time.Time
	movedAt  atomic.Int64
	answered atomic.Bool
	// sent and repeated are the kernel's counts at the last read. Later ones would take a dead host for a lossy path.
	sent, repeated atomic.Int64
}

// State is how a connection stands.
type State struct {
	// Silence is how long ago the far host last sent anything, an acknowledgement included.
	Silence time.Duration
	// Unacknowledged says that something sent to it has not been confirmed, and Answered that something has been read from it.
	Unacknowledged, Answered bool
	// Loss is the share of packets that had to be sent again, or 0 if that is too small to matter.
	Loss float64
}

// Patience stretches a limit of silence as far as the connection's loss calls for.
func (s State) Patience(usual time.Duration) time.Duration {
	if s.Loss > 0 {
		return LossyPatience * usual
	}
	return usual
}

func wrap(tcp *net.TCPConn) *Conn {
	retryEagerly(tcp)
	return &Conn{TCPConn: tcp, opened: time.Now()}
}

func (c *Conn) Read(data []byte) (int, error) {
	size, err := c.TCPConn.Read(data)
	if c.count(size); size > 0 {
		c.answered.Store(true)
		if counts, known := readCounts(c.TCPConn); known {
			c.sent.Store(counts.sent)
			c.repeated.Store(counts.repeated)
		}
	}
	return size, err
}

func (c *Conn) Write(data []byte) (int, error) {
	size, err := c.TCPConn.Write(data)
	c.count(size)
	return size, err
}

func (c *Conn) count(size int) {
	if size == 0 {
		return
	}
	c.bytes.Add(int64(size))
	c.movedAt.Store(int64(time.Since(c.opened)))
	if meter := c.meter.Load(); meter != nil {
		meter.Add(int64(size))
	}
}

// Bytes returns what has been read and written.
func (c *Conn) Bytes() int64 { return c.bytes.Load() }

// Bill adds the connection's bytes to a meter: those so far, and all that follow. Only the first call counts.
func (c *Conn) Bill(meter *atomic.Int64) {
	if c.meter.CompareAndSwap(nil, meter) {
		meter.Add(c.Bytes())
	}
}

// State asks the kernel, where that tells. Elsewhere it goes by the reads and writes.
func (c *Conn) State() State {
	state := State{Silence: time.Since(c.opened) - time.Duration(c.movedAt.Load()), Answered: c.answered.Load()}
	if counts, known := readCounts(c.TCPConn); known {
		state.Silence, state.Unacknowledged = counts.silence, counts.unacknowledged
	}
	repeated, sent := c.repeated.Load(), c.sent.Load()
	if share := float64(repeated) / float64(max(sent, 1)); repeated >= lossyRepeats && share >= lossyShare {
		state.Loss = min(share, 1)
	}
	return state
}

// Drop has the kernel discard a share of the packets that arrive.
func (c *Conn) Drop(share float64) { dropOn(c.TCPConn, share) }

// Abort closes the connection, and discards what it has yet to send, so that no call arrives long after it has failed.
func (c *Conn) Abort() {
	_ = c.SetLinger(0)
	_ = c.Close()
}

// counts is what the kernel knows of a connection.
type counts struct {
	silence        time.Duration
	unacknowledged bool
	// sent counts packets with data, and repeated those of them that were needed again.
	sent, repeated int64
}
