package meet

import (
	"errors"
	"time"
)

// window bounds the segments that are unacknowledged.
const window = 16

// channel numbers the cargo's segments, so that they are sent until acknowledged, and unpacked once and in order.
type channel struct {
	cargo Cargo
	// acknowledged counts our segments that have arrived in order, and flight holds those after them.
	acknowledged int64
	flight       []flying
	// received counts the neighbour's, of the announced that it has. early holds those that overtook one, by number modulo the window.
	received, announced int64
	early               [window][]byte
}

type flying struct {
	sentAt time.Duration
	// arrived says that it has, but ahead of its turn.
	arrived bool
}

func (c *channel) packed() int64 { return c.acknowledged + int64(len(c.flight)) }

// incomplete reports that the neighbour has sent something that has not arrived.
func (c *channel) incomplete() bool { return c.received < c.announced }

// pack fills the window, and reports whether there was anything to fill it with.
func (c *channel) pack(now time.Duration) (more bool) {
	for len(c.flight) < window && c.cargo.Waiting() {
		c.cargo.Pack(now)
		c.flight, more = append(c.flight, flying{sentAt: longAgo}), true
	}
	return more
}

func (c *channel) describe(h *header) {
	h.packed, h.received = c.packed(), c.received
	for i := int64(1); i < min(c.announced-c.received, window); i++ {
		if c.early[(c.received+i)%window] != nil {
			h.ahead |= 1 << i
		}
	}
}

func (c *channel) take(h *header, segment []byte, now time.Duration) (err error) {
	for c.acknowledged < h.received && len(c.flight) > 0 {
		c.acknowledged, c.flight = c.acknowledged+1, c.flight[1:]
		c.cargo.Acknowledged()
	}
	for i := range c.flight {
		c.flight[i].arrived = c.flight[i].arrived || h.received == c.acknowledged && h.ahead>>i&1 == 1
	}
	c.announced = max(c.announced, h.packed)
	if h.carries && h.segment >= c.received && h.segment-c.received < window {
		c.early[h.segment%window] = segment
	}
	for next := &c.early[c.received%window]; *next != nil; next = &c.early[c.received%window] {
		err = errors.Join(err, c.cargo.Unpack(*next, now))
		c.received, *next = c.received+1, nil
	}
	return err
}
