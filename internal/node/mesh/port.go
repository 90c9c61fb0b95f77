package mesh

import (
	"errors"
	"time"

	"example.com/torpor/internal/node/mesh/meet"
	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/wire"
)

// lengthBytes is the most that the length of a segment's updates takes.
const lengthBytes = 2

// port is a link, and the [meet.Cargo] that it carries.
type port struct {
	*meet.Link
	router *Router
	number int
	// state is the link's as the routes know it.
	state  meet.State
	flight []segment
}

// segment is route updates, which go first, and then packets.
type segment struct {
	updates []byte
	packets []*relay.Packet
}

func (p *port) Waiting() bool {
	return p.router.table.Owes(p.number) || p.router.relay.Waiting(p.number)
}

func (p *port) Pack(now time.Duration) {
	r := p.router
	s := segment{updates: r.table.Tell(p.number, meet.SegmentBytes-lengthBytes)}
	for room := meet.SegmentBytes - lengthBytes - len(s.updates); !r.table.Owes(p.number); {
		packet := r.relay.Next(p.number, room)
		if packet == nil {
			break
		}
		if packet.Origin != r.table.Self().ID {
			r.counts.Forwarded++
		}
		p.keepPace(packet.Pace, now)
		s.packets, room = append(s.packets, packet), room-packet.Size()
	}
	p.flight = append(p.flight, s)
}

func (p *port) Append(data []byte, index int, now time.Duration) []byte {
	header := len(data)
	data = wire.AppendText(data, p.flight[index].updates)
	for _, packet := range p.flight[index].packets {
		data = packet.Append(data, now)
	}
	if holdsCall(p.flight[index].packets) {
		p.router.countCall(len(data), len(data)-header)
	}
	return data
}

func (p *port) Acknowledged() { p.flight[0], p.flight = segment{}, p.flight[1:] }

func (p *port) Unpack(data []byte, now time.Duration) error {
	r := wire.Read(data)
	err := p.router.table.Hear(p.number, r.Text())
	calling := false
	for r.More() {
		packet := relay.ReadPacket(&r, now)
		if packet == nil {
			return wire.ErrMalformed
		}
		p.keepPace(packet.Pace, now)
		calling = calling || packet.Kind == kindCall
		p.router.notePassage(packet)
		p.router.relay.Take(packet, now)
	}
	if calling {
		p.router.callSegments = append(p.router.callSegments, len(data))
	}
	return errors.Join(err, r.Finish())
}

// keepPace has a link that carries a flow meet more often, or stay on. A lone packet changes nothing.
func (p *port) keepPace(pace relay.Pace, now time.Duration) {
	if pace >= relay.Steady {
		p.Hasten(now + p.Period()*5/4)
	}
	if pace == relay.Stream {
		p.Listen(now + 2*relay.StreamGap + 4*p.RoundTrip())
	}
}

// recall takes back the packets that are not known to have arrived, so that they can take another route.
// Some may have, so the destination drops repeats.
func (p *port) recall(now time.Duration) {
	for i := range p.flight {
		packets := p.flight[i].packets
		p.flight[i].packets = nil
		for _, packet := range packets {
			p.router.relay.Take(packet, now)
		}
	}
}
