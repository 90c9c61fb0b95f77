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
// It must not offer its socket, or quic-go would use that directly.
type gate struct {
	address *net.UDPAddr
	radio   *Radio
	// intercept may take a packet before the reader sees it. It must not keep the slice.
	intercept func(packet []byte) bool

	port   *udpPort
	open   atomic.Bool
	mu     sync.Mutex
	closed bool

	// impairment is nil unless packets are to suffer.
	impairment atomic.Pointer[func(to netip.AddrPort) Impairment]
	// held counts delayed packets. The port stays bound for them while the gate is off.
	held int
}

func newGate(listen string, radio *Radio) (*gate, error) {
	address, err := net.ResolveUDPAddr("udp", listen)
	if err != nil {
		return nil, err
	}
	g := &gate{address: address, radio: radio}
	if g.port, err = newUDPPort(address); err != nil {
		return nil, err
	}
	if err := g.on(); err != nil {
		g.port.close()
		return nil, err
	}
	return g, nil
}

func (g *gate) on() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.closed {
		return net.ErrClosed
	}
	if g.open.Load() {
		return nil
	}
	// Open first, or the reader might drop a packet that comes at once.
	g.open.Store(true)
	if err := g.port.bind(); err != nil {
		g.open.Store(false)
		return err
	}
	g.radio.socketOpened()
	return nil
}

func (g *gate) off() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.open.Swap(false) {
		g.release()
		g.radio.socketClosed()
	}
}

// release needs the lock.
func (g *gate) release() {
	if g.held == 0 && !g.open.Load() {
		g.port.unbind()
	}
}

func (g *gate) ReadFrom(buffer []byte) (int, net.Addr, error) {
	for {
		size, from, err := g.port.read(buffer)
		if err != nil {
			return 0, nil, err
		}
		if !g.open.Load() {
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
	switch impairment := g.impairment.Load(); {
	case !g.open.Load():
		return len(packet), nil
	case impairment == nil:
		g.port.write(packet, plain(to))
	default:
		g.writeImpaired(packet, plain(to), (*impairment)(plain(to)))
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
	g.mu.Unlock()
	g.off()
	g.port.close()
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
