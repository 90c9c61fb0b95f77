package api

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/pki"
)

const (
	maxAnswerBytes = 1 << 30
	// idleTimeout is short, since nothing tells an idle connection that its host has vanished or moved.
	idleTimeout = 5 * time.Second
)

// ErrNotRunning is the cause when a node's host refuses the connection.
var ErrNotRunning = errors.New("nothing listens there, so its noded is not running")

var (
	errNoConnection = errors.New("its host takes no connection: the host is down, or the network to it")
	errBroken       = errors.New("the connection broke, so its noded has crashed or was stopped")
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
}

// session is a connection, which is made anew after it has been idle.
type session struct {
	transport http.Transport
	conn      atomic.Pointer[line.Conn]
	stopDials context.CancelFunc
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

// open returns nil for a node that has not been placed.
func (d *Direct) open(node string) (s *session, address string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	port := d.ports[node]
	if port == nil {
		return nil, ""
	}
	if port.session == nil {
		port.session = d.newSession(node, port.dialLimit)
	}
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

// discard ends a session that has failed, so that no later call waits for TCP's backing off, or for a host that is gone.
func (d *Direct) discard(node string, s *session) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if port := d.ports[node]; port.session == s {
		port.session = nil
	}
	s.end()
}

// Carry calls each node by itself.
func (d *Direct) Carry(ctx context.Context, call Call, nodes []string) []error {
	body, err := call.request(asJSON)
	if err != nil {
		return repeated(err, len(nodes))
	}
	return inParallel(len(nodes), func(i int) error { return d.carryOne(ctx, call.Only(i), nodes[i], body) })
}

func (d *Direct) carryOne(ctx context.Context, call Call, node string, body []byte) error {
	s, address := d.open(node)
	if s == nil {
		return &Unanswered{Node: node, Cause: errors.New("its address is not known"), TurnedAway: true}
	}
	watched, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer s.watch(call.held, call.patience, stop)()
	var connected atomic.Bool
	err := s.exchange(httptrace.WithClientTrace(watched, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}), call, address, body)
	// A port that is forwarded to nothing takes the connection too, but then drops it.
	turnedAway := s.conn.Load() == nil || !connected.Load() && watched.Err() == nil
	switch _, refused := errors.AsType[*Error](err); {
	case err == nil || refused:
		return err
	case errors.Is(ctx.Err(), context.Canceled):
		return context.Cause(ctx)
	case ctx.Err() != nil:
		err = s.diagnose(0)
	case watched.Err() != nil:
		err = context.Cause(watched)
	}
	d.discard(node, s)
	return &Unanswered{Node: node, Address: address, Cause: inPlainWords(err), TurnedAway: turnedAway}
}

// watch calls fail once the connection has been silent for too long, unless it is stopped.
func (s *session) watch(held, patience time.Duration, fail func(error)) (stop func()) {
	began, stopped := time.Now(), atomic.Bool{}
	var look func()
	var timer atomic.Pointer[time.Timer]
	look = func() {
		silence, limit := time.Since(began), held+patience
		if conn := s.conn.Load(); conn != nil {
			state := conn.State()
			silence, limit = min(silence, state.Silence), held+state.Patience(patience)
		}
		if silence >= limit {
			fail(s.diagnose(silence))
		} else if !stopped.Load() {
			timer.Store(time.AfterFunc(limit-silence, look))
		}
	}
	timer.Store(time.AfterFunc(held+patience, look))
	return func() {
		stopped.Store(true)
		timer.Load().Stop()
	}
}

// diagnose tells a silent process from a silent host, and both from loss. The silence is 0 if the caller has set the limit.
func (s *session) diagnose(silence time.Duration) error {
	conn, waited := s.conn.Load(), "in time"
	if conn == nil {
		return errNoConnection
	}
	if silence > 0 {
		waited = fmt.Sprint("for ", silence.Round(time.Second))
	}
	switch state := conn.State(); {
	case state.Loss > 0:
		return fmt.Errorf("no answer %s, on a connection that had to repeat %.0f%% of its packets: the network loses too many, or has now failed", waited, 100*state.Loss)
	case state.Unacknowledged:
		return fmt.Errorf("no answer %s, and its host acknowledges nothing: the host is down, or the network loses what is sent there", waited)
	}
	return fmt.Errorf("no answer %s, though its host took the call: the process is frozen, or the host overloaded or cut off since", waited)
}

func inPlainWords(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	switch _, unresolved := errors.AsType[*net.DNSError](err); {
	case unresolved:
		return errors.New("its host name does not resolve: its container or pod is down, or the name is wrong")
	case errors.Is(err, syscall.ECONNREFUSED):
		return ErrNotRunning
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled), errors.Is(err, syscall.ENETUNREACH):
		return errNoConnection
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF), errors.Is(err, syscall.ECONNRESET), errors.Is(err, syscall.EPIPE):
		return errBroken
	case errors.Is(err, net.ErrClosed):
		return errors.New("its connection was given up, since another call on it got no answer")
	}
	return err
}

// exchange reads an answer from each line of the response.
func (s *session) exchange(ctx context.Context, call Call, address string, body []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+address+call.path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := s.transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	for lines := bufio.NewReader(io.LimitReader(response.Body, maxAnswerBytes)); ; {
		answer, err := lines.ReadBytes('\n')
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case response.StatusCode != http.StatusOK:
			return readRefusal(call, response.StatusCode, asJSON, answer)
		case len(answer) == 0:
			return nil
		}
		if err := call.hear(0, asJSON, answer, 0); err != nil {
			return err
		}
	}
}

func readRefusal(call Call, code int, enc encoding, body []byte) error {
	refusal, err := decode[Error](enc, body)
	if refusal.Code = code; err != nil {
		refusal.Message = fmt.Sprintf("%s gave %d %s; ctl and noded may be of different versions", call.path, code, http.StatusText(code))
	}
	return &refusal
}
