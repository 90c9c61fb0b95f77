package api

import (
	"cmp"
	"context"
	"crypto/rand"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/pki"
)

const (
	// lossMemory is for how long one connection's loss is expected of the next.
	lossMemory = 30 * time.Second
	// idleTimeout is short, since nothing tells an idle connection that its host has vanished or moved.
	idleTimeout = 5 * time.Second
)

// Direct carries calls to the nodes' admin ports, as JSON over HTTPS with mutual TLS, and never through a proxy.
// A call may take any time. It fails when its connection has been silent for too long.
type Direct struct {
	credentials *pki.Credentials
	// Bytes counts all that has passed through its connections.
	Bytes atomic.Int64

	mu    sync.Mutex
	ports map[string]*adminPort
	drop  func(node string) float64
}

// adminPort is one node's.
type adminPort struct {
	address string
	// dialLimit is 0 if only the calls' patience limits the wait for a connection.
	dialLimit time.Duration
	// session is nil before the first call, and after a failure.
	session *session
	loss    float64
	lossAt  time.Time
}

// session is a connection, which is made anew after it has been idle.
type session struct {
	transport http.Transport
	conn      atomic.Pointer[line.Conn]
	stopDials context.CancelFunc
	// calls counts those under way on it.
	calls int
}

// NewDirect knows no node yet.
func NewDirect(credentials *pki.Credentials) *Direct {
	return &Direct{credentials: credentials, ports: map[string]*adminPort{}, drop: func(string) float64 { return 0 }}
}

// Place says where a node is. No other node is accepted there.
func (d *Direct) Place(node, address string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	old := d.ports[node]
	if old != nil && old.address == address {
		return
	}
	if old != nil {
		old.session.end()
	}
	d.ports[node] = &adminPort{address: address}
}

// LimitDials gives up on a placed node after a short wait for its host, for when there is another way to it.
func (d *Direct) LimitDials(node string, limit time.Duration) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.ports[node].dialLimit = limit
}

// Drop loses a share of the packets from each node, on purpose.
func (d *Direct) Drop(share func(node string) float64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.drop = share
	for node, port := range d.ports {
		if port.session != nil && port.session.conn.Load() != nil {
			port.session.conn.Load().Drop(share(node))
		}
	}
}

// Close drops all connections.
func (d *Direct) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, port := range d.ports {
		port.session.end()
		port.session = nil
	}
}

func (s *session) end() {
	if s == nil {
		return
	}
	s.stopDials()
	if conn := s.conn.Load(); conn != nil {
		conn.Abort()
	}
	s.transport.CloseIdleConnections()
}

// enter returns a session other than some that a call has tried, or nil for a node that has not been placed.
func (d *Direct) enter(node string, tried func(*session) bool) (s *session, address string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	port := d.ports[node]
	if port == nil {
		return nil, ""
	}
	if port.session == nil || tried(port.session) {
		if port.session != nil && port.session.calls == 0 {
			port.session.end()
		}
		port.session = d.newSession(node, port.dialLimit)
	}
	port.session.calls++
	return port.session, port.address
}

func (d *Direct) newSession(node string, dialLimit time.Duration) *session {
	dials, stopDials := context.WithCancel(context.Background())
	s := &session{stopDials: stopDials}
	s.transport = http.Transport{TLSClientConfig: d.credentials.ClientTLS(node), ForceAttemptHTTP2: true, IdleConnTimeout: idleTimeout, MaxConnsPerHost: 1}
	s.transport.DialContext = func(_ context.Context, _, address string) (net.Conn, error) {
		s.conn.Store(nil)
		ctx, cancel := context.WithTimeout(dials, cmp.Or(dialLimit, line.LossyPatience*CrashAfter))
		defer cancel()
		d.mu.Lock()
		drop := d.drop(node)
		d.mu.Unlock()
		conn, err := line.Dial(ctx, address, drop)
		if err != nil {
			return nil, err
		}
		conn.Bill(&d.Bytes)
		if s.conn.Store(conn); dials.Err() != nil {
			conn.Abort()
		}
		return conn, nil
	}
	return s
}

// leave ends one call's use of a session. One that has failed it takes no more calls, so that none waits for TCP's backing off.
func (d *Direct) leave(node string, s *session, failed bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	port := d.ports[node]
	if conn := s.conn.Load(); conn != nil {
		if loss := conn.State().Loss; loss > 0 {
			port.loss, port.lossAt = loss, time.Now()
		}
	}
	if failed && port.session == s {
		port.session = nil
	}
	if s.calls--; s.calls == 0 && port.session != s {
		s.end()
	}
}

// recentLoss is that of the last connection to a node that has lately had any.
func (d *Direct) recentLoss(node string) float64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	if port := d.ports[node]; time.Since(port.lossAt) < lossMemory {
		return port.loss
	}
	return 0
}

// Carry calls each node by itself.
func (d *Direct) Carry(ctx context.Context, call Call, nodes []string) []error {
	body, err := call.request(asJSON)
	if err != nil {
		return repeated(err, len(nodes))
	}
	return InParallel(len(nodes), func(i int) error {
		e := &exchange{Call: call.Only(i), direct: d, node: nodes[i], body: body, id: rand.Text()[:callIDLetters]}
		return call.outcome(i, e.run(ctx))
	})
}
