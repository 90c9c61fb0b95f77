package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"
)

// Unreachable is in the text of every error about a node that gave no answer.
const Unreachable = "is unreachable"

// A Carrier takes calls to nodes: [Direct] to their admin ports, and [Sealed] over a mesh's links.
type Carrier interface {
	// Carry returns when every node has given its last answer or failed, with an error or nil for each.
	// An error is ctx's cause, an [*Error] or an [*Unanswered].
	Carry(ctx context.Context, call Call, nodes []string) []error
}

// Call is one request, the same for all its nodes.
type Call struct {
	spec
	request func(encoding) ([]byte, error)
	// hear takes each answer of the node with that index. It may be called for several nodes at once.
	hear func(index int, enc encoding, body []byte, age time.Duration) error
	// failed hears of a node's failure as soon as that is known, where the others may take far longer.
	failed func(index int, err error)
}

// outcome passes a node's error through, and tells of it.
func (c Call) outcome(index int, err error) error {
	if err != nil {
		c.failed(index, err)
	}
	return err
}

// Only returns the call for some of its nodes, given by their indexes.
func (c Call) Only(indexes ...int) Call {
	all, failed := c.hear, c.failed
	c.failed = func(index int, err error) { failed(indexes[index], err) }
	c.hear = func(index int, enc encoding, body []byte, age time.Duration) error {
		return all(indexes[index], enc, body, age)
	}
	return c
}

// Unanswered is the error of a call that a node did not answer.
type Unanswered struct {
	// Address is empty if the call went over a mesh.
	Node, Address string
	Cause         error
	// TurnedAway says that no node was found at the address, so none has got the call.
	TurnedAway bool
}

func (u *Unanswered) Error() string {
	if u.Address == "" {
		return fmt.Sprintf("node %q %s: %v", u.Node, Unreachable, u.Cause)
	}
	return fmt.Sprintf("node %q at %s %s: %v", u.Node, u.Address, Unreachable, u.Cause)
}

func (u *Unanswered) Unwrap() error { return u.Cause }

// Interrupted is the error of a call over a mesh whose context has ended.
func Interrupted(ctx context.Context, node string) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return context.Cause(ctx)
	}
	return &Unanswered{Node: node, Cause: errors.New("no answer in time")}
}

// WasTurnedAway reports that a call may safely take another way.
func WasTurnedAway(err error) bool {
	silence, is := errors.AsType[*Unanswered](err)
	return is && silence.TurnedAway
}

// IsUnanswered tells a node's silence from its refusal.
func IsUnanswered(err error) bool {
	_, is := errors.AsType[*Unanswered](err)
	return is
}

// HeldFor returns the route for a call that its node may take so long over, or leave so long between two answers.
func (r Route[In, Out]) HeldFor(span time.Duration) Route[In, Out] {
	r.held = max(span, Heartbeat)
	return r
}

// Within returns the route for a caller who puts up with only so much silence, rather than CrashAfter. A mesh has limits of its own.
func (r Route[In, Out]) Within(silence time.Duration) Route[In, Out] {
	r.held, r.patience = 0, silence
	return r
}

// Follow calls all nodes with one request, and passes on every answer, with how long it has waited on its way.
func (r Route[In, Out]) Follow(ctx context.Context, carrier Carrier, nodes []string, in In, heard func(index int, out Out, age time.Duration)) []error {
	return r.follow(ctx, carrier, nodes, in, heard, func(int, error) {})
}

// FollowAll is Follow for a caller that needs every node. It ends with the first failure, and returns that.
func (r Route[In, Out]) FollowAll(ctx context.Context, carrier Carrier, nodes []string, in In, heard func(index int, out Out)) error {
	all, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	errs := r.follow(all, carrier, nodes, in, func(index int, out Out, _ time.Duration) { heard(index, out) }, func(index int, err error) {
		fail(named(nodes[index], err))
	})
	return cmp.Or(context.Cause(all), cmp.Or(errs...))
}

// named says whose a refusal is.
func named(node string, err error) error {
	if _, refused := err.(*Error); refused { //nolint:errorlint // one that is wrapped has its name
		return fmt.Errorf("node %q: %w", node, err)
	}
	return err
}

func (r Route[In, Out]) follow(ctx context.Context, carrier Carrier, nodes []string, in In, heard func(int, Out, time.Duration), failed func(int, error)) []error {
	call := Call{spec: r.spec, failed: failed}
	call.request = func(enc encoding) ([]byte, error) {
		body, err := encode(enc, in)
		if err == nil && int64(len(body)) > r.maxBytes {
			err = Refuse(http.StatusRequestEntityTooLarge, "the request has %d bytes, and the limit is %d; use smaller input files, or the simulator", len(body), r.maxBytes)
		}
		return body, err
	}
	call.hear = func(index int, enc encoding, body []byte, age time.Duration) error {
		out, err := decode[Out](enc, body)
		if err != nil {
			return Refuse(http.StatusBadGateway, "its answer to %s is unreadable (%v); run one version everywhere", r.path, err)
		}
		heard(index, out, age)
		return nil
	}
	errs := carrier.Carry(ctx, call, nodes)
	for i, err := range errs {
		errs[i] = named(nodes[i], err)
	}
	return errs
}

// CallAll calls all nodes with one request, and waits for them all. Its errors name the node.
func (r Route[In, Out]) CallAll(ctx context.Context, carrier Carrier, nodes []string, in In) ([]Out, []error) {
	outs := make([]Out, len(nodes))
	return outs, r.Follow(ctx, carrier, nodes, in, func(index int, out Out, _ time.Duration) { outs[index] = out })
}

// Call calls one node.
func (r Route[In, Out]) Call(ctx context.Context, carrier Carrier, node string, in In) (Out, error) {
	outs, errs := r.CallAll(ctx, carrier, []string{node}, in)
	return outs[0], errs[0]
}

// CallEach is CallAll with a request for each index, which costs a mesh more.
func (r Route[In, Out]) CallEach(ctx context.Context, carrier Carrier, nodes []string, in func(index int) In) ([]Out, []error) {
	outs := make([]Out, len(nodes))
	return outs, InParallel(len(nodes), func(i int) (err error) {
		outs[i], err = r.Call(ctx, carrier, nodes[i], in(i))
		return err
	})
}

// InParallel does something for every index at once, and waits for them all.
func InParallel(count int, do func(index int) error) []error {
	errs := make([]error, count)
	var all sync.WaitGroup
	for i := range count {
		all.Go(func() { errs[i] = do(i) })
	}
	all.Wait()
	return errs
}

func repeated(err error, count int) []error {
	errs := make([]error, count)
	for i := range errs {
		errs[i] = err
	}
	return errs
}

// Pick returns the items with some indexes.
func Pick[T any](items []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = items[index]
	}
	return picked
}

func readRefusal(call Call, code int, enc encoding, body []byte) error {
	refusal, err := decode[Error](enc, body)
	if refusal.Code = code; err != nil {
		refusal.Message = fmt.Sprintf("%s gave %d %s; ctl and noded may be of different versions", call.path, code, http.StatusText(code))
	}
	return &refusal
}
