package api

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync/atomic"

	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/pki"
)

type visitKey struct{}

// visit is one connection to the admin port.
type visit struct {
	conn *line.Conn
	// used says that it has brought a call.
	used atomic.Bool
}

// Mount has a server with mutual TLS answer the service's routes on a listener's connections.
// The meter gets the bytes of those that other nodes have made.
func (s *Service) Mount(server *http.Server, listener *line.Listener, meter *atomic.Int64) {
	beneath := func(conn net.Conn) *line.Conn { return conn.(*tls.Conn).NetConn().(*line.Conn) }
	server.ConnContext = func(ctx context.Context, conn net.Conn) context.Context {
		return context.WithValue(ctx, visitKey{}, &visit{conn: beneath(conn)})
	}
	server.ConnState = func(conn net.Conn, state http.ConnState) {
		if state == http.StateClosed {
			listener.Forget(beneath(conn))
		}
	}
	mux, calls := http.NewServeMux(), &ledger{calls: map[callKey]*entry{}}
	for _, h := range s.handlers {
		mux.HandleFunc("POST "+h.path, func(w http.ResponseWriter, request *http.Request) { h.serveHTTP(w, request, meter, calls) })
	}
	server.Handler = mux
}

// serveHTTP writes each answer on a line.
func (h handler) serveHTTP(w http.ResponseWriter, request *http.Request, meter *atomic.Int64, calls *ledger) {
	w.Header().Set("Content-Type", "application/json")
	write := func(body []byte) {
		_, _ = w.Write(body) // the client notices a broken connection
		_, _ = w.Write([]byte{'\n'})
	}
	var told bool
	caller, body, err := h.receive(w, request, meter)
	if err == nil {
		var id string
		var heard int
		_, _ = fmt.Sscan(request.Header.Get(callHeader), &id, &heard) // a call without one is made only once
		err = calls.attend(request.Context(), callKey{caller.Holder, h.path, id}, max(heard, 0), func(ctx context.Context, tell func([]byte)) ([]byte, error) {
			return h.answer(ctx, caller, asJSON, body, tell)
		}, func(answer []byte, last bool) {
			if write(answer); !last {
				told = true
				_ = http.NewResponseController(w).Flush()
			}
		})
	}
	if err != nil && told {
		panic(http.ErrAbortHandler) // the status has gone, so only a broken response can say so
	}
	if err != nil {
		refusal := asRefusal(err)
		w.WriteHeader(refusal.Code)
		answer, _ := encode(asJSON, refusal)
		write(answer)
	}
}

func (h handler) receive(w http.ResponseWriter, request *http.Request, meter *atomic.Int64) (caller Caller, body []byte, err error) {
	v := request.Context().Value(visitKey{}).(*visit)
	caller = Caller{Holder: pki.HolderOf(request.TLS.PeerCertificates[0]), Line: v.conn}
	if err := h.admit(caller); err != nil {
		return caller, nil, err
	}
	if body, err = io.ReadAll(http.MaxBytesReader(w, request.Body, h.maxBytes)); err != nil {
		return caller, nil, h.unreadable(err)
	}
	if caller.Bytes = int64(len(body)); !v.used.Swap(true) {
		caller.Bytes = v.conn.Bytes()
	}
	if caller.IsNode {
		v.conn.Bill(meter)
	}
	return caller, body, nil
}
