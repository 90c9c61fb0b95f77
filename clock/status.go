package clock

import (
	"encoding/binary"

	"example.com/torpor/internal/wire"
)

// MaxPayload bounds one frame, so that all the frames a link holds fit one QUIC datagram.
const MaxPayload = 80

// status is the one packet of the round protocol: the sender's whole state of a link.
// Its numbers only grow and merge by max, so loss, repeats and reordering are harmless.
type status struct {
	phase uint64
	// knock asks for an answer.
	knock bool
	// active says that the sender is inside round at, rather than waiting for it.
	active bool
	// needy says that the sender keeps its radio on for something from the receiver.
	needy bool
	// deaf says that the sender has heard nothing on this link since its radio opened.
	deaf bool
	// meets says that the sender will not take silence in place of the floor it wants.
	meets bool
	// withheld says that the sender holds a frame for round floor and left it out.
	withheld bool
	// at is the sender's current or next awake round. It has no use for frames before that.
	at int64
	// floor promises that the receiver now has all the sender's frames for earlier rounds.
	floor int64
	// ack is the floor that the sender holds for the receiver.
	ack int64
	// want is the floor that the sender waits for, or 0.
	want   int64
	frames []frame
}

type frame struct {
	round   int64
	payload []byte
}

func (s *status) encode() []byte {
	data := make([]byte, 0, 32+len(s.frames)*32)
	data = append(data, kindStatus, wire.PackFlags(s.knock, s.active, s.needy, s.deaf, s.meets, s.withheld))
	data = binary.BigEndian.AppendUint64(data, s.phase)
	data = wire.AppendCounts(data, s.at, s.floor, s.ack, s.want, int64(len(s.frames)))
	for _, f := range s.frames {
		data = append(wire.AppendCounts(data, f.round, int64(len(f.payload))), f.payload...)
	}
	return data
}

// decodeStatus returns frames that point into data.
func decodeStatus(data []byte) (s status, err error) {
	r := wire.Read(data)
	if r.Byte() != kindStatus {
		return s, wire.ErrMalformed
	}
	wire.UnpackFlags(r.Byte(), &s.knock, &s.active, &s.needy, &s.deaf, &s.meets, &s.withheld)
	s.phase = r.Uint64()
	s.at, s.floor, s.ack, s.want = r.Count(), r.Count(), r.Count(), r.Count()
	count := r.Count()
	if count > maxHeldFrames {
		return s, wire.ErrMalformed
	}
	previous := int64(-1)
	for range count {
		f := frame{round: r.Count()}
		f.payload = r.Bytes(r.Count())
		if f.round <= previous || f.round >= s.floor || len(f.payload) > MaxPayload {
			return s, wire.ErrMalformed
		}
		s.frames, previous = append(s.frames, f), f.round
	}
	return s, r.Finish()
}
