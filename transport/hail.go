package transport

import (
	"context"
	"net"
	"slices"
	"time"
)

// Only one end of a link dials, and after a crash of the other it still holds the old connection.
// So an end that waits to be dialled hails its neighbour, with a mark that no QUIC packet starts with and
// its name. Anyone could send that, so it only makes the neighbour check its connection, and not often.
const (
	hailMark = 1
	hailGap  = 200 * time.Millisecond
)

func (l *Links) keepHailing(ctx context.Context, port int) {
	hail := append([]byte{hailMark}, l.config.Name...)
	for pause := firstRedial; ; pause = min(2*pause, lastRedial) {
		if s := l.session(port); s != nil {
			select {
			case <-ctx.Done():
				return
			case <-s.conn.Context().Done():
				pause = firstRedial
			}
		} else if address, err := l.locate(ctx, port); err == nil {
			_, _ = l.gate.WriteTo(hail, address)
		}
		if !sleep(ctx, pause) {
			return
		}
	}
}

func (l *Links) interceptHail(packet []byte) bool {
	if len(packet) == 0 || packet[0] != hailMark {
		return false
	}
	if port := slices.IndexFunc(l.config.Peers, func(peer Peer) bool { return peer.Name == string(packet[1:]) }); port >= 0 && !l.config.OnDemand {
		signal(l.hails[port])
	}
	return true
}

// heedHails ends a connection whose far end has restarted or moved.
func (l *Links) heedHails(ctx context.Context, s *session) {
	for {
		select {
		case <-s.conn.Context().Done():
			return
		case <-l.hails[s.port]:
		}
		l.Probe(s.port)
		if address, err := l.locate(ctx, s.port); err == nil && plain(address) != plain(s.conn.RemoteAddr()) {
			_ = s.conn.CloseWithError(0, "the neighbour has a new address")
		}
		sleep(s.conn.Context(), hailGap)
	}
}

// locate resolves a neighbour's address anew.
func (l *Links) locate(ctx context.Context, port int) (*net.UDPAddr, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	address, err := l.config.resolve(ctx, l.config.Peers[port].Address)
	if err == nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.addresses[port] = plain(address)
	}
	return address, err
}
