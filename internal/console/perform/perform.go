// Package perform makes runs, in the simulator or on a live network, and checks and compares them.
package perform

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/console/simulator"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

// Backend is where runs happen: the simulator or a live network.
type Backend interface {
	Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error)
}

// Venue is a graph and a way to get a backend for it. Open returns the backend and the function that ends its use.
type Venue struct {
	Backend string
	Graph   *graph.Graph
	Open    func(ctx context.Context) (Backend, func(), error)
	// TimeLimit, unless it is 0, ends each run that takes longer.
	TimeLimit time.Duration
}

// Simulated is the simulator as a venue.
func Simulated(g *graph.Graph) Venue {
	const hugeGraph, thriftyGC = 200_000, 25
	if g.N() > hugeGraph && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(thriftyGC) // the nodes' stacks take gigabytes, and the collector would let garbage grow to match
	}
	return Venue{Backend: runs.Sim, Graph: g, Open: func(context.Context) (Backend, func(), error) { return simulator.New(g), func() {}, nil }}
}

// CheckMode says when to compare a run with the sequential answer.
type CheckMode int

// The modes.
const (
	NoCheck CheckMode = iota
	MustCheck
	CheckIfPossible
)

// Watcher returns the function that follows a run of an algorithm.
type Watcher func(algorithm string) func(runs.Progress)

// Perform checks all requests before it starts anything, and then runs them in order.
func (v Venue) Perform(ctx context.Context, mode CheckMode, watcher Watcher, requests ...runs.Request) ([]report.Result, error) {
	checks, unfit := make([]bool, len(requests)), make([]error, len(requests))
	for i, request := range requests {
		entry, err := Admit(request, v.Graph)
		if _, isUnfit := errors.AsType[runs.Unfit](err); isUnfit && len(requests) > 1 {
			unfit[i] = algos.Refusal(strings.TrimPrefix(err.Error(), entry.Name+": "))
		} else if err != nil {
			return nil, err
		}
		if mode == MustCheck && entry.Check == nil {
			return nil, fmt.Errorf("%s has no sequential answer in the catalog; leave out --check", entry.Name)
		}
		requests[i].Algorithm, checks[i] = entry.Name, mode != NoCheck && entry.Check != nil
	}
	b, done, err := v.Open(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	var results []report.Result
	for i, request := range requests {
		var result report.Result
		if unfit[i] != nil {
			result = v.Aborted(request, unfit[i])
		} else {
			result = v.runWithinLimit(ctx, b, request, watcher(request.Algorithm))
		}
		if checks[i] && result.Status == runs.Done {
			result.Check = Checked(result.Record, v.Graph)
		}
		if results = append(results, result); ctx.Err() != nil && result.Status != runs.Done {
			break
		}
	}
	return results, nil
}

func (v Venue) runWithinLimit(ctx context.Context, b Backend, request runs.Request, show func(runs.Progress)) report.Result {
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	deadline := time.Now().Add(v.TimeLimit)
	// Only a run that shows progress is cancelled, so a short limit cannot tear its submission.
	record, err := b.Run(limited, request, func(at runs.Progress) {
		if show(at); v.TimeLimit > 0 && time.Now().After(deadline) {
			cancel()
		}
	})
	if err != nil {
		return v.Aborted(request, err)
	}
	result := report.Result{Record: record, Graph: v.Graph}
	if record.Status == runs.Cancelled && limited.Err() != nil && ctx.Err() == nil {
		result.TimedOut, record.Error = true, fmt.Sprintf("it had not finished after %v; raise --time-limit", v.TimeLimit)
	}
	return result
}

// Aborted gives scripts a result document whoever it was that failed.
func (v Venue) Aborted(request runs.Request, cause error) report.Result {
	record := &runs.Record{Request: request, Backend: v.Backend, StartedAt: time.Now()}
	record.Abort(cause)
	return report.Result{Record: record, Graph: v.Graph}
}

// Admit checks a request against the whole network's graph.
func Admit(request runs.Request, g *graph.Graph) (entry catalog.Entry, err error) {
	if g, err = request.LeftOut.Remove(g); err == nil {
		entry, _, err = request.Resolve(g)
	}
	return entry, err
}

// Checked compares a run with the sequential answer.
func Checked(record *runs.Record, g *graph.Graph) *report.Check {
	return report.NewCheck(record.Check(g))
}

// Verdict returns the first failure of a run or its check.
func Verdict(results ...report.Result) error {
	for _, r := range results {
		switch {
		case r.TimedOut:
			return fmt.Errorf("%s was stopped: %s", r.Request.Algorithm, r.Error)
		case r.Status == runs.Cancelled:
			return runs.ErrCancelled
		case r.Refused:
			return fmt.Errorf("%s does not apply: %s", r.Request.Algorithm, r.Error)
		case r.Status != runs.Done && strings.Contains(r.Error, api.Unreachable) && r.Request.LeftOut == nil:
			return fmt.Errorf("%s failed: %s; `ctl run --survivors` does without it", r.Request.Algorithm, r.Error)
		case r.Status != runs.Done:
			return fmt.Errorf("%s failed: %s", r.Request.Algorithm, r.Error)
		case r.Check != nil && !r.Check.Passed:
			return fmt.Errorf("%s failed its check: %s", r.Request.Algorithm, r.Check.Error)
		}
	}
	return nil
}
