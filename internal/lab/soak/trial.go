package soak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const (
	// hangAfter is far longer than any run of a soak should take, replays included.
	hangAfter = 2 * time.Minute
	// namedWithin is how soon a run must fail once a node has crashed, or once it needs a link that is cut.
	namedWithin  = 20 * time.Second
	rejoinWithin = 5 * time.Second
	idleWithin   = 30 * time.Second
)

// round is one run with one fault, and the repair afterwards.
func (s *soak) round(ctx context.Context, number int, f fault, tally *Tally) error {
	request, want, err := s.pickRequest(ctx)
	if err != nil {
		return err
	}
	t := &trial{soak: s, tally: tally, title: fmt.Sprintf("run %d, %s with %s", number, request.Algorithm, f.name)}
	after := time.Duration(s.random.Int64N(int64(500 * time.Millisecond)))
	var record *runs.Record
	var runErr error
	var ended time.Time
	var running sync.WaitGroup
	limited, cancel := context.WithTimeout(ctx, hangAfter)
	defer cancel()
	running.Go(func() {
		record, runErr = s.Network.Run(limited, request, func(runs.Progress) {})
		ended = time.Now()
	})
	time.Sleep(after)
	struck := time.Now()
	t.struck = struck
	repair, err := f.strike(ctx, t)
	if running.Wait(); err != nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	if runErr == nil && record.Status != runs.Done {
		runErr = errors.New(record.Error)
	}
	if runErr == nil && ended.Before(t.struck) {
		tally = &s.report.Faults[0] // the fault came too late, so the run says nothing about it
	}
	switch took := ended.Sub(struck); {
	case took >= hangAfter-after:
		t.find("it hung")
	case runErr == nil && !equal(record, want):
		t.find("the answer or its cost differs from the simulator's")
	case runErr == nil:
		tally.Right, tally.Replays = tally.Right+1, tally.Replays+record.Replays
	case !t.isNamedIn(runErr.Error()):
		t.find("it failed without cause: %v", runErr)
	case took > namedWithin:
		t.find("it took %v to fail", took.Round(time.Second))
	default:
		tally.Named, tally.SlowestFailure = tally.Named+1, max(tally.SlowestFailure, took.Seconds())
	}
	if t.culprits != nil {
		if err := t.runOnSurvivors(ctx); err != nil {
			t.find("on the survivors: %v", err)
		}
	}
	if err := repair(); err != nil {
		return err
	}
	return s.awaitIdle(ctx)
}

// trial is one fault in progress.
type trial struct {
	*soak
	tally *Tally
	title string
	// struck is when the fault was in force.
	struck time.Time
	// culprits are the nodes that a failure must name. With none, the run must not fail.
	culprits []string
	// passing says that a mesh's fault is over by the time that it has struck.
	passing bool
}

func (t *trial) find(format string, args ...any) {
	t.report.Findings = append(t.report.Findings, t.title+": "+fmt.Sprintf(format, args...))
}

func (t *trial) isNamedIn(message string) bool {
	for _, name := range t.culprits {
		if !strings.Contains(message, fmt.Sprintf("%q", name)) {
			return false
		}
	}
	return t.culprits != nil
}

// awaitIdle waits until every node has returned to idle by itself, with its links up.
func (s *soak) awaitIdle(ctx context.Context) (obstacle error) {
	within := idleWithin
	if mesh := s.Network.Dir.Mesh; mesh != nil {
		within += returnWithin * mesh.Period
	}
	for deadline := time.Now().Add(within); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		statuses, errs := s.Network.Status(ctx, api.StatusRequest{})
		obstacle = cmp.Or(errs...)
		for _, status := range statuses {
			if status.Run != "" {
				obstacle = fmt.Errorf("node %q is still in run %s", status.Name, status.Run)
			}
			for _, link := range status.Links {
				if link.Problem != "" {
					obstacle = fmt.Errorf("the link from %q to %q is still down: %s", status.Name, link.Peer, link.Problem)
				}
			}
		}
		if obstacle == nil {
			return nil
		}
	}
	return cmp.Or(ctx.Err(), obstacle)
}
