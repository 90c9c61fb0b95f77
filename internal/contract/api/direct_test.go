package api

import (
	"context"
	"io"
	"log"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.com/torpor/internal/contract/line"
)

// desk calls a node through a wire that a test can slow down or stall.
type desk struct {
	*Direct
	listener *line.Listener
	served   atomic.Int64
	// The first connection passes nothing back once stalled is set. All pass a chunk at a time, a pause apart.
	stalled atomic.Bool
	pause   time.Duration
}

var count = route[int, int]("/v1/test/count", Operator)

func newDesk(t *testing.T, pause time.Duration) *desk {
	a, d, service := newAuthority(t), &desk{pause: pause}, new(Service)
	echo.Serve(service, func(_ context.Context, _ Caller, text string) (string, error) {
		d.served.Add(1)
		return text, nil
	})
	count.Stream(service, func(_ context.Context, _ Caller, upTo int, tell func(int)) (int, error) {
		d.served.Add(1)
		for i := 1; i < upTo; i++ {
			tell(i)
			time.Sleep(time.Millisecond) // so that the answers are apart on the wire
		}
		return upTo, nil
	})
	var err error
	if d.listener, err = line.Listen("127.0.0.1:0"); err != nil {
		t.Fatal(err)
	}
	server := &http.Server{TLSConfig: a.issue("a").ServerTLS(), ErrorLog: log.New(io.Discard, "", 0)}
	service.Mount(server, d.listener, new(atomic.Int64))
	go func() { _ = server.ServeTLS(d.listener, "", "") }()
	d.Direct = NewDirect(a.issue(""))
	d.Place("a", d.wire(t))
	t.Cleanup(func() { d.Close(); _ = server.Close() })
	return d
}

func (d *desk) wire(t *testing.T) (address string) {
	front, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = front.Close() })
	go func() {
		for first := true; ; first = false {
			near, err := front.Accept()
			if err != nil {
				return
			}
			if far, err := net.Dial("tcp", d.listener.Addr().String()); err == nil {
				go func() { _, _ = io.Copy(far, near); _ = far.Close() }()
				go d.passBack(near, far, first)
			}
		}
	}()
	return front.Addr().String()
}

func (d *desk) passBack(near, far net.Conn, first bool) {
	defer near.Close()
	for chunk := make([]byte, 8<<10); ; time.Sleep(d.pause) {
		size, err := far.Read(chunk)
		if err != nil {
			return
		}
		if !first || !d.stalled.Load() {
			_, _ = near.Write(chunk[:size])
		}
	}
}

func TestALargeBodyMayTakeFarLongerThanTheLimitOfSilence(t *testing.T) {
	t.Parallel()
	const limit = time.Second
	d, text := newDesk(t, 50*time.Millisecond), strings.Repeat("x", 400_000)
	began := time.Now()
	if got, err := echo.Within(limit).Call(t.Context(), d, "a", text); got != text || time.Since(began) < 2*limit {
		t.Errorf("after %v: %v", time.Since(began), err)
	}
}

func TestAStalledCallIsMadeAgainAndServedOnce(t *testing.T) {
	t.Parallel()
	d := newDesk(t, 0)
	var heard, want []int
	errs := count.Within(3*time.Second).Follow(t.Context(), d, []string{"a"}, 50, func(_, number int, _ time.Duration) {
		heard, want = append(heard, number), append(want, len(heard)+1)
		d.stalled.Store(true)
	})
	if errs[0] != nil || len(heard) != 50 || !slices.Equal(heard, want) || d.served.Load() != 1 {
		t.Errorf("served %d times, and heard %v with %v", d.served.Load(), heard, errs[0])
	}
}

func TestLossCostsOnlyTimeAndIsNamed(t *testing.T) {
	t.Parallel()
	d := newDesk(t, 0)
	d.Place("a", d.listener.Addr().String())
	d.listener.Drop(0.3)
	var calls sync.WaitGroup
	for range 4 {
		calls.Go(func() {
			for range 8 {
				if _, err := echo.Call(t.Context(), d, "a", "hello"); err != nil {
					t.Error(err)
				}
			}
		})
	}
	if calls.Wait(); d.served.Load() != 32 {
		t.Errorf("32 calls were served %d times", d.served.Load())
	}
	for d.recentLoss("a") == 0 {
		_, _ = echo.Call(t.Context(), d, "a", "hello")
	}
	d.listener.Drop(1)
	_, err := echo.Within(stallTime).Call(t.Context(), d, "a", "hello")
	wantFailure(t, err, "the network loses too many")
}

func TestAHostThatFallsSilentIsNotTakenForAFrozenProcess(t *testing.T) {
	t.Parallel()
	d := newDesk(t, 0)
	d.Place("a", d.listener.Addr().String())
	if _, err := echo.Call(t.Context(), d, "a", ""); err != nil {
		t.Fatal(err)
	}
	d.listener.Drop(1)
	_, err := echo.Within(time.Second).Call(t.Context(), d, "a", "")
	wantFailure(t, err, "acknowledges nothing")
	if d.listener.Drop(0); d.ports["a"].session != nil {
		t.Error("the connection has outlived the fault")
	}
	if _, err := echo.Call(t.Context(), d, "a", ""); err != nil {
		t.Errorf("after the fault: %v", err)
	}
}
