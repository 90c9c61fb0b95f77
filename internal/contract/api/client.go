package api

import (
	"bytes"
	"context"
	"encoding/json"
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

	"example.com/torpor/internal/contract/pki"
)

const (
	maxAnswerBytes = 1 << 30
	// idleTimeout is short, since nothing tells an idle connection that its host has vanished or moved.
	idleTimeout = 5 * time.Second
)

// Unreachable is in the text of every error about a node that gave no answer.
const Unreachable = "is unreachable"

// ErrNotRunning is the cause when a node's host refuses the connection.
var ErrNotRunning = errors.New("nothing listens there, so its noded is not running")

// Client calls one node, and accepts no other at its address.
type Client struct {
	Name, Address string
	http          http.Client
}

// NewClient does not connect yet. It never uses a proxy.
func NewClient(credentials *pki.Credentials, name, address string) *Client {
	return &Client{Name: name, Address: address, http: http.Client{Transport: &http.Transport{
		TLSClientConfig: credentials.ClientTLS(name), TLSHandshakeTimeout: CrashAfter,
		ForceAttemptHTTP2: true, IdleConnTimeout: idleTimeout,
	}}}
}

// Close drops the client's idle connection.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// Call waits for the answer for at most CrashAfter beyond a heartbeat. Its errors name the node.
func (r Route[In, Out]) Call(ctx context.Context, c *Client, in In) (out Out, err error) {
	began := time.Now()
	held := Heartbeat
	if poll, waits := any(in).(PollRequest); waits {
		held = poll.held()
	}
	limited, cancel := context.WithTimeout(ctx, held+CrashAfter)
	defer cancel()
	var dialled, connected atomic.Bool
	err = r.exchange(httptrace.WithClientTrace(limited, &httptrace.ClientTrace{
		ConnectStart: func(string, string) { dialled.Store(true) },
		ConnectDone:  func(_, _ string, err error) { connected.Store(err == nil) },
	}), c, in, &out)
	waited := time.Since(began).Round(time.Second)
	timeout, _ := errors.AsType[net.Error](err)
	timedOut := limited.Err() != nil || timeout != nil && timeout.Timeout()
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	if timedOut {
		c.Close()
	}
	_, refused := errors.AsType[*Error](err)
	_, unresolved := errors.AsType[*net.DNSError](err)
	switch {
	case err == nil:
		return out, nil
	case errors.Is(ctx.Err(), context.Canceled):
		return out, context.Cause(ctx)
	case refused:
		return out, fmt.Errorf("node %q: %w", c.Name, err)
	case unresolved:
		err = errors.New("its host name does not resolve: its container or pod is down, or the name is wrong")
	case timedOut && connected.Load():
		err = fmt.Errorf("no answer for %v, though its host took the connection: the process is frozen, or the host overloaded", waited)
	case timedOut && dialled.Load(), errors.Is(err, syscall.EHOSTUNREACH), errors.Is(err, syscall.ENETUNREACH):
		err = errors.New("its host takes no connection: the host is down, or the network to it")
	case timedOut:
		err = fmt.Errorf("no answer for %v", waited)
	case errors.Is(err, syscall.ECONNREFUSED):
		err = ErrNotRunning
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF), errors.Is(err, syscall.ECONNRESET):
		err = errors.New("the connection broke, so its noded has crashed or was stopped")
	}
	return out, fmt.Errorf("node %q at %s %s: %w", c.Name, c.Address, Unreachable, err)
}

func (r Route[In, Out]) exchange(ctx context.Context, c *Client, in In, out *Out) error {
	body, err := json.Marshal(in)
	if err != nil {
		return err
	}
	if int64(len(body)) > r.maxBytes {
		return Refuse(http.StatusRequestEntityTooLarge, "the request has %d bytes, and the limit is %d; use smaller input files, or the simulator", len(body), r.maxBytes)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+c.Address+r.path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(io.LimitReader(response.Body, maxAnswerBytes))
	if err != nil {
		return err
	}
	if response.StatusCode == http.StatusOK {
		return json.Unmarshal(answer, out)
	}
	refusal := &Error{Code: response.StatusCode}
	if json.Unmarshal(answer, refusal) != nil {
		refusal.Message = fmt.Sprintf("%s gave %s; ctl and noded may be of different versions", r.path, response.Status)
	}
	return refusal
}

// CallAll calls all clients at once, each with the request that in gives for its index, and waits for them all.
func (r Route[In, Out]) CallAll(ctx context.Context, clients []*Client, in func(int) In) ([]Out, []error) {
	outs, errs := make([]Out, len(clients)), make([]error, len(clients))
	var calls sync.WaitGroup
	for i, client := range clients {
		calls.Go(func() { outs[i], errs[i] = r.Call(ctx, client, in(i)) })
	}
	calls.Wait()
	return outs, errs
}
