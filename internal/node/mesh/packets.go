package mesh

import (
	"encoding/binary"
	"slices"
	"time"

	"example.com/torpor/internal/node/mesh/relay"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/wire"
)

// The kinds of packet. The payload of an echo, a reply or a notice starts with the number of a ping.
const (
	kindData relay.Kind = iota
	// An echo gathers the ids of the nodes that it reaches, as far as it has room, and its reply brings them back.
	// Before them comes the life that the echo had left when it arrived.
	kindEcho
	kindReply
	// A notice tells the node that pinged why its echo or the reply was dropped.
	kindNotice
	// These are package post's.
	kindCall
	kindQuietCall
)

const (
	// lifePeriods is how long a packet may be under way, unless its sender says otherwise.
	lifePeriods = 64
	idBytes     = 8
	// MaxPings bounds the pings whose outcome is remembered.
	MaxPings = 1024
)

// Ping is how one has fared so far.
type Ping struct {
	SentAt, Expires time.Duration
	// Took, its Outbound part and the Path from this node on are set once it has been Answered.
	Answered       bool
	Took, Outbound time.Duration
	Path           []route.ID
	// Cause is set once it is known to have been dropped. DroppedAt is 0 if no word of it came in its lifetime.
	Cause     relay.Cause
	DroppedAt route.ID
}

// Ended reports that nothing more will become of it.
func (p *Ping) Ended() bool { return p.Answered || p.Cause != "" }

// Send sends a payload of at most [relay.MaxPayload] bytes, and keeps it. Call Advance afterwards.
func (r *Router) Send(to route.ID, payload []byte, now time.Duration) {
	r.send(&relay.Packet{Kind: kindData, Destination: to, Payload: payload, Expires: now + lifePeriods*r.config.Period}, now)
}

func (r *Router) send(p *relay.Packet, now time.Duration) {
	r.counts.Sent++
	r.relay.Send(p, now)
}

// Ping sends an echo, unless one of that number has been sent, and says how it has fared. Call Advance afterwards.
// It returns false if too many are under way.
func (r *Router) Ping(number uint64, to route.ID, life, now time.Duration) (Ping, bool) {
	ping := r.pings[number]
	if ping == nil {
		if len(r.pings) >= MaxPings && !r.forgetOldestPing(now) {
			return Ping{}, false
		}
		ping = &Ping{SentAt: now, Expires: now + life}
		r.pings[number] = ping
		r.send(&relay.Packet{Kind: kindEcho, Destination: to, Payload: append(binary.BigEndian.AppendUint64(nil, number), make([]byte, idBytes)...), Expires: ping.Expires}, now)
	}
	if r.relay.Expire(now); !ping.Ended() && now >= ping.Expires {
		ping.Cause = relay.Expired
	}
	return *ping, true
}

func (r *Router) forgetOldestPing(now time.Duration) (found bool) {
	var oldest uint64
	for number, ping := range r.pings {
		if (ping.Ended() || now >= ping.Expires) && (!found || ping.SentAt < r.pings[oldest].SentAt) {
			oldest, found = number, true
		}
	}
	if found {
		delete(r.pings, oldest)
	}
	return found
}

// notePassage adds this node to the path of an echo that has come from a neighbour.
func (r *Router) notePassage(p *relay.Packet) {
	if p.Kind == kindEcho && len(p.Payload)+idBytes <= relay.MaxPayload {
		p.Payload = binary.BigEndian.AppendUint64(p.Payload, uint64(r.table.Self().ID))
	}
}

// outlet is the router as a [relay.Outlet].
type outlet Router

func (o *outlet) Delivered(p *relay.Packet, now time.Duration) {
	r := (*Router)(o)
	r.counts.Delivered++
	switch p.Kind {
	case kindData:
		if r.config.Deliver != nil {
			r.config.Deliver(p.Origin, p.Payload)
		}
	case kindEcho:
		if len(p.Payload) >= 2*idBytes {
			binary.BigEndian.PutUint64(p.Payload[idBytes:], uint64(p.Expires-now))
		}
		r.send(&relay.Packet{Kind: kindReply, Destination: p.Origin, Payload: p.Payload, Expires: p.Expires}, now)
	case kindReply, kindNotice:
		r.endPing(p, now)
	case kindCall, kindQuietCall:
		r.office.Receive(p.Origin, p.Payload, p.Kind == kindQuietCall, max(callLife-(p.Expires-now), 0), now)
	}
}

func (r *Router) endPing(p *relay.Packet, now time.Duration) {
	payload := wire.Read(p.Payload)
	ping := r.pings[payload.Uint64()]
	if ping == nil || ping.Ended() {
		return
	}
	if r.config.PingEnded != nil {
		r.config.PingEnded()
	}
	if p.Kind == kindNotice {
		ping.Cause, ping.DroppedAt = relay.Causes[int(payload.Byte())%len(relay.Causes)], p.Origin
		return
	}
	ping.Answered, ping.Took, ping.Path = true, now-ping.SentAt, []route.ID{r.table.Self().ID}
	ping.Outbound = min(max(ping.Expires-ping.SentAt-payload.Instant(), 0), ping.Took)
	for payload.More() {
		ping.Path = append(ping.Path, route.ID(payload.Uint64()))
	}
}

func (o *outlet) Dropped(p *relay.Packet, cause relay.Cause, now time.Duration) {
	r, index := (*Router)(o), slices.Index(relay.Causes[:], cause)
	r.counts.Dropped[index]++
	pinger := p.Origin
	if p.Kind == kindReply {
		pinger = p.Destination
	}
	// The node that pinged sees by itself when the life is over, and a repeat is no loss.
	over := now >= p.Expires && pinger != r.table.Self().ID
	if p.Kind != kindEcho && p.Kind != kindReply || len(p.Payload) < idBytes || cause == relay.Repeat || over {
		return
	}
	notice := &relay.Packet{Kind: kindNotice, Control: true, Origin: r.table.Self().ID, Destination: pinger, Expires: p.Expires}
	if notice.Payload = append(p.Payload[:idBytes:idBytes], byte(index)); pinger == notice.Origin {
		r.endPing(notice, now)
	} else {
		r.send(notice, now)
	}
}
