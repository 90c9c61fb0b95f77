package clock

import (
	"encoding/binary"
	"errors"
	"time"
)

// The first byte of a packet says who it is for, so the protocols can share a link.
const (
	kindStatus byte = 1
	kindBeacon byte = 2
	kindNote   byte = 3
)

var errMalformed = errors.New("malformed packet")

// IsBeacon reports whether a packet is for the [Agreement] rather than the [Synchronizer].
func IsBeacon(data []byte) bool { return len(data) > 0 && data[0] == kindBeacon }

// PhaseOf returns the phase that a packet of a [Synchronizer] or a [Barrier] belongs to, or 0.
func PhaseOf(data []byte) uint64 {
	r := reader{rest: data}
	r.bytes(2)
	return r.uint64()
}

// reader consumes a packet. After the first fault every read gives zero.
type reader struct {
	rest []byte
	bad  bool
}

func (r *reader) bytes(count int64) []byte {
	if r.bad || count > int64(len(r.rest)) {
		r.bad = true
		return nil
	}
	taken := r.rest[:count:count]
	r.rest = r.rest[count:]
	return taken
}

func (r *reader) byte() byte {
	if taken := r.bytes(1); taken != nil {
		return taken[0]
	}
	return 0
}

func (r *reader) uint64() uint64 {
	if taken := r.bytes(8); taken != nil {
		return binary.BigEndian.Uint64(taken)
	}
	return 0
}

// count reads a number that cannot be negative.
func (r *reader) count() int64 {
	value, size := binary.Uvarint(r.rest)
	if r.bad || size <= 0 || int64(value) < 0 {
		r.bad = true
		return 0
	}
	r.rest = r.rest[size:]
	return int64(value)
}

func (r *reader) instant() time.Duration { return time.Duration(r.uint64()) }

func (r *reader) finish() error {
	if r.bad || len(r.rest) > 0 {
		return errMalformed
	}
	return nil
}

func appendCounts(data []byte, counts ...int64) []byte {
	for _, count := range counts {
		data = binary.AppendUvarint(data, uint64(count))
	}
	return data
}

func packFlags(flags ...bool) (packed byte) {
	for bit, set := range flags {
		if set {
			packed |= 1 << bit
		}
	}
	return packed
}

func unpackFlags(packed byte, flags ...*bool) {
	for bit, flag := range flags {
		*flag = packed&(1<<bit) != 0
	}
}
