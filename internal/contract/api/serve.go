package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"example.com/torpor/internal/contract/pki"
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
type Route[In, Out any] struct {
	path     string
	role     Role
	maxBytes int64
}

func route[In, Out any](path string, role Role) Route[In, Out] {
	return Route[In, Out]{path, role, MaxRequestBytes}
}

// Error is a refusal, as opposed to a failure to reach the node.
type Error struct {
	Code    int    `json:"-"`
	Message string `json:"error"`
}

func (e *Error) Error() string { return e.Message }

// Refuse returns an error that is served with an HTTP status code.
func Refuse(code int, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Busy refuses a run because of another.
func Busy(run string) error {
	return Refuse(http.StatusConflict, "it is busy with run %s; wait for that to end, or stop it with `ctl cancel %[1]s`", run)
}

// Serve registers handle for the route. Its caller is the name in the client's certificate.
func (r Route[In, Out]) Serve(mux *http.ServeMux, handle func(ctx context.Context, caller string, in In) (Out, error)) {
	answer := func(w http.ResponseWriter, request *http.Request) (out Out, err error) {
		certificate := request.TLS.PeerCertificates[0]
		caller, isNode := pki.NodeName(certificate)
		if r.role == Node && !isNode || r.role == Operator && !pki.IsOperator(certificate) {
			return out, Refuse(http.StatusForbidden, "the certificate of %q may not call %s", caller, r.path)
		}
		var in In
		if err := json.NewDecoder(http.MaxBytesReader(w, request.Body, r.maxBytes)).Decode(&in); err != nil {
			return out, Refuse(http.StatusBadRequest, "%s takes one JSON document of at most %d bytes: %v", r.path, r.maxBytes, err)
		}
		return handle(request.Context(), caller, in)
	}
	mux.HandleFunc("POST "+r.path, func(w http.ResponseWriter, request *http.Request) {
		out, err := answer(w, request)
		w.Header().Set("Content-Type", "application/json")
		if err == nil {
			_ = json.NewEncoder(w).Encode(out) // the client notices a broken connection
			return
		}
		refusal, ok := errors.AsType[*Error](err)
		if !ok {
			refusal = &Error{Code: http.StatusInternalServerError, Message: err.Error()}
		}
		w.WriteHeader(refusal.Code)
		_ = json.NewEncoder(w).Encode(refusal)
	})
}
