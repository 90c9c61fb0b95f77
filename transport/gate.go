package transport

import (
	"net"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"
)

// receiveBuffer lets a burst from all neighbours wait out a stall.
const receiveBuffer = 2 << 20

// gate is a net.PacketConn whose UDP socket can be closed and bound again without its user
// noticing. While it is off, reads block and writes vanish: to quic-go any error is fatal,
// and a packet held until waking would poison its estimate of the round trip.
//
// It must not embed the socket, or quic-go would use that directly.
type gate struct {
	address *net.UDPAddr
	radio   *Radio
	// intercept may take a packet before the reader sees it. It must not keep the slice.
	intercept func(packet []byte) bool

	socket  atomic.Pointer[net.UDPConn]
	mu      sync.Mutex
	changed sync.Cond
	closed  bool

	// impairment is nil unless packets are to suffer.
	impairment atomic.Pointer[func(to netip.AddrPort) Impairment]
	// held counts delayed packets, and lingering is the socket that stays bound for them while the gate is off.
	held      int
	lingering *net.UDPConn
}

func newGate(listen string, radio *Radio) (*gate, error) {
	address, err := net.ResolveUDPAddr("udp", listen)
	if err != nil {
		return nil, err
	}
	g := &gate{address: address, radio: radio}
	g.changed.L = &g.mu
	return g, g.on()
}

func (g *gate) on() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.closed {
		return net.ErrClosed
	}
	if g.socket.Load() != nil {
		return nil
	}
	socket := g.lingering
	if g.lingering = nil; socket == nil {
		var err error
		if socket, err = net.ListenUDP("udp", g.address); err != nil {
			return err
		}
		_ = socket.SetReadBuffer(receiveBuffer) // a smaller buffer only means more retransmissions
	}
	g.radio.socketOpened()
	g.socket.Store(socket)
	g.changed.Broadcast()
	return nil
}

func (g *gate) off() {
	g.mu.Lock()
	defer g.mu.Unlock()
	socket := g.socket.Swap(nil)
	if socket != nil {
		g.lingering = socket
	}
	if g.held == 0 || g.closed {
		g.closeLingering()
	}
	if socket != nil {
		g.radio.socketClosed()
	}
}

// awaitSocket returns nil once the gate is closed for good.
func (g *gate) awaitSocket() *net.UDPConn {
	if socket := g.socket.Load(); socket != nil {
		return socket
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	for !g.closed && g.socket.Load() == nil {
		g.changed.Wait()
	}
	return g.socket.Load()
}

func (g *gate) ReadFrom(buffer []byte) (int, net.Addr, error) {
	for {
		socket := g.awaitSocket()
		if socket == nil {
			return 0, nil, net.ErrClosed
		}
		size, from, err := readUDP(socket, buffer)
		if err != nil || g.socket.Load() == nil {
			continue
		}
		g.radio.received.Add(int64(size))
		if g.intercept == nil || !g.intercept(buffer[:size]) {
			return size, net.UDPAddrFromAddrPort(from), nil
		}
	}
}

// WriteTo never fails: an unreachable network is packet loss too.
func (g *gate) WriteTo(packet []byte, to net.Addr) (int, error) {
	switch socket, impairment := g.socket.Load(), g.impairment.Load(); {
	case socket == nil:
		return len(packet), nil
	case impairment == nil:
		_ = writeUDP(socket, packet, plain(to))
	default:
		g.writeImpaired(socket, packet, plain(to), (*impairment)(plain(to)))
	}
	g.radio.sent.Add(int64(len(packet)))
	return len(packet), nil
}

// plain returns a UDP address in a form that can be compared.
func plain(address net.Addr) netip.AddrPort {
	mapped := address.(*net.UDPAddr).AddrPort()
	return netip.AddrPortFrom(mapped.Addr().Unmap(), mapped.Port())
}

func (g *gate) Close() error {
	g.mu.Lock()
	g.closed = true
	g.changed.Broadcast()
	g.mu.Unlock()
	g.off()
	return nil
}

func (g *gate) LocalAddr() net.Addr { return g.address }

// A gate has no deadlines. quic-go sets one only to stop its reader, and we close the gate first.

func (g *gate) SetDeadline(time.Time) error      { return nil }
func (g *gate) SetReadDeadline(time.Time) error  { return nil }
func (g *gate) SetWriteDeadline(time.Time) error { return nil }

// The gate sizes each socket that it binds. Without these methods quic-go would log a warning.

func (g *gate) SetReadBuffer(int) error  { return nil }
func (g *gate) SetWriteBuffer(int) error { return nil }
