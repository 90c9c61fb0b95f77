package api

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
)

// MaxRequestBytes bounds every request but one that carries a record.
const MaxRequestBytes = 4 << 20

// Role is who may call a route.
type Role int

// The roles.
const (
	Operator Role = iota
	Node
)

// Route is one POST endpoint with the types of its request and its answer.
type Route[In, Out any] struct{ spec }

type spec struct {
	path     string
	role     Role
	maxBytes int64
	// A call fails after a silence of held, in which the node may be waiting on purpose, and patience.
	held, patience time.Duration
	// quiet says that the call is no part of any run, and must not make a mesh meet more often.
	quiet bool
}

func route[In, Out any](path string, role Role) Route[In, Out] {
	return Route[In, Out]{spec{path: path, role: role, maxBytes: MaxRequestBytes, held: Heartbeat, patience: CrashAfter}}
}

func (r Route[In, Out]) withRecord() Route[In, Out] {
	r.maxBytes += runs.MaxPackedBytes * 4 / 3
	return r
}

func (r Route[In, Out]) inBackground() Route[In, Out] {
	r.quiet = true
	return r
}

// code stands for the path on a mesh.
func (s spec) code() uint16 { return uint16(crc32.ChecksumIEEE([]byte(s.path))) }

// Error is a refusal, as opposed to a failure to reach the node.
type Error struct {
	Code    int    `json:"-"`
	Message string `json:"error"`
	// Forming is set if the node is busy with a run of this id that is still calling its roll.
	Forming string `json:"forming,omitempty"`
}

func (e *Error) Error() string { return e.Message }

// Refuse returns an error that is served with an HTTP status code.
func Refuse(code int, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// RefusedWith reports whether an error is a refusal with that code.
func RefusedWith(err error, code int) bool {
	refusal, is := errors.AsType[*Error](err)
	return is && refusal.Code == code
}

// SubmittedBefore is in the refusal of a run that has ended.
const SubmittedBefore = "was submitted before"

// Busy refuses a run because of another.
func Busy(run string) *Error {
	return &Error{Code: http.StatusConflict, Message: fmt.Sprintf("it is busy with run %s; wait for that to end, or stop it with `ctl cancel %[1]s`", run)}
}

// Caller is who has made a call, and how it came.
type Caller struct {
	pki.Holder
	// Line is nil unless it came to the admin port. OverLinks says that it came over a mesh.
	Line      *line.Conn
	OverLinks bool
	// Bytes is the size of the request as it came, or of all on its connection if it is the first there.
	Bytes int64
}

// Service is a node's handlers, whichever carrier brings the calls.
type Service struct{ handlers []handler }

type handler struct {
	spec
	// answer passes any early answers to tell, and returns the last.
	answer func(ctx context.Context, caller Caller, enc encoding, body []byte, tell func([]byte)) ([]byte, error)
}

// Serve registers handle for the route.
func (r Route[In, Out]) Serve(s *Service, handle func(ctx context.Context, caller Caller, in In) (Out, error)) {
	r.Stream(s, func(ctx context.Context, caller Caller, in In, _ func(Out)) (Out, error) {
		return handle(ctx, caller, in)
	})
}

// Stream registers a handler that may give answers before its last, one at a time. A mesh may lose those.
func (r Route[In, Out]) Stream(s *Service, handle func(ctx context.Context, caller Caller, in In, tell func(Out)) (Out, error)) {
	if s.find(r.code()) != nil {
		panic("api: another route has the code of " + r.path)
	}
	s.handlers = append(s.handlers, handler{r.spec, func(ctx context.Context, caller Caller, enc encoding, body []byte, tell func([]byte)) ([]byte, error) {
		in, err := decode[In](enc, body)
		if err != nil {
			return nil, r.unreadable(err)
		}
		out, err := handle(ctx, caller, in, func(early Out) {
			if body, err := encode(enc, early); err == nil {
				tell(body)
			}
		})
		if err != nil {
			return nil, err
		}
		return encode(enc, out)
	}})
}

func (s spec) unreadable(cause error) error {
	return Refuse(http.StatusBadRequest, "%s takes one JSON document of at most %d bytes: %v", s.path, s.maxBytes, cause)
}

func (s spec) admit(caller Caller) error {
	if s.role == Node && !caller.IsNode || s.role == Operator && !caller.IsOperator {
		return Refuse(http.StatusForbidden, "the certificate of %q may not call %s", caller.Name, s.path)
	}
	return nil
}

func (s *Service) find(code uint16) *handler {
	if at := slices.IndexFunc(s.handlers, func(h handler) bool { return h.code() == code }); at >= 0 {
		return &s.handlers[at]
	}
	return nil
}

func asRefusal(err error) *Error {
	if refusal, is := errors.AsType[*Error](err); is {
		return refusal
	}
	return &Error{Code: http.StatusInternalServerError, Message: err.Error()}
}

// Local is a node's carrier: it answers the node's calls to itself, and hands the rest to another.
type Local struct {
	Self    string
	Service *Service
	Others  Carrier
}

// Carry needs no network for the node itself.
func (l Local) Carry(ctx context.Context, call Call, nodes []string) []error {
	self := slices.Index(nodes, l.Self)
	if self < 0 {
		return l.Others.Carry(ctx, call, nodes)
	}
	own := make(chan error)
	go func() { own <- call.outcome(self, l.answer(ctx, call.Only(self))) }()
	var others []int
	for index := range nodes {
		if index != self {
			others = append(others, index)
		}
	}
	var errs []error
	if others != nil {
		errs = l.Others.Carry(ctx, call.Only(others...), Pick(nodes, others))
	}
	return slices.Insert(errs, self, <-own)
}

func (l Local) answer(ctx context.Context, call Call) error {
	body, err := call.request(compact)
	if err != nil {
		return err
	}
	hear := func(answer []byte) error { return call.hear(0, compact, answer, 0) }
	caller := Caller{Holder: pki.Holder{Name: l.Self, IsNode: true}}
	last, err := l.Service.find(call.code()).answer(ctx, caller, compact, body, func(early []byte) { _ = hear(early) })
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return context.Cause(ctx)
	case err != nil:
		return asRefusal(err)
	}
	return hear(last)
}
