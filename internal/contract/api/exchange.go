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
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"example.com/torpor/internal/contract/line"
)

// After a few losses in a row TCP waits for many seconds, while a new connection would get through at once. So a
// call that has stalled is made again beside the first. Its id lets the node do it once, and answer on each.
const (
	// callHeader is the id, and how many answers have been heard already.
	callHeader    = "Torpor-Call"
	callIDLetters = 13
	// A call has stalled after this silence, on top of what its node may hold it for, if the network is known to lose packets.
	stallTime = 400 * time.Millisecond
	// A call is made at most mostTries times, of which mostLive at once.
	mostTries, mostLive = 32, 4
	maxAnswerBytes      = 1 << 30
)

// ErrNotRunning is the cause when a node's host refuses the connection.
var ErrNotRunning = errors.New("nothing listens there, so its noded is not running")

var (
	errNoConnection = errors.New("its host takes no connection: the host is down, or the network to it")
	errBroken       = errors.New("the connection broke, so its noded has crashed or was stopped")
)

// exchange is one call to one admin port.
type exchange struct {
	Call
	direct        *Direct
	node, address string
	id            string
	body          []byte

	live  []*try
	tries int
	ended chan *try
	// heardAt is the last sign of progress, and triedAt the start of the latest try.
	heardAt, triedAt time.Time

	mu    sync.Mutex
	heard int
}

// try is the call on one connection.
type try struct {
	*session
	cancel context.CancelFunc
	// connected says that the handshake is over.
	connected atomic.Bool
	err       error
}

// state is that of no connection, if the try has none yet.
func (t *try) state() (state line.State, has bool) {
	if conn := t.conn.Load(); conn != nil {
		return conn.State(), true
	}
	return state, false
}

func (e *exchange) run(ctx context.Context) error {
	e.heardAt, e.ended = time.Now(), make(chan *try, mostTries)
	if !e.tryAgain(ctx) {
		return &Unanswered{Node: e.node, Cause: errors.New("its address is not known"), TurnedAway: true}
	}
	for wait := e.held + stallTime; ; wait = stallTime / 2 {
		select {
		case t := <-e.ended:
			_, refused := errors.AsType[*Error](t.err)
			answered := t.err == nil || refused
			if e.drop(t, !answered && ctx.Err() == nil); answered {
				e.end(e.tries > 1)
				return t.err
			}
			// A port that is forwarded to nothing takes the connection too, but then drops it.
			if turnedAway := !t.connected.Load(); ctx.Err() == nil && (len(e.live) == 0 || errors.Is(t.err, syscall.ECONNREFUSED)) {
				return e.fail(inPlainWords(t.err), turnedAway && e.tries == 1)
			}
		case <-ctx.Done():
		case <-time.After(wait):
		}
		if errors.Is(ctx.Err(), context.Canceled) {
			e.end(false)
			return context.Cause(ctx)
		}
		if err := e.look(ctx); err != nil {
			return e.fail(err, errors.Is(err, errNoConnection) && e.tries == 1)
		}
	}
}

// look tries again if the call has stalled, and says why it has failed if that has lasted too long.
func (e *exchange) look(ctx context.Context) error {
	path, connections := line.State{Loss: e.direct.recentLoss(e.node)}, 0
	for _, t := range e.live {
		state, has := t.state()
		if !has {
			// A host that took the first connection and takes no second has gone, whatever the first one says.
			path.Unacknowledged = path.Unacknowledged || e.tries > 1 && time.Since(e.triedAt) > time.Second
			continue
		}
		// A frozen process's kernel takes new connections, so before the handshake only its own words count.
		if at := time.Now().Add(-state.Silence); at.After(e.heardAt) && (t.connected.Load() || state.Answered) {
			e.heardAt = at
		}
		path.Loss, path.Unacknowledged, connections = max(path.Loss, state.Loss), path.Unacknowledged || state.Unacknowledged, connections+1
	}
	silence := time.Since(e.heardAt)
	switch lossy := path.Loss > 0 || path.Unacknowledged; {
	case ctx.Err() != nil || silence >= e.held+path.Patience(e.patience):
		return diagnose(path, connections > 0, silence)
	case connections < len(e.live) || e.tries == mostTries: // a dial repeats itself
	case lossy && min(silence, time.Since(e.triedAt)) >= e.held+stallTime, e.tries == 1 && silence >= e.held+e.patience*2/3:
		e.tryAgain(ctx)
	}
	return nil
}

func (e *exchange) tryAgain(ctx context.Context) (placed bool) {
	t := new(try)
	t.session, e.address = e.direct.enter(e.node, func(s *session) bool {
		return slices.ContainsFunc(e.live, func(other *try) bool { return other.session == s })
	})
	if t.session == nil {
		return false
	}
	if len(e.live) >= mostLive {
		slices.MaxFunc(e.live, func(a, b *try) int {
			first, _ := a.state()
			second, _ := b.state()
			return cmp.Compare(first.Silence, second.Silence)
		}).cancel()
	}
	ctx, t.cancel = context.WithCancel(ctx)
	e.live, e.tries, e.triedAt = append(e.live, t), e.tries+1, time.Now()
	go func(address string) {
		t.err = e.send(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { t.connected.Store(true) }}), t.session, address)
		e.ended <- t
	}(e.address)
	return true
}

func (e *exchange) drop(t *try, failed bool) {
	t.cancel()
	e.live = slices.DeleteFunc(e.live, func(other *try) bool { return other == t })
	e.direct.leave(e.node, t.session, failed)
}

// end waits for the tries that are left, so that no answer is heard afterwards.
func (e *exchange) end(failed bool) {
	for _, t := range e.live {
		t.cancel()
	}
	for len(e.live) > 0 {
		e.drop(<-e.ended, failed)
	}
}

func (e *exchange) fail(cause error, turnedAway bool) error {
	e.end(true)
	return &Unanswered{Node: e.node, Address: e.address, Cause: cause, TurnedAway: turnedAway}
}

// send reads an answer from each line of the response.
func (e *exchange) send(ctx context.Context, s *session, address string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+address+e.path, bytes.NewReader(e.body))
	if err != nil {
		return err
	}
	e.mu.Lock()
	index := e.heard
	e.mu.Unlock()
	request.Header.Set(callHeader, fmt.Sprint(e.id, " ", index))
	response, err := s.transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	for lines := bufio.NewReader(io.LimitReader(response.Body, maxAnswerBytes)); ; index++ {
		answer, err := lines.ReadBytes('\n')
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case response.StatusCode != http.StatusOK:
			return readRefusal(e.Call, response.StatusCode, asJSON, answer)
		case len(answer) == 0:
			return nil
		}
		if err := e.hearOnce(index, answer); err != nil {
			return err
		}
	}
}

func (e *exchange) hearOnce(index int, answer []byte) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if index < e.heard {
		return nil
	}
	if err := e.hear(0, asJSON, answer, 0); err != nil {
		return err
	}
	e.heard++
	return nil
}

// diagnose tells a silent process from a silent host, and both from loss.
func diagnose(path line.State, connected bool, silence time.Duration) error {
	switch silence = silence.Round(time.Second); {
	case path.Loss > 0:
		return fmt.Errorf("no answer for %v, after %.0f%% of the packets to it were lost: the network loses too many, or has now failed", silence, 100*path.Loss)
	case !connected:
		return errNoConnection
	case path.Unacknowledged:
		return fmt.Errorf("no answer for %v, and its host acknowledges nothing: the host is down, or the network loses what is sent there", silence)
	}
	return fmt.Errorf("no answer for %v, though its host took the call: the process is frozen, or the host overloaded", silence)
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
	}
	return err
}
