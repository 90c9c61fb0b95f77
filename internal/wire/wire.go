// Package wire reads and writes the fields of the packets that nodes exchange.
package wire

import (
	"encoding/binary"
	"errors"
	"time"
)

// ErrMalformed is every decoder's one error: a packet is authentic by then, so only a bug or another version causes it.
var ErrMalformed = errors.New("malformed packet")

// Reader consumes a packet. After the first fault every read gives zero.
type Reader struct {
	rest []byte
	bad  bool
}

// Read starts at the beginning of data.
func Read(data []byte) Reader { return Reader{rest: data} }

// Bytes returns a part of the packet, not a copy.
func (r *Reader) Bytes(count int64) []byte {
	if r.bad || count > int64(len(r.rest)) {
		r.bad = true
		return nil
	}
	taken := r.rest[:count:count]
	r.rest = r.rest[count:]
	return taken
}

// Rest takes all that is left.
func (r *Reader) Rest() []byte { return r.Bytes(int64(len(r.rest))) }

// More reports that there is something left to read.
func (r *Reader) More() bool { return !r.bad && len(r.rest) > 0 }

// Byte reads one.
func (r *Reader) Byte() byte {
	if taken := r.Bytes(1); taken != nil {
		return taken[0]
	}
	return 0
}

// Uint32 reads four bytes, the highest first.
func (r *Reader) Uint32() uint32 {
	if taken := r.Bytes(4); taken != nil {
		return binary.BigEndian.Uint32(taken)
	}
	return 0
}

// Uint64 reads eight bytes, the highest first.
func (r *Reader) Uint64() uint64 {
	if taken := r.Bytes(8); taken != nil {
		return binary.BigEndian.Uint64(taken)
	}
	return 0
}

// Count reads a number that cannot be negative.
func (r *Reader) Count() int64 {
	value, size := binary.Uvarint(r.rest)
	if r.bad || size <= 0 || int64(value) < 0 {
		r.bad = true
		return 0
	}
	r.rest = r.rest[size:]
	return int64(value)
}

// Signed reads what [binary.AppendVarint] wrote.
func (r *Reader) Signed() int64 {
	value, size := binary.Varint(r.rest)
	if r.bad || size <= 0 {
		r.bad = true
		return 0
	}
	r.rest = r.rest[size:]
	return value
}

// Text reads what [AppendText] wrote.
func (r *Reader) Text() []byte { return r.Bytes(r.Count()) }

// Instant reads a time of eight bytes.
func (r *Reader) Instant() time.Duration { return time.Duration(r.Uint64()) }

// longestSpan is far from overflow, however spans are added up.
const longestSpan = 365 * 24 * time.Hour

// Span reads what [AppendSpans] wrote.
func (r *Reader) Span() time.Duration {
	return time.Duration(min(r.Count(), longestSpan.Microseconds())) * time.Microsecond
}

// Finish fails unless the packet was read exactly to its end.
func (r *Reader) Finish() error {
	if r.bad || len(r.rest) > 0 {
		return ErrMalformed
	}
	return nil
}

// AppendCounts writes numbers that are not negative, in fewer bytes the smaller they are.
func AppendCounts(data []byte, counts ...int64) []byte {
	for _, count := range counts {
		data = binary.AppendUvarint(data, uint64(count))
	}
	return data
}

// AppendSpans writes durations in whole microseconds, from 0 to a year.
func AppendSpans(data []byte, spans ...time.Duration) []byte {
	for _, span := range spans {
		data = AppendCounts(data, min(max(span, 0), longestSpan).Microseconds())
	}
	return data
}

// AppendText writes bytes after their length.
func AppendText[T string | []byte](data []byte, text T) []byte {
	return append(AppendCounts(data, int64(len(text))), text...)
}

// PackFlags puts up to eight flags into a byte.
func PackFlags(flags ...bool) (packed byte) {
	for bit, set := range flags {
		if set {
			packed |= 1 << bit
		}
	}
	return packed
}

// UnpackFlags undoes [PackFlags].
func UnpackFlags(packed byte, flags ...*bool) {
	for bit, flag := range flags {
		*flag = packed&(1<<bit) != 0
	}
}
