package transport

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"time"

	"github.com/quic-go/quic-go"

	"example.com/torpor/graph"
)

const (
	// linkProtocol is the ALPN name. Nodes whose packets differ must differ here.
	linkProtocol = "torpor-link/1"
	dialTimeout  = 3 * time.Second
	firstRedial  = 50 * time.Millisecond
	lastRedial   = time.Second
)

// quicConfig keeps QUIC from acting on its own while a node sleeps.
var quicConfig = &quic.Config{
	EnableDatagrams:         true,
	MaxIdleTimeout:          365 * 24 * time.Hour,
	DisablePathMTUDiscovery: true,
	InitialPacketSize:       1200,
	MaxIncomingStreams:      -1,
	MaxIncomingUniStreams:   -1,
}

func (l *Links) dials(port int) bool {
	return graph.CompareNames(l.config.Name, l.config.Peers[port].Name) < 0
}

func (l *Links) baseTLS() *tls.Config {
	return &tls.Config{
		Certificates: []tls.Certificate{l.config.Certificate},
		NextProtos:   []string{linkProtocol},
		MinVersion:   tls.VersionTLS13,
	}
}

func (l *Links) serverTLS() *tls.Config {
	config := l.baseTLS()
	config.ClientCAs, config.ClientAuth, config.SessionTicketsDisabled = l.config.Authority, tls.RequireAndVerifyClientCert, true
	config.VerifyConnection = func(state tls.ConnectionState) error {
		if l.portOf(state) < 0 {
			err := fmt.Errorf("%q is not a neighbour that dials this node", state.PeerCertificates[0].Subject.CommonName)
			l.config.Logger.Warn("link refused", "error", err)
			return err
		}
		return nil
	}
	return config
}

// portOf returns the port of the neighbour that dialled, or -1.
func (l *Links) portOf(state tls.ConnectionState) int {
	port := slices.IndexFunc(l.config.Peers, func(peer Peer) bool {
		return state.PeerCertificates[0].VerifyHostname(peer.Identity) == nil
	})
	if port >= 0 && l.dials(port) {
		return -1
	}
	return port
}

func (l *Links) accept(ctx context.Context, listener *quic.Listener) {
	for {
		conn, err := listener.Accept(ctx)
		if err != nil {
			return
		}
		l.workers.Go(func() { l.serve(ctx, l.portOf(conn.ConnectionState().TLS), conn) })
	}
}

func (l *Links) keepDialling(ctx context.Context, port int) {
	for pause := firstRedial; ctx.Err() == nil; pause = min(2*pause, lastRedial) {
		if conn, err := l.dial(ctx, port); err != nil {
			l.setProblem(port, fmt.Errorf("dialling %s: %w", l.config.Peers[port].Address, err))
		} else {
			began := time.Now()
			l.serve(ctx, port, conn)
			if time.Since(began) > lastRedial {
				pause = firstRedial
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		case <-l.hails[port]:
			sleep(ctx, firstRedial)
		}
	}
}

// sleep reports whether ctx has lasted that long.
func sleep(ctx context.Context, span time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(span):
		return true
	}
}

func (l *Links) dial(ctx context.Context, port int) (*quic.Conn, error) {
	address, err := l.locate(ctx, port)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	config := l.baseTLS()
	config.RootCAs, config.ServerName = l.config.Authority, l.config.Peers[port].Identity
	conn, err := l.transport.Dial(ctx, address, config, quicConfig)
	if err != nil && ctx.Err() != nil {
		return nil, fmt.Errorf("no answer within %v", dialTimeout)
	}
	return conn, err
}

// resolveUDP is net.ResolveUDPAddr with a context. Like it, it prefers IPv4.
func resolveUDP(ctx context.Context, address string) (*net.UDPAddr, error) {
	host, service, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	port, err := net.DefaultResolver.LookupPort(ctx, "udp", service)
	if err != nil {
		return nil, err
	}
	ips, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
	if err != nil {
		return nil, err
	}
	ip := ips[max(slices.IndexFunc(ips, func(ip netip.Addr) bool { return ip.Unmap().Is4() }), 0)]
	return net.UDPAddrFromAddrPort(netip.AddrPortFrom(ip.Unmap(), uint16(port))), nil
}

func (l *Links) setProblem(port int, problem error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.problems[port] = problem
}
