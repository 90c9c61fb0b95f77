package line

import (
	"context"
	"errors"
	"net"
	"sync"
	"syscall"
	"time"
)

// redialAfter is far shorter than the second after which the kernel repeats a first packet.
const redialAfter = 300 * time.Millisecond

// noKeepAlive is needed since the kernel of a frozen process answers those, which would pass for a sign of life.
const noKeepAlive = -1

// Dial makes a new attempt now and then, until one succeeds, one is refused, or ctx ends. Each drops a share of what arrives.
func Dial(ctx context.Context, address string, drop float64) (*Conn, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	dialer := net.Dialer{KeepAlive: noKeepAlive, Control: func(_, _ string, socket syscall.RawConn) error {
		if drop > 0 {
			dropRaw(socket, drop)
		}
		return nil
	}}
	connected, refused := make(chan *Conn), make(chan error, 1)
	attempt := func() {
		tcp, err := dialer.DialContext(ctx, "tcp", address)
		switch {
		case err == nil:
			conn := wrap(tcp.(*net.TCPConn))
			select {
			case connected <- conn:
			case <-ctx.Done():
				_ = conn.Close()
			}
		case !errors.Is(err, syscall.EHOSTUNREACH): // which a few lost ARP packets are enough to cause
			select {
			case refused <- err:
			default:
			}
		}
	}
	for {
		go attempt()
		select {
		case conn := <-connected:
			return conn, nil
		case err := <-refused:
			return nil, err
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(redialAfter):
		}
	}
}

// Listener accepts connections that are a [*Conn].
type Listener struct {
	*net.TCPListener
	mu   sync.Mutex
	open map[*Conn]bool
}

// Listen binds an address.
func Listen(address string) (*Listener, error) {
	config := net.ListenConfig{KeepAlive: noKeepAlive}
	config.SetMultipathTCP(false) // its sockets take neither filters nor eager retries
	tcp, err := config.Listen(context.Background(), "tcp", address)
	if err != nil {
		return nil, err
	}
	return &Listener{TCPListener: tcp.(*net.TCPListener), open: map[*Conn]bool{}}, nil
}

// Accept remembers each connection until Forget.
func (l *Listener) Accept() (net.Conn, error) {
	tcp, err := l.AcceptTCP()
	if err != nil {
		return nil, err
	}
	conn := wrap(tcp)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open[conn] = true
	return conn, nil
}

// Forget takes a connection that has been closed.
func (l *Listener) Forget(conn *Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.open, conn)
}

// Drop has the kernel discard a share of the packets that arrive, on the open connections and on new ones.
func (l *Listener) Drop(share float64) {
	dropOn(l.TCPListener, share)
	l.mu.Lock()
	defer l.mu.Unlock()
	for conn := range l.open {
		conn.Drop(share)
	}
}

func dropOn(socket syscall.Conn, share float64) {
	if raw, err := socket.SyscallConn(); err == nil {
		dropRaw(raw, share)
	}
}
