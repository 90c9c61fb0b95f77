package transport

import (
	"context"
	"encoding/binary"

	"github.com/quic-go/quic-go"
)

// The first byte of a datagram.
const (
	datagramProbe byte = iota
	datagramData
)

// queuedDatagrams is small because each packet supersedes those before it.
const queuedDatagrams = 8

// session is one connection of a link.
type session struct {
	port int
	// number is the same at both ends, and not 0.
	number             uint32
	conn               *quic.Conn
	outgoing, incoming *sealer
	datagrams          chan []byte
}

func newSession(port int, conn *quic.Conn, dialled bool) (*session, error) {
	state := conn.ConnectionState().TLS
	secret, err := state.ExportKeyingMaterial("EXPORTER-torpor-sealed", nil, 2*sealerSecretBytes)
	if err != nil {
		return nil, err
	}
	ours, theirs := secret[:sealerSecretBytes], secret[sealerSecretBytes:]
	if dialled {
		ours, theirs = theirs, ours
	}
	// The first key's id is no secret.
	s := &session{port: port, number: binary.BigEndian.Uint32(secret) | 1, conn: conn, datagrams: make(chan []byte, queuedDatagrams)}
	if s.outgoing, err = newSealer(ours); err != nil {
		return nil, err
	}
	s.incoming, err = newSealer(theirs)
	return s, err
}

func (s *session) queue(kind byte, data []byte) {
	select {
	case s.datagrams <- append([]byte{kind}, data...):
	default:
	}
}

// sendQueued has a goroutine to itself because SendDatagram blocks while the congestion window is full.
func (s *session) sendQueued() {
	for {
		select {
		case datagram := <-s.datagrams:
			_ = s.conn.SendDatagram(datagram) // the reader reports a dead connection
		case <-s.conn.Context().Done():
			return
		}
	}
}

// serve makes conn the link's connection for as long as it lives.
func (l *Links) serve(ctx context.Context, port int, conn *quic.Conn) {
	s, err := newSession(port, conn, l.dials(port))
	if err == nil {
		l.install(s)
		l.workers.Go(s.sendQueued)
		if l.dials(port) && !l.config.OnDemand {
			l.workers.Go(func() { l.heedHails(ctx, s) })
		}
		err = l.receive(ctx, s)
	}
	_ = conn.CloseWithError(0, "the node is stopping")
	l.uninstall(port, s, err)
}

func (l *Links) receive(ctx context.Context, s *session) error {
	for {
		datagram, err := s.conn.ReceiveDatagram(ctx)
		if err != nil {
			return err
		}
		if len(datagram) > 1 && datagram[0] == datagramData {
			l.report(s.port, datagram[1:])
		}
	}
}

func (l *Links) install(s *session) {
	l.mu.Lock()
	old := l.sessions[s.port]
	l.sessions[s.port], l.byKey[s.incoming.id], l.addresses[s.port] = s, s, plain(s.conn.RemoteAddr())
	l.mu.Unlock()
	if old != nil {
		_ = old.conn.CloseWithError(0, "replaced by a new connection")
	}
	l.config.Logger.Info("link up", "peer", l.config.Peers[s.port].Name)
	l.report(s.port, nil)
}

func (l *Links) uninstall(port int, s *session, cause error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if s != nil {
		delete(l.byKey, s.incoming.id)
	}
	if l.sessions[port] == s {
		l.sessions[port], l.problems[port] = nil, cause
		l.config.Logger.Info("link down", "peer", l.config.Peers[port].Name, "cause", cause)
	}
}
