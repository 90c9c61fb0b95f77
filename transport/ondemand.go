package transport

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"time"

	"example.com/torpor/internal/wire"
)

// A note is a hail of links that connect on demand: a mark, the sender's name, and some bytes of its user's.
const (
	noteMark     = 2
	maxNoteBytes = 64
	// lookUpGap is the least time between two look-ups of a neighbour's host name, once it has been found.
	lookUpGap = 2 * time.Second
)

// Hail sends a note of 1 to 64 bytes in the clear, to the address at which a neighbour was last found. Links that are
// OnDemand report it as an [Event] whose Hail is set. It needs no connection, so anyone can forge it.
func (l *Links) Hail(port int, note []byte) {
	l.mu.RLock()
	address := l.addresses[port]
	l.mu.RUnlock()
	if address.IsValid() {
		_, _ = l.gate.WriteTo(append(wire.AppendText([]byte{noteMark}, l.config.Name), note...), net.UDPAddrFromAddrPort(address))
	}
	signal(l.lookUps[port]) // a neighbour that must be hailed may have moved
}

// Dial has links that are OnDemand make a new connection in the background, unless they are at it already, or it is
// the neighbour that dials. The present one serves until then. The socket must stay open meanwhile.
func (l *Links) Dial(port int) { signal(l.hails[port]) }

// Connection returns a number that both ends of a link's present connection have, or 0 if there is none.
func (l *Links) Connection(port int) uint32 {
	if s := l.session(port); s != nil {
		return s.number
	}
	return 0
}

func signal(wanted chan<- struct{}) {
	select {
	case wanted <- struct{}{}:
	default:
	}
}

func (l *Links) interceptNote(packet []byte) bool {
	r := wire.Read(packet)
	if r.Byte() != noteMark {
		return false
	}
	name, note := r.Text(), r.Rest()
	port := slices.IndexFunc(l.config.Peers, func(peer Peer) bool { return peer.Name == string(name) })
	if l.config.OnDemand && port >= 0 && len(note) > 0 && len(note) <= maxNoteBytes {
		l.post(Event{Port: port, Data: slices.Clone(note), Hail: true})
	}
	return true
}

// connectOnDemand sets no timer, so that a sleeping node stays asleep.
func (l *Links) connectOnDemand(ctx context.Context, port int) {
	_, notLiteral := netip.ParseAddrPort(l.config.Peers[port].Address)
	var foundAt time.Time
	lookUp := func() {
		if _, err := l.locate(ctx, port); err != nil {
			l.setProblem(port, err)
		} else {
			foundAt = time.Now()
		}
	}
	for lookUp(); ; {
		select {
		case <-ctx.Done():
			return
		case <-l.lookUps[port]:
			if notLiteral != nil && time.Since(foundAt) > lookUpGap {
				lookUp()
			}
		case <-l.hails[port]:
			l.dialOnce(ctx, port)
		}
	}
}

func (l *Links) dialOnce(ctx context.Context, port int) {
	if !l.dials(port) {
		return
	}
	if conn, err := l.dial(ctx, port); err != nil {
		l.setProblem(port, fmt.Errorf("dialling %s: %w", l.config.Peers[port].Address, err))
	} else {
		l.workers.Go(func() { l.serve(ctx, port, conn) })
	}
	select {
	case <-l.hails[port]: // asked for while this dial was under way
	default:
	}
}
