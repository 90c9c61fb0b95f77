package transport

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/quic-go/quic-go"
)

// inboxPackets bounds the packets that wait for the node. More are dropped, as by a full socket.
const inboxPackets = 1024

// LinksConfig describes one node's links.
type LinksConfig struct {
	// Name decides who dials: of two neighbours, the one whose name comes first.
	Name   string
	Listen string
	// Peers is indexed by port.
	Peers       []Peer
	Certificate tls.Certificate
	Authority   *x509.CertPool
	// ResetKey must be secret and survive restarts. It lets a restarted node tell its neighbours so.
	ResetKey [32]byte
	Radio    *Radio
	Logger   *slog.Logger
	// Impairments is indexed by port, or nil.
	Impairments []Impairment
	// OnDemand links neither dial nor hail by themselves, since no timer would hit the moment when a sleeper listens.
	// Their user does both, with [Links.Hail] and [Links.Dial].
	OnDemand bool

	// resolve stands in for DNS in tests.
	resolve func(ctx context.Context, address string) (*net.UDPAddr, error)
}

// Peer is a neighbour.
type Peer struct {
	Name string
	// Address is host:port. It is resolved at every dial.
	Address string
	// Identity is the DNS name that the neighbour's certificate must carry.
	Identity string
}

// Event is a packet from a neighbour or, if Data is nil, word that the link to it has come up.
type Event struct {
	Port    int
	Data    []byte
	Arrived time.Time
	// Hail says that Data is the note of a [Links.Hail], which proves nothing.
	Hail bool
}

// Links keeps one QUIC connection to each neighbour, under mutual TLS, over one UDP socket.
// The connections outlive the socket. Packets may be lost or reordered, but not forged.
type Links struct {
	config    LinksConfig
	gate      *gate
	transport *quic.Transport
	events    chan Event
	stop      context.CancelFunc
	workers   sync.WaitGroup
	// By port: hails holds a reason to dial, and lookUps one to resolve the address again.
	hails, lookUps []chan struct{}

	mu        sync.RWMutex
	sessions  []*session       // by port; nil while a link is down
	problems  []error          // why
	addresses []netip.AddrPort // where each neighbour was last found
	byKey     map[keyID]*session
}

// OpenLinks binds the socket and connects in the background, so neighbours may start in any order.
func OpenLinks(config LinksConfig) (*Links, error) {
	if config.resolve == nil {
		config.resolve = resolveUDP
	}
	gate, err := newGate(config.Listen, config.Radio)
	if err != nil {
		return nil, err
	}
	resetKey := quic.StatelessResetKey(config.ResetKey)
	l := &Links{
		config: config, gate: gate, events: make(chan Event, inboxPackets),
		transport: &quic.Transport{Conn: gate, StatelessResetKey: &resetKey},
		sessions:  make([]*session, len(config.Peers)), problems: make([]error, len(config.Peers)), byKey: map[keyID]*session{},
		addresses: make([]netip.AddrPort, len(config.Peers)),
	}
	for range config.Peers {
		l.hails, l.lookUps = append(l.hails, make(chan struct{}, 1)), append(l.lookUps, make(chan struct{}, 1))
	}
	l.Impair(config.Impairments)
	gate.intercept = func(packet []byte) bool {
		return l.interceptSealed(packet) || l.interceptHail(packet) || l.interceptNote(packet)
	}
	listener, err := l.transport.Listen(l.serverTLS(), quicConfig)
	if err != nil {
		return nil, errors.Join(err, gate.Close())
	}
	var ctx context.Context
	ctx, l.stop = context.WithCancel(context.Background())
	l.workers.Go(func() { l.accept(ctx, listener) })
	for port := range config.Peers {
		switch {
		case config.OnDemand:
			l.workers.Go(func() { l.connectOnDemand(ctx, port) })
		case l.dials(port):
			l.workers.Go(func() { l.keepDialling(ctx, port) })
		default:
			l.workers.Go(func() { l.keepHailing(ctx, port) })
		}
	}
	return l, nil
}

// Events delivers what happens on all links.
func (l *Links) Events() <-chan Event { return l.events }

// Sleep closes the socket. Until Wake, nothing is sent and nothing arrives.
func (l *Links) Sleep() { l.gate.off() }

// Wake binds the socket again. It fails if something else has taken the port meanwhile.
func (l *Links) Wake() error { return l.gate.on() }

// SendDatagram queues data, of at most 1160 bytes, as a QUIC datagram. It never blocks, and
// drops data if the link is down or congested.
func (l *Links) SendDatagram(port int, data []byte) {
	if s := l.session(port); s != nil {
		s.queue(datagramData, data)
	}
}

// SendSealed writes data to the socket before it returns, encrypted but outside QUIC,
// whose congestion control would hold packets back after a sleep.
func (l *Links) SendSealed(port int, data []byte) {
	if s := l.session(port); s != nil {
		_, _ = l.gate.WriteTo(s.outgoing.seal(data), s.conn.RemoteAddr())
	}
}

// Problem says why a link is down, or returns nil.
func (l *Links) Problem(port int) error {
	l.mu.RLock()
	defer l.mu.RUnlock()
	switch {
	case l.sessions[port] != nil:
		return nil
	case l.problems[port] != nil:
		return l.problems[port]
	case l.config.OnDemand:
		return fmt.Errorf("no answer from %s", l.config.Peers[port].Address)
	case l.dials(port):
		return fmt.Errorf("dialling %s", l.config.Peers[port].Address)
	}
	return errors.New("the neighbour has not dialled yet")
}

// Probe provokes a neighbour that has restarted into resetting the old connection, so that it is replaced.
func (l *Links) Probe(port int) {
	const padding = 64 // a packet must outweigh the reset that answers it
	if s := l.session(port); s != nil {
		s.queue(datagramProbe, make([]byte, padding))
	}
}

// Drop gives up on a link's connection, so that a new one is made.
func (l *Links) Drop(port int, reason string) {
	if s := l.session(port); s != nil {
		_ = s.conn.CloseWithError(0, reason)
	}
}

// Close tells the neighbours, frees the port and waits for all that OpenLinks started.
func (l *Links) Close() error {
	_ = l.Wake() // if this fails the neighbours find out by our silence
	l.stop()
	l.workers.Wait()
	return errors.Join(l.gate.Close(), l.transport.Close())
}

func (l *Links) session(port int) *session {
	l.mu.RLock()
	defer l.mu.RUnlock()
	return l.sessions[port]
}

func (l *Links) interceptSealed(packet []byte) bool {
	id, sealed := sealedWith(packet)
	if !sealed {
		return false
	}
	l.mu.RLock()
	s := l.byKey[id]
	l.mu.RUnlock()
	if s != nil {
		if payload, ok := s.incoming.open(packet); ok && len(payload) > 0 {
			l.report(s.port, payload)
		}
	}
	return true
}

func (l *Links) report(port int, data []byte) { l.post(Event{Port: port, Data: data}) }

func (l *Links) post(event Event) {
	event.Arrived = time.Now()
	select {
	case l.events <- event:
	default:
	}
}
