package daemon

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/engine"
	"example.com/torpor/internal/node/store"
)

// attempt is one try at one phase of the current run.
type attempt struct {
	number        uint64
	setup, hybrid bool
	// paced says that it has begun with sleep, so that its logs matter.
	paced        bool
	guard        time.Duration
	structureKey string
	machine      *algos.Machine
	span         *span
	startsAt     time.Time
	// end is the final report, once there is one, and marks holds the radio's total at each turn since.
	end   *api.Report
	marks []radioReading
	// id is the node's, and answered holds the nodes that it has heard over the overlay before a hybrid phase on a mesh.
	id       int
	answered map[int]bool
}

func (d *Daemon) attempt() *attempt {
	if d.duty == nil {
		return nil
	}
	return d.duty.attempt
}

// inAttempt makes a handler of a method that needs the lock and a prepared attempt.
func inAttempt[In interface{ Of() api.RunID }, Out any](d *Daemon, handle func(*attempt, In) (Out, error)) func(context.Context, api.Caller, In) (Out, error) {
	return func(_ context.Context, caller api.Caller, in In) (out Out, err error) {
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

func (d *Daemon) prepare(ctx context.Context, caller api.Caller, assignment api.Assignment) (api.Prepared, error) {
	since := time.Now()
	prepared, links, err := d.load(caller, &assignment)
	if err != nil {
		return prepared, err
	}
	// A dead link would pass for a sleeping neighbour, so each must show life first.
	patience := api.CrashAfter
	if d.router != nil {
		patience += d.router.limits().Crossing() // the neighbour sleeps until the call reaches it too
	}
	if quiet := d.greet(ctx, links, since, patience); quiet != nil {
		return prepared, api.Refuse(http.StatusBadGateway, "its link to %q has carried nothing for %v", d.config.Links[quiet[0]].Peer, patience)
	}
	if d.router != nil && assignment.Roster != nil {
		prepared.Unheard = d.tryOverlay(ctx, assignment)
	}
	return prepared, nil
}

// load starts the phase's program, up to its first step. It returns the links that the run uses.
func (d *Daemon) load(caller api.Caller, assignment *api.Assignment) (prepared api.Prepared, links []int, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.heed(caller, assignment.RunID); err != nil {
		return prepared, nil, err
	}
	if assignment.ID == api.OwnRank {
		if assignment.ID, err = d.ownRank(assignment.N); err != nil {
			return prepared, nil, err
		}
	}
	program := d.duty.program
	next := &attempt{id: assignment.ID, answered: map[int]bool{}, number: assignment.Attempt, guard: assignment.Guard, setup: assignment.Setup && program.Setup != nil, structureKey: d.structureKey(assignment.SetupKey)}
	know, estimate := d.knowledge(*assignment), program.EstimateRounds
	if next.setup {
		know, estimate = know.ForSetup(program.Setup, d.topology(), assignment.SetupKey), program.Setup.EstimateRounds
	} else if program.Setup != nil {
		if know.Kept, err = d.kept(next.structureKey); err != nil {
			return prepared, nil, err
		}
	}
	if next.hybrid = assignment.Roster != nil; !next.hybrid {
		d.overlay.Sleep()
	} else if err := d.overlay.Carry(assignment.Roster); err != nil {
		return prepared, nil, bindError("overlay.listen", d.config.Overlay.Listen, err)
	}
	if next.setup {
		next.machine, next.span = program.Setup.Start(know), &d.duty.setup
	} else {
		next.machine, next.span = program.Start(know), &d.duty.main
	}
	if slices.Contains(assignment.Violated, assignment.ID) {
		d.metrics.Violations.Inc()
	}
	if d.duty.attempt == nil {
		d.metrics.RunBegan(assignment.N)
	}
	d.duty.attempt, d.duty.prepared = next, true
	d.duty.announceChange()
	d.engine.Prepare(engine.Phase{
		Number: next.number, Machine: next.machine, Links: d.duty.links, Guard: assignment.Guard, Hybrid: next.hybrid, ID: assignment.ID, Nodes: assignment.N,
	}, d.clock.now())
	d.metrics.AttemptPrepared()
	d.takeTurn()
	prepared.ID, prepared.Origin = assignment.ID, d.engine.Read(d.clock.now()).Origin
	if prepared.EstimatedRounds = int64(know.N); estimate != nil {
		prepared.EstimatedRounds = estimate(know)
	}
	return prepared, d.duty.links, nil
}

func (d *Daemon) ownRank(members int) (id int, err error) {
	var names []string
	if d.router != nil {
		names = slices.DeleteFunc(d.router.names(), d.duty.request.LeftOut.HasNode)
	}
	if len(names) != members {
		return 0, api.Refuse(http.StatusPreconditionRequired, "it knows %d of the %d members, so it needs to be told its id", len(names), members)
	}
	slices.SortFunc(names, graph.CompareNames)
	return slices.Index(names, d.config.Name), nil
}

func (d *Daemon) knowledge(assignment api.Assignment) algos.Knowledge {
	know := algos.Knowledge{
		ID: assignment.ID, N: assignment.N, MaxWeight: assignment.MaxWeight,
		Seed: d.duty.request.Seed, Source: slices.Contains(assignment.Sources, assignment.ID), Sources: len(assignment.Sources),
		Params: assignment.Params, Input: assignment.Input,
	}
	for _, link := range d.duty.links {
		know.Weights = append(know.Weights, assignment.Scale.Floor(graph.Decimal(*d.config.Links[link].Weight)))
	}
	return know
}

// topology is the hash of the run's graph, which the roll call has checked.
func (d *Daemon) topology() string { return d.duty.request.LeftOut.Hash(d.config.Network.Topology) }

// structureKey tells a kept structure from all others, also from those of a run on survivors.
func (d *Daemon) structureKey(setupKey string) string { return d.topology() + "/" + setupKey }

// kept returns the node's share of the run's structure, from this run's setup or else from the store.
func (d *Daemon) kept(key string) (kept algos.Kept, err error) {
	if d.duty.structure == nil {
		d.duty.structure, err = d.store.Structure(key)
	}
	if d.duty.structure == nil {
		return nil, cmp.Or(err, errors.New("it holds no share of the structure that the run needs"))
	}
	return d.duty.structure.Kept, nil
}

func (d *Daemon) readClock(*attempt, api.RunID) (clock.Reading, error) {
	return d.engine.Read(d.clock.now()), nil
}

func (d *Daemon) begin(a *attempt, start api.Start) (api.None, error) {
	if a.paced = start.Slot > 0 && !a.hybrid; a.paced {
		d.metrics.Guard.Set(a.guard.Seconds())
	}
	d.engine.Begin(start.At, start.Slot)
	if a.startsAt = d.clock.when(d.engine.Local(start.At)); a.span.start.IsZero() {
		a.span.start = a.startsAt
	} else {
		d.metrics.Replays.Inc()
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
	return api.Report{Attempt: a.number, Round: progress.Round, Parked: progress.Parked, Since: progress.Since, Holdup: d.engine.Holdup(d.clock.now())}
}

func (d *Daemon) audit(*attempt, api.RunID) ([]clock.Log, error) { return d.engine.Logs(0), nil }

func (d *Daemon) accept(a *attempt, acceptance api.Acceptance) (api.Accepted, error) {
	if a.end == nil || !a.end.Finished {
		return api.Accepted{}, api.Refuse(http.StatusConflict, "the phase has not finished")
	}
	// A node with nothing to do may not have had a turn since the start.
	a.span.meter(&d.radio, a.span.start)
	radioOn := max(a.radioAt(&d.radio, a.span.start.Add(acceptance.Elapsed))-a.span.radioBefore, 0)
	d.duty.phasesRadioOn += radioOn
	effort := runs.Effort{Cost: a.machine.Cost(), RadioOn: radioOn}
	accepted := api.Accepted{StartedAt: a.span.start}
	if a.setup {
		d.duty.structure = &store.Structure{Kept: a.machine.Kept(), Effort: effort}
		if err := d.store.PutStructure(a.structureKey, d.duty.request.ID, *d.duty.structure); err != nil {
			accepted.Unkept = err.Error()
		}
	} else {
		accepted.Output, accepted.Notes, accepted.Main, accepted.Trace = a.machine.Output(), a.machine.Notes(), effort, a.machine.Trace()
		d.meterMain(a, acceptance.Elapsed, radioOn)
	}
	if d.duty.structure != nil {
		accepted.Setup = d.duty.structure.Effort
	}
	return accepted, nil
}
