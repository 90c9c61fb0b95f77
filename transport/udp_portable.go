//go:build !linux || !(amd64 || arm64)

package transport

import (
	"net"
	"net/netip"
	"sync"
)

// udpPort is an address whose socket can be closed and bound again. Any goroutine may write, but only one may read.
type udpPort struct {
	address *net.UDPAddr

	mu      sync.Mutex
	changed sync.Cond
	socket  *net.UDPConn
	closed  bool
}

func newUDPPort(address *net.UDPAddr) (*udpPort, error) {
	p := &udpPort{address: address}
	p.changed.L = &p.mu
	return p, nil
}

// bind does nothing if the port is bound.
func (p *udpPort) bind() (err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.socket != nil {
		return nil
	}
	if p.socket, err = net.ListenUDP("udp", p.address); err == nil {
		_ = p.socket.SetReadBuffer(receiveBuffer) // a smaller buffer only means more retransmissions
		p.changed.Broadcast()
	}
	return err
}

func (p *udpPort) unbind() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.socket != nil {
		_ = p.socket.Close()
		p.socket = nil
	}
}

// close ends the reading, for good.
func (p *udpPort) close() {
	p.unbind()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	p.changed.Broadcast()
}

// write loses the packet if the port is not bound.
func (p *udpPort) write(packet []byte, to netip.AddrPort) {
	p.mu.Lock()
	socket := p.socket
	p.mu.Unlock()
	if socket != nil {
		_, _ = socket.WriteToUDPAddrPort(packet, netip.AddrPortFrom(to.Addr().Unmap(), to.Port()))
	}
}

// read waits while the port is not bound, and fails only once it is closed.
func (p *udpPort) read(buffer []byte) (int, netip.AddrPort, error) {
	for {
		p.mu.Lock()
		for p.socket == nil && !p.closed {
			p.changed.Wait()
		}
		socket := p.socket
		p.mu.Unlock()
		if socket == nil {
			return 0, netip.AddrPort{}, net.ErrClosed
		}
		if size, from, err := socket.ReadFromUDPAddrPort(buffer); err == nil {
			return size, from, nil
		}
	}
}
