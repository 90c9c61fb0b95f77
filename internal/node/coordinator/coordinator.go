// Package coordinator conducts the runs that the operator hands to this node. It tells the
// members when to start, follows their reports, audits their logs and collects their
// outputs. It sees the topology in order to do so; no program sees any of that.
package coordinator

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/store"
)

// Config is what a coordinator knows of its network.
type Config struct {
	Name     string
	Nodes    int
	Topology string
	// Members returns the name of every member that has been heard of, and Carrier takes calls to them.
	Members func(context.Context) []string
	Carrier api.Carrier
	// Mesh is nil unless that goes over the links.
	Mesh        *Mesh
	Store       *store.Store
	Credentials *pki.Credentials
	Logger      *slog.Logger
}

// Coordinator conducts one run at a time.
type Coordinator struct {
	config Config
	// unreleased is the last run that some member may still be in, and operator the certificate that they were last sent.
	// Both belong to the current run's goroutine.
	unreleased string
	operator   []byte
	// stopping ends shortly after Close, and with it any wait for the members.
	stopping context.Context
	stop     context.CancelFunc

	mu     sync.Mutex
	latest *run
	closed bool
}

// New returns an idle coordinator.
func New(config Config) *Coordinator {
	c := &Coordinator{config: config}
	c.stopping, c.stop = context.WithCancel(context.Background())
	return c
}

// Open checks a signed request, as every node must before it takes part.
func Open(credentials *pki.Credentials, signed pki.Signed) (request runs.Request, entry catalog.Entry, err error) {
	if err := credentials.VerifyOperator(signed); err != nil {
		return request, entry, api.Refuse(http.StatusForbidden, "%v", err)
	}
	if err = json.Unmarshal(signed.Document, &request); err == nil {
		entry, err = request.Program()
	}
	if err != nil {
		return request, entry, api.Refuse(http.StatusBadRequest, "%v", err)
	}
	request.Algorithm = entry.Name
	return request, entry, nil
}

// Submit starts a run in the background.
func (c *Coordinator) Submit(signed pki.Signed) error {
	request, _, err := Open(c.config.Credentials, signed)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return api.Refuse(http.StatusServiceUnavailable, "it is shutting down")
	}
	if id := c.conducting(); id == request.ID {
		return nil // the operator has missed the answer
	} else if id != "" {
		return api.Busy(id)
	}
	stored, err := c.config.Store.Runs()
	if err != nil {
		return api.Refuse(http.StatusInsufficientStorage, "%v", err)
	}
	if slices.ContainsFunc(stored, func(s runs.Summary) bool { return s.ID == request.ID }) {
		return api.Refuse(http.StatusConflict, "run %s %s", request.ID, api.SubmittedBefore)
	}
	record := runs.Record{
		Request: request, Backend: runs.Network, Coordinator: c.config.Name, Status: runs.Running, StartedAt: time.Now(), Progress: runs.Progress{Phase: "roll call"},
	}
	// What is stored now is what stays if this process dies, so that the id that ctl shows never leads nowhere.
	epitaph := record
	epitaph.Abort(fmt.Errorf("node %q, the coordinator, crashed during the run", c.config.Name))
	if err := c.store(&epitaph); err != nil {
		return api.Refuse(http.StatusInsufficientStorage, "%v", err)
	}
	c.latest = c.start(record, signed)
	return nil
}

func (c *Coordinator) store(record *runs.Record) error {
	packed, err := record.Pack()
	if err != nil {
		return err
	}
	return c.config.Store.PutRun(record.Summary(), packed)
}

func (c *Coordinator) conducting() string {
	if c.latest == nil || c.latest.snapshot().Status != runs.Running {
		return ""
	}
	return c.latest.id.Run
}

// Conducting returns the id of the run in progress, or "".
func (c *Coordinator) Conducting() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.conducting()
}

func (c *Coordinator) latestRun() *run {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.latest
}

// Latest sums up the latest run that this process has conducted, of which it knows better than the store.
func (c *Coordinator) Latest() (summary runs.Summary, found bool) {
	r := c.latestRun()
	if r == nil {
		return summary, false
	}
	summary = new(r.snapshot()).Summary()
	summary.Held = true
	return summary, true
}

// Watch returns the latest run's packed record when it ends, or after hold. It is nil for any other id.
func (c *Coordinator) Watch(ctx context.Context, id string, hold time.Duration) ([]byte, error) {
	r := c.latestRun()
	if r == nil || r.id.Run != id {
		return nil, nil
	}
	select {
	case <-r.ended:
		return r.packed, nil
	case <-ctx.Done():
	case <-time.After(hold):
	}
	return new(r.snapshot()).Pack()
}

// Cancel stops the run of this id, if it is in progress here.
func (c *Coordinator) Cancel(id string) {
	if r := c.latestRun(); r != nil && r.id.Run == id {
		r.abort(runs.ErrCancelled)
	}
}

// Close fails the current run, if any, and waits until its members have been released.
func (c *Coordinator) Close() {
	c.mu.Lock()
	c.closed = true
	c.mu.Unlock()
	if r := c.latestRun(); r != nil {
		r.abort(fmt.Errorf("node %q, the coordinator, was stopped", c.config.Name))
		defer time.AfterFunc(failedReleaseTimeout, c.stop).Stop()
		<-r.ended
	}
	c.stop()
}

// firstError sums up the errors of a call to all members.
func firstError(errs []error) error {
	errs = slices.DeleteFunc(slices.Clone(errs), func(err error) bool { return err == nil })
	switch {
	case len(errs) == 0:
		return nil
	case len(errs) == 1 || errors.Is(errs[1], errs[0]):
		return errs[0]
	}
	return fmt.Errorf("%w (and %d more)", errs[0], len(errs)-1)
}
