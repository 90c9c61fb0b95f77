package clock

import (
	"encoding/binary"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/wire"
)

// Origin names a time scale: the clock of one node, in one life of its process.
type Origin struct {
	Root string `json:"root"`
	Boot uint64 `json:"boot"`
}

// beacon is the one packet of the time protocol. It always tells the sender's place
// in the tree and its reading of the network's time, and may ask or answer a probe.
type beacon struct {
	probe, reply bool
	// child says that the sender takes its time from the receiver.
	child  bool
	origin Origin
	depth  int64
	// pulse is when the root started the last wave of updates that reached the sender.
	pulse          time.Duration
	network, bound time.Duration
	// asked is the prober's local time, and held how long the probe waited for its reply.
	// With network and the reply's arrival they make the four timestamps of an exchange.
	asked, held time.Duration
}

func (b *beacon) encode() []byte {
	data := []byte{kindBeacon, wire.PackFlags(b.probe, b.reply, b.child)}
	for _, word := range []uint64{b.origin.Boot, uint64(b.pulse), uint64(b.network), uint64(b.asked)} {
		data = binary.BigEndian.AppendUint64(data, word)
	}
	data = wire.AppendCounts(data, b.depth, int64(b.bound), int64(b.held), int64(len(b.origin.Root)))
	return append(data, b.origin.Root...)
}

func decodeBeacon(data []byte) (b beacon, err error) {
	r := wire.Read(data)
	if r.Byte() != kindBeacon {
		return b, wire.ErrMalformed
	}
	wire.UnpackFlags(r.Byte(), &b.probe, &b.reply, &b.child)
	b.origin.Boot, b.pulse, b.network, b.asked = r.Uint64(), r.Instant(), r.Instant(), r.Instant()
	b.depth, b.bound, b.held = r.Count(), time.Duration(r.Count()), time.Duration(r.Count())
	b.origin.Root = string(r.Bytes(r.Count()))
	if graph.CheckName(b.origin.Root) != nil {
		return b, wire.ErrMalformed
	}
	return b, r.Finish()
}
