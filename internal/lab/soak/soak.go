// Package soak makes many runs on a test network under random faults, and
// looks for a wrong answer, a hang, an unexplained failure or a leak. On a mesh it strikes the routers, and looks at their routes.
package soak

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/simulator"
	"example.com/torpor/testnet"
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
	// Period is set on a mesh.
	Period float64 `json:"period_seconds,omitempty"`
	Faults []Tally `json:"faults"`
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
	// On a mesh, Right counts the rounds without a finding. These run from the fault, and from its end, until all routes were shortest.
	SlowestRepair float64 `json:"slowest_repair_periods,omitempty"`
	SlowestReturn float64 `json:"slowest_return_periods,omitempty"`
}

type soak struct {
	Options
	random    *rand.Rand
	simulator *simulator.Simulator
	report    Report
}

// Run returns an error only if the soak could not go on.
func Run(ctx context.Context, options Options) (Report, error) {
	s := &soak{Options: options, random: algos.NewRand(options.Seed, 0), simulator: simulator.New(options.Graph)}
	s.report = Report{Seed: options.Seed, Nodes: options.Graph.N(), Findings: []string{}}
	round := s.chooseRounds()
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
		s.Progress(fmt.Sprintf("run %d of %d: %s; %d findings", i+1, len(order), s.report.Faults[kind].Fault, len(s.report.Findings)))
		err := round(ctx, i+1, kind)
		if err == nil && i == len(order)/3 {
			early, err = s.measure(ctx)
		}
		if err != nil {
			return s.report, fmt.Errorf("run %d (%s): %w", i+1, s.report.Faults[kind].Fault, err)
		}
	}
	late, err := s.measure(ctx)
	if err == nil {
		s.compareUsage(early, late)
	}
	s.report.Seconds = time.Since(began).Seconds()
	return s.report, err
}

// chooseRounds gives the report a tally for each kind of fault, and returns what makes a round with one.
func (s *soak) chooseRounds() func(ctx context.Context, number, kind int) error {
	if mesh := s.Network.Dir.Mesh; mesh != nil {
		s.report.Period = mesh.Period.Seconds()
		for _, f := range meshFaults {
			s.report.Faults = append(s.report.Faults, Tally{Fault: f.name})
		}
		return func(ctx context.Context, number, kind int) error {
			return s.meshRound(ctx, number, meshFaults[kind], &s.report.Faults[kind])
		}
	}
	for _, f := range faults {
		s.report.Faults = append(s.report.Faults, Tally{Fault: f.name})
	}
	return func(ctx context.Context, number, kind int) error {
		return s.round(ctx, number, faults[kind], &s.report.Faults[kind])
	}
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
		order = append(order, s.random.Perm(len(s.report.Faults))...)
	}
	return order[:s.Runs]
}
