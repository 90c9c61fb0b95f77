package operator

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
)

const (
	// cancelTimeout bounds the wait for a cancelled run to wind down, and allows for a stalled coordinator.
	cancelTimeout = api.CrashAfter + 5*time.Second
	// gapTime is for how long ctl goes on trying when no node can tell it of its run.
	gapTime  = api.CrashAfter + 5*time.Second
	gapPause = 250 * time.Millisecond
	// mostTurnedAway bounds the nodes out of reach that a run is offered to.
	mostTurnedAway = 3
)

// Submit hands a request to a coordinator, and returns once that has stored it.
func (n *Network) Submit(ctx context.Context, request runs.Request) error {
	_, err := n.submit(ctx, request)
	return err
}

// Prefer offers new runs to one node first.
func (n *Network) Prefer(name string) { n.preferred = name }

// candidates lists the nodes that may coordinate, best first. A mesh's gateways are on its tide, so calls from them are quickest.
func (n *Network) candidates(leftOut *runs.LeftOut) (names []string) {
	all := []string{n.via}
	if n.via == "" {
		all = slices.Concat([]string{n.preferred}, n.gateways(), n.names)
	}
	listed := map[string]bool{"": true}
	for _, name := range all {
		if !listed[name] && !leftOut.HasNode(name) {
			names, listed[name] = append(names, name), true
		}
	}
	return names
}

func (n *Network) gateways() []string {
	if n.Dir.Mesh == nil {
		return nil
	}
	return n.Dir.Mesh.Gateways
}

// submit returns the coordinator: the first candidate that can be reached and can store the run.
func (n *Network) submit(ctx context.Context, request runs.Request) (coordinator string, err error) {
	document, err := json.Marshal(request)
	if err != nil {
		return "", err
	}
	var first error
	turnedAway := 0
	for _, name := range n.candidates(request.LeftOut) {
		err := n.offer(ctx, name, n.credentials.Sign(document))
		if api.WasTurnedAway(err) {
			turnedAway++
		} else if !api.RefusedWith(err, http.StatusInsufficientStorage) {
			return name, err
		}
		if first = cmp.Or(first, err); turnedAway == mostTurnedAway {
			break
		}
	}
	return "", cmp.Or(first, errors.New("no node is left to coordinate"))
}

// offer asks again if the connection breaks, since the run may have begun all the same.
func (n *Network) offer(ctx context.Context, name string, signed pki.Signed) error {
	var carrier api.Carrier = n.direct
	if n.via != "" {
		carrier = n.carrier
	}
	began := time.Now()
	_, broken := api.Submit.Call(ctx, carrier, name, signed)
	if !api.IsUnanswered(broken) || api.WasTurnedAway(broken) {
		return broken
	}
	for time.Since(began) < api.CrashAfter && Pause(ctx, gapPause) == nil {
		if _, err := api.Submit.Call(ctx, carrier, name, signed); err == nil || strings.Contains(err.Error(), api.SubmittedBefore) {
			return nil
		} else if !api.IsUnanswered(err) {
			return err
		}
	}
	return broken
}

// Run submits a request and waits for the end. If ctx ends first, it cancels
// the run. It returns an error only if there is no record to return.
func (n *Network) Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error) {
	var record *runs.Record
	coordinator, err := n.submit(ctx, request)
	if err == nil {
		record, err = n.follow(ctx, coordinator, request.ID, watch)
	}
	if err == nil || ctx.Err() == nil || coordinator == "" {
		return record, err
	}
	if record, err = n.cancel(context.WithoutCancel(ctx), coordinator, coordinator, request.ID); err != nil {
		return nil, fmt.Errorf("interrupted: %w", err)
	}
	return record, nil
}

func (n *Network) fetch(ctx context.Context, at, run string) (*runs.Record, error) {
	packed, err := api.Watch.Call(ctx, n.carrier, at, api.RunID{Run: run})
	if err != nil {
		return nil, err
	}
	return runs.Unpack(packed)
}

// follow waits for a run to end. If its node falls silent, that may be ctl's own connection, so it asks the others, and keeps trying.
func (n *Network) follow(ctx context.Context, at, run string, watch func(runs.Progress)) (*runs.Record, error) {
	var cause error
	var lostAt time.Time
	for {
		record, err := n.fetch(ctx, at, run)
		switch {
		case err == nil && record.Status != runs.Running:
			return record, nil
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case err == nil:
			cause = nil
			watch(record.Progress)
			continue
		case cause == nil:
			cause, lostAt = err, time.Now()
		case time.Since(lostAt) > gapTime+n.crossing():
			return nil, fmt.Errorf("ctl has lost touch with the run, which may go on; `ctl show %s --wait` takes it up again: %w", run, cause)
		}
		if seen, err := n.locate(ctx, n.names, func(s runs.Summary) bool { return s.ID == run }); err == nil {
			at = seen.at
		}
		_ = Pause(ctx, gapPause) // the next fetch notices
	}
}

// crossing is what a call to all nodes may take on top of the usual.
func (n *Network) crossing() time.Duration {
	if n.Dir.Mesh == nil {
		return 0
	}
	return api.MeshLimits{Period: n.Dir.Mesh.Period}.Crossing()
}

// cancel tells all the nodes, since any member passes it on, or on a mesh the coordinator. It waits at a witness for the run to end.
func (n *Network) cancel(ctx context.Context, witness, coordinator, run string) (*runs.Record, error) {
	told := n.asked()
	if n.Dir.Mesh != nil {
		told = slices.Compact([]string{witness, coordinator})
	}
	limit := cancelTimeout + 2*n.crossing()
	ctx, cancel := context.WithTimeout(ctx, limit)
	var telling sync.WaitGroup
	telling.Go(func() { api.Cancel.CallAll(ctx, n.carrier, told, api.RunID{Run: run}) })
	record, err := n.follow(ctx, witness, run, func(runs.Progress) {})
	if err != nil && ctx.Err() != nil {
		err = fmt.Errorf("it has not ended within %v", limit)
	}
	cancel()
	if telling.Wait(); err != nil {
		return nil, fmt.Errorf("the cancellation of run %s was not confirmed: %w; `ctl runs` shows how it stands", run, err)
	}
	return record, nil
}
