package meet

import (
	"encoding/binary"
	"time"

	"example.com/torpor/internal/wire"
)

const (
	// kind is the first byte of a packet. Those of package clock are lower.
	kind = 4
	// SegmentBytes keeps a packet, with its header and its seal, within an MTU of 1280 over IPv6.
	SegmentBytes = 1040
	// The periods that a neighbour may name.
	shortestPeriod, longestPeriod = 10 * time.Millisecond, 24 * time.Hour
)

// Owns reports whether a packet from a link is one of this package's.
func Owns(data []byte) bool { return len(data) > 0 && data[0] == kind }

// header starts every packet, and is the sender's whole state of the link. So loss, repeats and reordering cost only time.
type header struct {
	// connection tells this connection's packets from those of the one before, which may still be in a queue.
	connection uint32
	// ask wants a packet back, and reply is one. busy asks the receiver to stay on after its reply.
	ask, reply, busy bool
	// trusts says that the sender would let routes use the link.
	trusts, mains bool
	// The rest of the flags say which of the optional parts follow.
	calls, proposes, carries bool

	// sent is on the sender's clock. In a reply, echo is the sent of the packet that asked, and held how long that has waited.
	sent, echo, held time.Duration
	period, lead     time.Duration
	// late is the most that the sender has lately overslept.
	late time.Duration
	// For so long from now: the sender listens; the whole mesh is in haste; this link meets more often.
	listens, haste, brisk time.Duration
	// A guest tells its measurements, since a host gets no replies in a quiet meeting.
	trip  roundTrip
	doubt time.Duration

	// edition is that of the series which the sender has agreed to, or has proposed since.
	edition int64
	// packed counts the sender's segments, and received those that it has in order. Bit i of ahead stands for segment received+i.
	packed, received, ahead int64

	// meeting is the instant, on the host's clock, of the meeting that the packet calls to.
	meeting time.Duration
	terms   terms
	segment int64
}

func appendInstants(data []byte, instants ...time.Duration) []byte {
	for _, instant := range instants {
		data = binary.BigEndian.AppendUint64(data, uint64(instant))
	}
	return data
}

func (h *header) append(data []byte) []byte {
	data = append(data, kind, wire.PackFlags(h.ask, h.reply, h.busy, h.trusts, h.mains, h.calls, h.proposes, h.carries))
	data = appendInstants(binary.BigEndian.AppendUint32(data, h.connection), h.sent)
	data = wire.AppendSpans(data, h.period, h.lead, h.late, h.listens, h.haste, h.brisk, h.trip.least, h.trip.mean, h.trip.deviation, h.doubt)
	data = wire.AppendCounts(data, h.edition, h.packed, h.received, h.ahead)
	if h.reply {
		data = wire.AppendSpans(appendInstants(data, h.echo), h.held)
	}
	if h.calls {
		data = appendInstants(data, h.meeting)
	}
	if h.proposes {
		data = wire.AppendSpans(appendInstants(data, h.terms.crest, h.terms.from), h.terms.lead, h.terms.period)
	}
	if h.carries {
		data = wire.AppendCounts(data, h.segment)
	}
	return data
}

// decode returns the segment too, which is part of data.
func decode(data []byte) (h header, segment []byte, err error) {
	r := wire.Read(data)
	ours := r.Byte() == kind
	wire.UnpackFlags(r.Byte(), &h.ask, &h.reply, &h.busy, &h.trusts, &h.mains, &h.calls, &h.proposes, &h.carries)
	h.connection, h.sent = r.Uint32(), r.Instant()
	h.period, h.lead, h.late, h.listens, h.haste, h.brisk = r.Span(), r.Span(), r.Span(), r.Span(), r.Span(), r.Span()
	h.trip, h.doubt = roundTrip{least: r.Span(), mean: r.Span(), deviation: r.Span()}, r.Span()
	h.edition, h.packed, h.received, h.ahead = r.Count(), r.Count(), r.Count(), r.Count()
	if h.reply {
		h.echo, h.held = r.Instant(), r.Span()
	}
	if h.calls {
		h.meeting = r.Instant()
	}
	if h.proposes {
		h.terms = terms{crest: r.Instant(), from: r.Instant(), lead: r.Span(), period: r.Span()}
	}
	if h.carries {
		h.segment, segment = r.Count(), r.Rest()
	}
	if !ours || !isPeriod(h.period) || h.proposes && !isPeriod(h.terms.period) || !areInstants(h.sent, h.echo, h.meeting, h.terms.crest, h.terms.from) {
		return h, nil, wire.ErrMalformed
	}
	return h, segment, r.Finish()
}

// HeaderBytes returns how much of a packet is not its segment.
func HeaderBytes(data []byte) int {
	_, segment, _ := decode(data)
	return len(data) - len(segment)
}

func isPeriod(period time.Duration) bool { return period >= shortestPeriod && period <= longestPeriod }

// areInstants keeps sums and differences from overflowing. It allows for 36 years either way.
func areInstants(instants ...time.Duration) bool {
	for _, instant := range instants {
		if instant.Abs() > -longAgo/2 {
			return false
		}
	}
	return true
}
