// Package soak makes many runs on a test network under random faults, and
// looks for a wrong answer, a hang, an unexplained failure or a leak.
package soak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/api"
	"example.com/torpor/internal/operator"
	"example.com/torpor/internal/runs"
	"example.com/torpor/testnet"
)

const (
	// hangAfter is far longer than any run of a soak should take, replays included.
	hangAfter = 2 * time.Minute
	// namedWithin is how soon a run must fail once a node has crashed, or once it needs a link that is cut.
	namedWithin  = 20 * time.Second
	rejoinWithin = 5 * time.Second
	idleWithin   = 30 * time.Second
)

// Options says what to soak.
type Options struct {
	Network *operator.Network
	Graph   *graph.Graph
	// Launch restarts the nodes that the soak has killed.
	Launch testnet.Options
	Runs   int
	Seed   uint64
	// Busy is how many threads spin meanwhile.
	Busy     int
	Progress func(string)
}

// Report is what a soak saw. It has passed if there are no Findings.
type Report struct {
	Seed    uint64  `json:"seed"`
	Nodes   int     `json:"nodes"`
	Seconds float64 `json:"seconds"`
	Faults  []Tally `json:"faults"`
	// Early and Late are the idle daemons' usage after the first third of the runs, and after the last.
	Early    Usage    `json:"early"`
	Late     Usage    `json:"late"`
	Findings []string `json:"findings"`
}

// Tally counts the runs that suffered one kind of fault.
type Tally struct {
	Fault string `json:"fault"`
	// Right runs equalled the simulator. Named ones failed with the name of the node or link at fault.
	Right   int `json:"right"`
	Named   int `json:"named"`
	Replays int `json:"replays"`
	// Survivors counts the right runs on what was left, before the repair.
	Survivors int `json:"survivors"`
	// SlowestFailure runs from the fault to the named failure, and SlowestRejoin is the longest restart.
	SlowestFailure float64 `json:"slowest_failure_seconds"`
	SlowestRejoin  float64 `json:"slowest_rejoin_seconds"`
}

type soak struct {
	Options
	random    *rand.Rand
	simulator *runs.Simulator
	report    Report
}

// Run returns an error only if the soak could not go on.
func Run(ctx context.Context, options Options) (Report, error) {
	s := &soak{Options: options, random: algos.NewRand(options.Seed, 0), simulator: runs.NewSimulator(options.Graph)}
	s.report = Report{Seed: options.Seed, Nodes: options.Graph.N(), Findings: []string{}}
	for _, f := range faults {
		s.report.Faults = append(s.report.Faults, Tally{Fault: f.name})
	}
	ctx, stop := context.WithCancel(ctx)
	var spinners sync.WaitGroup
	defer spinners.Wait()
	defer stop()
	for range options.Busy {
		spinners.Go(func() { spin(ctx) })
	}
	began, order := time.Now(), s.schedule()
	var early []sample
	for i, kind := range order {
		s.Progress(fmt.Sprintf("run %d of %d: %s; %d findings", i+1, len(order), faults[kind].name, len(s.report.Findings)))
		err := s.round(ctx, i+1, faults[kind], &s.report.Faults[kind])
		if err == nil && i == len(order)/3 {
			early, err = s.measure(ctx)
		}
		if err != nil {
			return s.report, fmt.Errorf("run %d (%s): %w", i+1, faults[kind].name, err)
		}
	}
	late, err := s.measure(ctx)
	if err == nil {
		s.compareUsage(early, late)
	}
	s.report.Seconds = time.Since(began).Seconds()
	return s.report, err
}

func spin(ctx context.Context) {
	for done := ctx.Done(); ; {
		select {
		case <-done:
			return
		default:
		}
	}
}

// schedule deals the faults out in shuffled decks, so that even a short soak meets every kind.
func (s *soak) schedule() (order []int) {
	for len(order) < s.Runs {
		order = append(order, s.random.Perm(len(faults))...)
	}
	return order[:s.Runs]
}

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
	find := t.find
	switch took := ended.Sub(struck); {
	case ended.Sub(struck) >= hangAfter-after:
		find("it hung")
	case runErr == nil && !equal(record, want):
		find("the answer or its cost differs from the simulator's")
	case runErr == nil:
		tally.Right, tally.Replays = tally.Right+1, tally.Replays+record.Replays
	case !t.isNamedIn(runErr.Error()):
		find("it failed without cause: %v", runErr)
	case took > namedWithin:
		find("it took %v to fail", took.Round(time.Second))
	default:
		tally.Named, tally.SlowestFailure = tally.Named+1, max(tally.SlowestFailure, took.Seconds())
	}
	if t.culprits != nil {
		if err := t.runOnSurvivors(ctx); err != nil {
			find("on the survivors: %v", err)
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
	for deadline := time.Now().Add(idleWithin); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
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
