package clock

import (
	"encoding/binary"

	"example.com/torpor/internal/wire"
)

// The kinds of note. Only the first two travel on links.
const (
	// noteData carries a program's messages, and noteAck answers it.
	noteData byte = iota
	noteAck
	// noteRelease tells a child that the note's round is the current one.
	noteRelease
	// noteReport answers that the child's subtree has delivered all of that round, and noteBusy that it has yet to.
	noteReport
	noteBusy
)

const (
	// maxBatch payloads fit one overlay packet.
	maxBatch = 12
	// maxBatches is more than a node may send in a round, however large the network.
	maxBatches = 256
	maxTry     = 255
	maxNodeID  = 1<<31 - 1
)

// note is the one packet of the barrier protocol.
type note struct {
	kind  byte
	phase uint64
	from  int
	round int64
	// index tells a sender's batches of one round apart, and try counts the repeats.
	index, try int
	// next is the first later round in which a reporting subtree has something to do.
	next     int64
	payloads [][]byte
}

func (n *note) encode() []byte {
	data := append(make([]byte, 0, 32+24*len(n.payloads)), kindNote, n.kind)
	data = binary.BigEndian.AppendUint64(data, n.phase)
	data = wire.AppendCounts(data, int64(n.from), n.round, int64(n.index), int64(n.try), n.next, int64(len(n.payloads)))
	for _, payload := range n.payloads {
		data = append(wire.AppendCounts(data, int64(len(payload))), payload...)
	}
	return data
}

// decodeNote returns payloads that point into data.
func decodeNote(data []byte) (n note, err error) {
	r := wire.Read(data)
	if r.Byte() != kindNote {
		return n, wire.ErrMalformed
	}
	n.kind, n.phase = r.Byte(), r.Uint64()
	from, round, index, try, next, count := r.Count(), r.Count(), r.Count(), r.Count(), r.Count(), r.Count()
	switch {
	case n.kind > noteBusy, from > maxNodeID, index >= maxBatches, try > maxTry, count > maxBatch,
		(count > 0) != (n.kind == noteData), n.kind == noteReport && next <= round && round != Never:
		return n, wire.ErrMalformed
	}
	n.from, n.round, n.index, n.try, n.next = int(from), round, int(index), int(try), next
	for range count {
		payload := r.Bytes(r.Count())
		if len(payload) > MaxPayload {
			return n, wire.ErrMalformed
		}
		n.payloads = append(n.payloads, payload)
	}
	return n, r.Finish()
}
