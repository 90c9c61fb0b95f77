package relay

import (
	"encoding/binary"
	"time"

	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/wire"
)

const (
	// MaxPayload lets a packet fit one segment of a link.
	MaxPayload = 990
	// headerBytes is the most that a packet takes besides its payload.
	headerBytes = 42
)

// Kind says what a packet's payload is. The relay reads none.
type Kind byte

// Pace is how densely a packet's origin has been sending to its destination.
type Pace byte

// The paces.
const (
	Lone Pace = iota
	Steady
	Stream
)

// Packet is what the mesh carries from one node to another.
type Packet struct {
	Kind Kind
	// Control packets go before all others.
	Control             bool
	Pace                Pace
	Origin, Destination route.ID
	Payload             []byte
	// Expires is on the clock of the node that holds it. Time on the wire is not counted.
	Expires time.Duration

	// boot names one life of the origin, and serial counts that life's packets to the destination.
	boot   uint32
	serial int64
}

// Size is the most bytes that the packet takes on a link, and what it counts for in a queue.
func (p *Packet) Size() int { return headerBytes + len(p.Payload) }

// Append writes the packet, with the life that it has left.
func (p *Packet) Append(data []byte, now time.Duration) []byte {
	data = append(data, byte(p.Kind), wire.PackFlags(p.Control, p.Pace >= Steady, p.Pace == Stream))
	data = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(data, uint64(p.Origin)), uint64(p.Destination))
	data = wire.AppendCounts(binary.BigEndian.AppendUint32(data, p.boot), p.serial)
	return wire.AppendText(wire.AppendSpans(data, p.Expires-now), p.Payload)
}

// ReadPacket returns nil if the packet is malformed.
func ReadPacket(r *wire.Reader, now time.Duration) *Packet {
	p := &Packet{Kind: Kind(r.Byte())}
	var steady, stream bool
	if wire.UnpackFlags(r.Byte(), &p.Control, &steady, &stream); stream {
		p.Pace = Stream
	} else if steady {
		p.Pace = Steady
	}
	p.Origin, p.Destination, p.boot, p.serial = route.ID(r.Uint64()), route.ID(r.Uint64()), r.Uint32(), r.Count()
	p.Expires, p.Payload = now+r.Span(), r.Text()
	if p.Payload == nil || len(p.Payload) > MaxPayload {
		return nil
	}
	return p
}
