package main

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
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/api"
	"example.com/torpor/internal/netdir"
	"example.com/torpor/internal/operator"
	"example.com/torpor/internal/report"
	"example.com/torpor/internal/runs"
	"example.com/torpor/testnet"
)

// backend is where runs happen: the simulator or a live network.
type backend interface {
	Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error)
}

// venue is a graph and a way to get a backend for it. open returns the backend and the function that ends its use.
type venue struct {
	backend string
	graph   *graph.Graph
	open    func(ctx context.Context) (backend, func(), error)
	// timeLimit, unless it is 0, ends each run that takes longer.
	timeLimit time.Duration
}

func simulated(loaded *read.Result) venue {
	g := loaded.Graph
	const hugeGraph, thriftyGC = 200_000, 25
	if g.N() > hugeGraph && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(thriftyGC) // the nodes' stacks take gigabytes, and the collector would let garbage grow to match
	}
	return venue{backend: runs.Sim, graph: g, open: func(context.Context) (backend, func(), error) { return runs.NewSimulator(g), func() {}, nil }}
}

func standing(net netFlag, path string) (venue, error) {
	dir, err := netdir.Open(path)
	if err != nil {
		return venue{}, err
	}
	g, err := dir.Graph()
	return venue{backend: runs.Network, graph: g, open: func(context.Context) (backend, func(), error) {
		network, err := net.open()
		if err != nil {
			return nil, nil, err
		}
		return network, network.Close, nil
	}}, err
}

// throwAway is a test network that lasts for one command.
func (a *app) throwAway(loaded *read.Result) venue {
	return venue{backend: runs.Network, graph: loaded.Graph, open: func(ctx context.Context) (backend, func(), error) { return a.openThrowAway(ctx, loaded) }}
}

func (a *app) openThrowAway(ctx context.Context, loaded *read.Result) (network *operator.Network, done func(), err error) {
	path, err := os.MkdirTemp("", "torpor-")
	if err != nil {
		return nil, nil, failure(err)
	}
	remove := func() {
		a.progress.update("stopping the daemons")
		if _, err := testnet.Down(path); err != nil && !errors.Is(err, netdir.ErrNoNetwork) {
			a.progress.say("warning: %v", err)
		}
		_ = os.RemoveAll(path)
	}
	if err = a.bringUp(ctx, path, loaded, true); err == nil {
		network, err = operator.Open(path)
	}
	if err != nil {
		remove()
		return nil, nil, err
	}
	return network, func() { network.Close(); remove() }, nil
}

// chooseVenue takes the graph if one is given, and else the network.
func (a *app) chooseVenue(graphs graphFlags, net netFlag, ofGraph func(*read.Result) venue) (venue, error) {
	path, noPath := net.path()
	switch {
	case graphs.source != "" && net.given != "":
		return venue{}, errors.New("give --graph or --net, not both")
	case graphs.source == "" && noPath != nil:
		return venue{}, errors.New("name a graph with --graph G, or a running network with --net DIR")
	case graphs.source == "" && graphs.options != read.Options{}:
		return venue{}, errors.New("--weight, --format and --ends need --graph; a network's graph is fixed when it is made")
	case graphs.source == "":
		return standing(net, path)
	}
	loaded, err := a.loadGraph(graphs)
	if err != nil {
		return venue{}, err
	}
	return ofGraph(loaded), nil
}

// checkMode says when to compare a run with the sequential answer.
type checkMode int

const (
	noCheck checkMode = iota
	mustCheck
	checkIfPossible
)

// perform checks all requests before it starts anything, and then runs them in order.
func (a *app) perform(ctx context.Context, v venue, mode checkMode, requests ...runs.Request) ([]report.Result, error) {
	checks, unfit := make([]bool, len(requests)), make([]error, len(requests))
	for i, request := range requests {
		entry, err := admit(request, v.graph)
		if _, isUnfit := errors.AsType[runs.Unfit](err); isUnfit && len(requests) > 1 {
			unfit[i] = algos.Refusal(strings.TrimPrefix(err.Error(), entry.Name+": "))
		} else if err != nil {
			return nil, err
		}
		if mode == mustCheck && entry.Check == nil {
			return nil, fmt.Errorf("%s has no sequential answer in the catalog; leave out --check", entry.Name)
		}
		requests[i].Algorithm, checks[i] = entry.Name, mode != noCheck && entry.Check != nil
	}
	b, done, err := v.open(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	var results []report.Result
	for i, request := range requests {
		var result report.Result
		if unfit[i] != nil {
			result = v.aborted(request, unfit[i])
		} else {
			result = a.runWithinLimit(ctx, v, b, request)
		}
		if checks[i] && result.Status == runs.Done {
			result.Check = checked(result.Record, v.graph)
		}
		if results = append(results, result); ctx.Err() != nil && result.Status != runs.Done {
			break
		}
	}
	return results, nil
}

func (a *app) runWithinLimit(ctx context.Context, v venue, b backend, request runs.Request) report.Result {
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	show, deadline := a.progress.of(request.Algorithm), time.Now().Add(v.timeLimit)
	// Only a run that shows progress is cancelled, so a short limit cannot tear its submission.
	record, err := b.Run(limited, request, func(at runs.Progress) {
		if show(at); v.timeLimit > 0 && time.Now().After(deadline) {
			cancel()
		}
	})
	if err != nil {
		return v.aborted(request, err)
	}
	result := report.Result{Record: record, Graph: v.graph}
	if record.Status == runs.Cancelled && limited.Err() != nil && ctx.Err() == nil {
		result.TimedOut, record.Error = true, fmt.Sprintf("it had not finished after %v; raise --time-limit", v.timeLimit)
	}
	return result
}

// aborted gives scripts a result document whoever it was that failed.
func (v venue) aborted(request runs.Request, cause error) report.Result {
	record := &runs.Record{Request: request, Backend: v.backend, StartedAt: time.Now()}
	record.Abort(cause)
	return report.Result{Record: record, Graph: v.graph}
}

// admit checks a request against the whole network's graph.
func admit(request runs.Request, g *graph.Graph) (entry catalog.Entry, err error) {
	if g, err = request.LeftOut.Remove(g); err == nil {
		entry, _, err = request.Resolve(g)
	}
	return entry, err
}

func checked(record *runs.Record, g *graph.Graph) *report.Check {
	if err := record.Check(g); err != nil {
		return &report.Check{Error: err.Error()}
	}
	return &report.Check{Passed: true}
}

// verdict returns the first failure of a run or its check.
func verdict(results ...report.Result) error {
	for _, r := range results {
		switch {
		case r.TimedOut:
			return failure(fmt.Errorf("%s was stopped: %s", r.Request.Algorithm, r.Error))
		case r.Status == runs.Cancelled:
			return failure(runs.ErrCancelled)
		case r.Refused:
			return failure(fmt.Errorf("%s does not apply: %s", r.Request.Algorithm, r.Error))
		case r.Status != runs.Done && strings.Contains(r.Error, api.Unreachable) && r.Request.LeftOut == nil:
			return failure(fmt.Errorf("%s failed: %s; `ctl run --survivors` does without it", r.Request.Algorithm, r.Error))
		case r.Status != runs.Done:
			return failure(fmt.Errorf("%s failed: %s", r.Request.Algorithm, r.Error))
		case r.Check != nil && !r.Check.Passed:
			return failure(fmt.Errorf("%s failed its check: %s", r.Request.Algorithm, r.Check.Error))
		}
	}
	return nil
}
