package post

import (
	"slices"
	"time"

	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/wire"
)

const (
	noteBytes  = 30
	pieceBytes = relay.MaxPayload - noteBytes
	// mostPieces allows for the largest result.
	mostPieces = 1 << 17
	// The pieces that are sent unasked. A request may go to all nodes, and yet crosses each link once.
	unaskedOfRequest, unaskedOfAnswer = 64, 2
	// repeatedOfRequest go again to a silent node, which asks for any more that it lacks.
	repeatedOfRequest = 4
	// window bounds the pieces that a node has asked for and not got, of all messages together. It also bounds those of a request that are under way.
	window = 96
)

type kind byte

const (
	requestPiece kind = iota
	answerPiece
	lastAnswerPiece
	wantRequest
	wantAnswer
	// unknownCall tells a node that nobody waits for its answers.
	unknownCall
)

// note is a packet's payload. A piece has its index and its message's count. A want asks for count pieces from index on.
type note struct {
	kind kind
	// part numbers a node's answers to a call, from 1.
	call, part, index, count int64
	data                     []byte
}

func (n note) encode() []byte {
	return append(wire.AppendCounts([]byte{byte(n.kind)}, n.call, n.part, n.index, n.count), n.data...)
}

func readNote(r *wire.Reader) note {
	return note{kind: kind(r.Byte()), call: r.Count(), part: r.Count(), index: r.Count(), count: r.Count(), data: r.Rest()}
}

// outgoing is a request or an answer at its sender.
type outgoing struct {
	kind       kind
	call, part int64
	body       []byte
	quiet      bool
}

func (m *outgoing) pieces() int64 { return max((int64(len(m.body))+pieceBytes-1)/pieceBytes, 1) }

// shipment is some pieces of a message that are to be sent.
type shipment struct {
	to         route.ID
	message    *outgoing
	index, end int64
}

func (o *Office) ship(to route.ID, m *outgoing, index, count int64) {
	if index < m.pieces() && count > 0 {
		o.outbox = append(o.outbox, shipment{to, m, index, index + min(count, m.pieces()-index)})
	}
}

func (o *Office) flush(now time.Duration) {
	for len(o.outbox) > 0 && !o.mesh.Crowded() {
		s := o.outbox[0]
		if o.outbox[0].index++; s.index+1 == s.end {
			o.outbox[0], o.outbox = shipment{}, o.outbox[1:]
		}
		m := s.message
		data := m.body[s.index*pieceBytes : min((s.index+1)*pieceBytes, int64(len(m.body)))]
		o.mesh.Post(s.to, note{m.kind, m.call, m.part, s.index, m.pieces(), data}.encode(), m.quiet, now)
	}
}

// incoming is a message at its receiver, until it is whole.
type incoming struct {
	from  route.ID
	want  note
	quiet bool

	count  int64
	pieces map[int64][]byte
	// Those before asked have been asked for, or come unasked. The missing ones are asked for again at askAt.
	asked int64
	askAt time.Duration
	tries int
	// dropped says that it is whole, or not needed any more.
	dropped bool
}

// expect returns nil for a message that no honest node would send.
func (o *Office) expect(from route.ID, first note, quiet bool) *incoming {
	if first.count > mostPieces {
		return nil
	}
	m := &incoming{from: from, quiet: quiet, count: first.count, pieces: map[int64][]byte{}}
	if m.want, m.asked = (note{kind: wantAnswer, call: first.call, part: first.part}), min(unaskedOfAnswer, m.count); first.kind == requestPiece {
		m.want.kind, m.asked = wantRequest, min(unaskedOfRequest, m.count)
	}
	o.fetches = append(o.fetches, m)
	return m
}

func (m *incoming) drop() {
	if m != nil {
		m.dropped, m.pieces = true, nil
	}
}

// take returns the message if this piece has made it whole.
func (o *Office) take(m *incoming, n note, now time.Duration) (body []byte, whole bool) {
	if m == nil || m.dropped || n.index >= m.asked || m.pieces[n.index] != nil {
		return nil, false
	}
	m.pieces[n.index], m.askAt, m.tries = n.data, now+o.askAfter(0), 0
	if int64(len(m.pieces)) < m.count {
		return nil, false
	}
	body = make([]byte, 0, (m.count-1)*pieceBytes+int64(len(m.pieces[m.count-1])))
	for index := range m.count {
		body = append(body, m.pieces[index]...)
	}
	m.drop()
	return body, true
}

// fetch keeps the window full. It asks for half of it at a time, since each asking is a packet too.
func (o *Office) fetch(now time.Duration) {
	o.fetches = slices.DeleteFunc(o.fetches, func(m *incoming) bool { return m.dropped })
	room := int64(window)
	for _, m := range o.fetches {
		if now >= m.askAt {
			o.askForMissing(m, now)
		}
		if o.wakeBy(m.askAt); m.tries == 0 { // one whose sender has gone silent must not hold up the others
			room -= m.asked - int64(len(m.pieces))
		}
	}
	for _, m := range o.fetches {
		if count := min(m.count-m.asked, room); count > 0 && m.tries == 0 && (room >= window/2 || count == m.count-m.asked) {
			o.askFor(m, m.asked, count, now)
			m.asked, m.askAt, room = m.asked+count, now+o.askAfter(0), room-count
		}
	}
}

func (o *Office) askFor(m *incoming, index, count int64, now time.Duration) {
	m.want.index, m.want.count = index, count
	o.mesh.Post(m.from, m.want.encode(), m.quiet, now)
}

func (o *Office) askForMissing(m *incoming, now time.Duration) {
	if m.asked > int64(len(m.pieces)) {
		m.tries = min(m.tries+1, mostAsks)
	}
	m.askAt = now + o.askAfter(m.tries)
	for index := int64(0); index < m.asked; index++ {
		first := index
		for index < m.asked && m.pieces[index] == nil {
			index++
		}
		if index > first {
			o.askFor(m, first, index-first, now)
		}
	}
}

// waitsItsTurn reports that nothing is missing of what has been asked for.
func (m *incoming) waitsItsTurn() bool {
	return m != nil && !m.dropped && m.asked == int64(len(m.pieces))
}
