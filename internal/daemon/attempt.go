package daemon

import (
	"context"
	"errors"
	"net/http"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/api"
	"example.com/torpor/internal/runs"
	"example.com/torpor/transport"
)

// greetInterval paces the greetings by which a node checks its links before an attempt.
const greetInterval = 20 * time.Millisecond

// attempt is one try at one phase of the current run.
type attempt struct {
	number  uint64
	setup   bool
	machine *algos.Machine
	span    *span
	// end is the final report, once there is one.
	end *api.Report
}

// span is a phase's time, from round 0 of its first attempt.
type span struct {
	start time.Time
	// radioBefore is the radio's total at start, once metered.
	radioBefore time.Duration
	metered     bool
}

// meter must see every turn before the radio is switched, since the radio remembers only its last spell.
func (s *span) meter(radio *transport.Radio, now time.Time) {
	if !s.metered && !s.start.IsZero() && !now.Before(s.start) {
		s.radioBefore, s.metered = radio.OnTime(s.start), true
	}
}

func (d *Daemon) attempt() *attempt {
	if d.duty == nil {
		return nil
	}
	return d.duty.attempt
}

// inAttempt makes a handler of a method that needs the lock and a prepared attempt.
func inAttempt[In interface{ Of() api.RunID }, Out any](d *Daemon, handle func(*attempt, In) (Out, error)) func(context.Context, string, In) (Out, error) {
	return func(_ context.Context, caller string, in In) (out Out, err error) {
		d.mu.Lock()
		defer d.mu.Unlock()
		if err := d.heed(caller, in.Of()); err != nil {
			return out, err
		}
		if d.duty.attempt == nil {
			return out, api.Refuse(http.StatusConflict, "no phase has been prepared")
		}
		return handle(d.duty.attempt, in)
	}
}

func (d *Daemon) prepare(ctx context.Context, caller string, assignment api.Assignment) (api.Prepared, error) {
	since := time.Now()
	prepared, err := d.load(caller, assignment)
	if err != nil {
		return prepared, err
	}
	// A dead link would pass for a sleeping neighbour, so each must show life first.
	for pause := time.Millisecond; ; pause = min(2*pause, greetInterval) {
		quiet := d.greetQuiet(since, pause == time.Millisecond || pause == greetInterval)
		if quiet < 0 {
			return prepared, nil
		}
		if time.Since(since) > api.CrashAfter {
			return prepared, api.Refuse(http.StatusBadGateway, "its link to %q has carried nothing for %v", d.config.Links[quiet].Peer, api.CrashAfter)
		}
		select {
		case <-ctx.Done():
			return prepared, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// greetQuiet returns a port that has not been heard since an instant, or -1, and may greet all such.
func (d *Daemon) greetQuiet(since time.Time, greet bool) (quiet int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	quiet = -1
	for port, heard := range d.heardAt {
		if heard.Before(since) {
			if quiet = port; greet {
				d.engine.Greet(port, d.clock.now())
				d.takeTurn()
			}
		}
	}
	return quiet
}

// load starts the phase's program, up to its first step.
func (d *Daemon) load(caller string, assignment api.Assignment) (api.Prepared, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, assignment.RunID); err != nil {
		return api.Prepared{}, err
	}
	d.duty.structureKey = api.StructureKey(assignment.Topology, assignment.SetupKey)
	know, program := d.knowledge(assignment), d.duty.program
	next := &attempt{number: assignment.Attempt, setup: assignment.Setup && program.Setup != nil}
	estimate := program.EstimateRounds
	if next.setup {
		know, estimate = know.ForSetup(program.Setup, assignment.Topology, assignment.SetupKey), program.Setup.EstimateRounds
		next.machine, next.span = program.Setup.Start(know), &d.duty.setup
	} else {
		next.machine, next.span = program.Start(know), &d.duty.main
	}
	if assignment.Violated {
		d.metrics.Violations.Inc()
	}
	d.overlay.Sleep()
	d.duty.attempt = next
	d.engine.Prepare(next.number, next.machine, assignment.Guard, d.clock.now())
	d.takeTurn()
	if estimate == nil {
		return api.Prepared{EstimatedRounds: int64(know.N)}, nil
	}
	return api.Prepared{EstimatedRounds: estimate(know)}, nil
}

func (d *Daemon) knowledge(assignment api.Assignment) algos.Knowledge {
	know := algos.Knowledge{
		ID: assignment.ID, N: assignment.N, MaxWeight: assignment.MaxWeight,
		Seed: d.duty.request.Seed, Source: assignment.Source, Sources: assignment.Sources,
		Params: assignment.Params, Input: assignment.Input, Kept: d.kept[d.duty.structureKey].kept,
	}
	for _, link := range d.config.Links {
		know.Weights = append(know.Weights, assignment.Scale.Floor(graph.Decimal(*link.Weight)))
	}
	return know
}

func (d *Daemon) readClock(*attempt, api.RunID) (clock.Reading, error) {
	return d.engine.Read(d.clock.now()), nil
}

func (d *Daemon) begin(a *attempt, start api.Start) (api.None, error) {
	d.engine.Begin(start.At, start.Slot)
	if a.span.start.IsZero() {
		a.span.start = d.clock.when(d.engine.Local(start.At))
	}
	d.takeTurn()
	return api.None{}, nil
}

// noticeEnd fixes the attempt's report as soon as the node has finished or failed.
func (d *Daemon) noticeEnd(a *attempt, fault error) {
	if a.end != nil {
		return
	}
	progress := d.engine.Progress()
	if fault == nil && progress.Err == nil && !progress.Finished {
		return
	}
	end := d.report(a)
	late, isLate := errors.AsType[*clock.Violation](progress.Err)
	switch {
	case fault != nil:
		end.Fault = fault.Error()
	case isLate:
		end.Late = late
	case progress.Err != nil:
		end.Failure = progress.Err.Error()
		_, end.Refused = errors.AsType[algos.Refusal](progress.Err)
	default:
		end.Finished, end.Elapsed = true, max(time.Since(a.span.start), 0)
	}
	a.end = &end
	d.duty.announceChange()
}

func (d *Daemon) report(a *attempt) api.Report {
	if a.end != nil {
		return *a.end
	}
	progress := d.engine.Progress()
	report := api.Report{Attempt: a.number, Round: progress.Round, Parked: progress.Parked, Since: progress.Since}
	for port := range d.config.Links {
		if quiet := d.engine.Unanswered(port, d.clock.now()); quiet > report.QuietFor {
			report.QuietPort, report.QuietFor = port, quiet
		}
	}
	return report
}

func (d *Daemon) audit(*attempt, api.RunID) ([]clock.Log, error) { return d.engine.Logs(), nil }

func (d *Daemon) accept(a *attempt, acceptance api.Acceptance) (api.Accepted, error) {
	if a.end == nil || !a.end.Finished {
		return api.Accepted{}, api.Refuse(http.StatusConflict, "the phase has not finished")
	}
	// A node with nothing to do may not have had a turn since the start.
	a.span.meter(&d.radio, a.span.start)
	radioOn := d.radio.OnTime(a.span.start.Add(acceptance.Elapsed)) - a.span.radioBefore
	effort := runs.Effort{Cost: a.machine.Cost(), RadioOn: radioOn}
	accepted := api.Accepted{StartedAt: a.span.start}
	if a.setup {
		d.kept[d.duty.structureKey] = structure{kept: a.machine.Kept(), effort: effort, builtBy: d.duty.request.ID}
	} else {
		accepted.Output, accepted.Notes, accepted.Main = a.machine.Output(), a.machine.Notes(), effort
	}
	accepted.Setup = d.kept[d.duty.structureKey].effort
	return accepted, nil
}
