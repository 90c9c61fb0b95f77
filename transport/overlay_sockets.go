package transport

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/memberlist"
)

const (
	maxGossipPacket = 8 << 10
	// acceptPause keeps a lasting error, such as too many open files, from spinning.
	acceptPause = 50 * time.Millisecond
)

// overlaySockets is a memberlist.NodeAwareTransport on a gate. Unlike the stock one it is
// metered, and it ends its TCP connections with its context, so that none is open during sleep.
type overlaySockets struct {
	ctx       context.Context
	gate      *gate
	listener  net.Listener
	advertise *net.UDPAddr
	packets   chan *memberlist.Packet
	streams   chan net.Conn
	readers   sync.WaitGroup
}

func openOverlaySockets(ctx context.Context, config OverlayConfig, advertise *net.UDPAddr) (*overlaySockets, error) {
	gate, err := newGate(config.Listen, config.Radio)
	if err != nil {
		return nil, err
	}
	gate.impairAll(config.Impairment)
	listener, err := net.Listen("tcp", config.Listen)
	if err != nil {
		return nil, errors.Join(err, gate.Close())
	}
	s := &overlaySockets{
		ctx: ctx, gate: gate, listener: listener, advertise: advertise,
		packets: make(chan *memberlist.Packet), streams: make(chan net.Conn),
	}
	s.readers.Go(s.readPackets)
	s.readers.Go(s.acceptStreams)
	return s, nil
}

func (s *overlaySockets) readPackets() {
	buffer := make([]byte, maxGossipPacket)
	for {
		size, from, err := s.gate.ReadFrom(buffer)
		if err != nil {
			return
		}
		if size == 0 {
			continue
		}
		select {
		case s.packets <- &memberlist.Packet{Buf: slices.Clone(buffer[:size]), From: from, Timestamp: time.Now()}:
		case <-s.ctx.Done():
			return
		}
	}
}

func (s *overlaySockets) acceptStreams() {
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(acceptPause)
			continue
		}
		select {
		case s.streams <- s.bind(conn):
		case <-s.ctx.Done():
			return
		}
	}
}

// boundConn is a metered connection that closes when the overlay does.
type boundConn struct {
	net.Conn
	radio  *Radio
	unbind func() bool
}

func (s *overlaySockets) bind(conn net.Conn) net.Conn {
	return boundConn{conn, s.gate.radio, context.AfterFunc(s.ctx, func() { _ = conn.Close() })}
}

func (c boundConn) Read(buffer []byte) (int, error) {
	size, err := c.Conn.Read(buffer)
	c.radio.received.Add(int64(size))
	return size, err
}

func (c boundConn) Write(data []byte) (int, error) {
	size, err := c.Conn.Write(data)
	c.radio.sent.Add(int64(size))
	return size, err
}

func (c boundConn) Close() error {
	c.unbind()
	return c.Conn.Close()
}

func (s *overlaySockets) FinalAdvertiseAddr(string, int) (net.IP, int, error) {
	return s.advertise.IP, s.advertise.Port, nil
}

func (s *overlaySockets) WriteTo(packet []byte, address string) (time.Time, error) {
	to, err := netip.ParseAddrPort(address)
	if err == nil {
		_, err = s.gate.WriteTo(packet, net.UDPAddrFromAddrPort(to))
	}
	return time.Now(), err
}

func (s *overlaySockets) DialTimeout(address string, timeout time.Duration) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: timeout}).DialContext(s.ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	return s.bind(conn), nil
}

func (s *overlaySockets) WriteToAddress(packet []byte, to memberlist.Address) (time.Time, error) {
	return s.WriteTo(packet, to.Addr)
}

func (s *overlaySockets) DialAddressTimeout(to memberlist.Address, timeout time.Duration) (net.Conn, error) {
	return s.DialTimeout(to.Addr, timeout)
}

func (s *overlaySockets) PacketCh() <-chan *memberlist.Packet { return s.packets }
func (s *overlaySockets) StreamCh() <-chan net.Conn           { return s.streams }

// Shutdown expects the context to be done. The gate closes last, since it stops the meter.
func (s *overlaySockets) Shutdown() error {
	err := errors.Join(s.listener.Close(), s.gate.Close())
	s.readers.Wait()
	return err
}
