package coordinator

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const (
	// pacedAttempts are made with sleep. The one after them has slot 0, which cannot be violated.
	pacedAttempts = 2
	// Round 0 lies this far ahead, plus leadCalls times what a call to all members has just taken.
	minLead   = 30 * time.Millisecond
	leadCalls = 3
)

type phase struct {
	name  string
	setup bool
	model algos.Model
}

// attempt is one try at a phase.
type attempt struct {
	phase
	number uint64
	guard  time.Duration
	// slot is nil until it is chosen from the members' estimates.
	slot      *time.Duration
	violation *violation // of the attempt before
}

// paced says that the nodes sleep and take silence for an answer, so that the attempt needs an audit.
func (a attempt) paced() bool { return *a.slot > 0 && a.model != algos.Hybrid }

// violation is a message that a node listened for and missed.
type violation struct {
	round            int64
	sender, receiver int
}

func (*violation) Error() string { return "timing violation" }

// programFailure is a failure or deadlock of the program itself.
type programFailure struct{ error }

func (f programFailure) Unwrap() error { return f.error }

func isRefusal(err error) bool {
	_, refused := errors.AsType[algos.Refusal](err)
	return refused
}

// runPhase makes attempts until one is known to have been the synchronous run.
func (c *conductor) runPhase(ctx context.Context, p phase) ([]runs.Outcome, error) {
	var clockError time.Duration
	for _, member := range c.members {
		clockError = max(clockError, member.Clock.Bound)
	}
	usualGuard := defaultGuard(c.graph.N(), clockError)
	a := attempt{phase: p, guard: usualGuard, slot: c.request.Slot}
	if c.request.Guard != nil {
		a.guard = *c.request.Guard
	}
	if p.model != algos.Sleeping && (p.setup || a.slot == nil) {
		a.slot = new(time.Duration)
	}
	for tries := 1; ; tries++ {
		if a.slot != nil && *a.slot == 0 {
			a.guard = usualGuard // all that it sets now is the pace of retransmission
		}
		elapsed, err := c.try(ctx, &a)
		if errors.Is(err, errClocksApart) { // a new root was being elected
			if err = c.resettle(ctx); err == nil {
				elapsed, err = c.try(ctx, &a)
			}
		}
		if err == nil {
			return c.accept(ctx, a, elapsed)
		}
		a.violation, _ = errors.AsType[*violation](err)
		_, failed := errors.AsType[programFailure](err)
		switch {
		case a.violation == nil && !failed, !a.paced():
			return nil, err
		case failed:
			// A sender that is still stalled has logged nothing yet, so a clean audit does not clear the clock.
			c.note("%s phase: %v; replayed with slot 0 to rule out a lost message", p.name, err)
			a.slot = new(time.Duration)
		case tries < pacedAttempts && a.guard < runs.MaxGuard:
			c.note("%s; replayed with a longer guard", c.describe(a))
			a.guard = min(max(guardGrowth*a.guard, usualGuard), runs.MaxGuard)
		default:
			c.note("%s; replayed with slot 0, so the nodes did not really sleep", c.describe(a))
			a.slot = new(time.Duration)
		}
		c.update(func(record *runs.Record) { record.Replays++ })
	}
}

func (c *conductor) describe(a attempt) string {
	return fmt.Sprintf("%s phase: in round %d node %q did not hear %q within the guard of %v",
		a.name, a.violation.round, c.graph.Name(a.violation.receiver), c.graph.Name(a.violation.sender), a.guard)
}

// try makes one attempt, audit included, and returns how long the phase has taken.
func (c *conductor) try(ctx context.Context, a *attempt) (time.Duration, error) {
	c.update(func(record *runs.Record) { record.Progress = runs.Progress{Phase: a.name} })
	if err := c.prepare(ctx, a); err != nil {
		return 0, err
	}
	if err := c.begin(ctx, *a); err != nil {
		return 0, err
	}
	elapsed, err := c.watch(ctx, *a)
	if _, failed := errors.AsType[programFailure](err); err == nil || failed {
		if found := c.audit(ctx); found != nil {
			return 0, found
		}
	}
	return elapsed, err
}

func (c *conductor) prepare(ctx context.Context, a *attempt) error {
	a.number = rand.Uint64() | 1 // 0 means no attempt
	prepared, errs := api.Prepare.CallAll(ctx, c.clients, func(id int) api.Assignment {
		return c.assignment(a, id)
	})
	if err := firstError(errs); err != nil {
		return err
	}
	var estimate int64
	for _, member := range prepared {
		estimate = max(estimate, member.EstimatedRounds)
	}
	if a.slot == nil {
		if a.slot = new(defaultSlot(estimate)); *a.slot == 0 {
			c.note("%s phase: about %d rounds are too many to pace, so it ran with slot 0 and the nodes did not really sleep; --slot overrides this", a.name, estimate)
		}
	}
	return nil
}

func (c *conductor) assignment(a *attempt, id int) api.Assignment {
	_, source := slices.BinarySearch(c.task.Sources, id)
	assignment := api.Assignment{
		RunID: c.id, Attempt: a.number, Setup: a.setup, Guard: a.guard, Violated: a.violation != nil && a.violation.receiver == id,
		ID: id, N: c.graph.N(), MaxWeight: c.graph.MaxWeight(), Scale: c.graph.Scale(), Source: source, Sources: len(c.task.Sources),
		Params: c.task.Params, SetupKey: c.setupKey, Topology: c.topology,
	}
	if a.model == algos.Hybrid {
		for _, member := range c.members {
			assignment.Roster = append(assignment.Roster, member.Overlay)
		}
	}
	if c.task.Inputs != nil {
		assignment.Input = c.task.Inputs[id]
	}
	return assignment
}

// begin starts each component a little after the present by its own clock.
func (c *conductor) begin(ctx context.Context, a attempt) error {
	asked := time.Now()
	readings, errs := api.ReadClock.CallAll(ctx, c.clients, c.sameForAll)
	if err := firstError(errs); err != nil {
		return err
	}
	lead := minLead + leadCalls*min(time.Since(asked), c.heartbeatPeriod())
	starts := map[clock.Origin]time.Duration{}
	for id, reading := range readings {
		for _, arc := range c.graph.Arcs(id) {
			if a.paced() && readings[arc.To].Origin != reading.Origin {
				return c.clocksApart(id, arc.To)
			}
		}
		if start, ok := starts[reading.Origin]; !ok || reading.Network+lead > start {
			starts[reading.Origin] = reading.Network + lead
		}
	}
	_, errs = api.Begin.CallAll(ctx, c.clients, func(id int) api.Start {
		return api.Start{RunID: c.id, At: starts[readings[id].Origin], Slot: *a.slot}
	})
	return firstError(errs)
}

// audit fetches the whole logs of the attempt, and compares them.
func (c *conductor) audit(ctx context.Context) error {
	logs, errs := api.Audit.CallAll(ctx, c.clients, c.sameForAll)
	if err := firstError(errs); err != nil {
		return err
	}
	return c.compare(logs)
}

// compare holds the logs of both ends of every link together, and returns the earliest violation. A node's may be missing.
func (c *conductor) compare(logs [][]clock.Log) error {
	var first *violation
	for id := range logs {
		for port, arc := range c.graph.Arcs(id) {
			if port >= len(logs[id]) || arc.Back >= len(logs[arc.To]) {
				continue
			}
			if round, lost := clock.FirstLoss(logs[id][port], logs[arc.To][arc.Back]); lost && (first == nil || round < first.round) {
				first = &violation{round: round, sender: id, receiver: arc.To}
			}
		}
	}
	if first == nil {
		return nil
	}
	return first
}

func (c *conductor) accept(ctx context.Context, a attempt, elapsed time.Duration) ([]runs.Outcome, error) {
	accepted, errs := api.Accept.CallAll(ctx, c.clients, func(int) api.Acceptance {
		return api.Acceptance{RunID: c.id, Elapsed: elapsed}
	})
	if err := firstError(errs); err != nil {
		return nil, err
	}
	if !a.setup {
		self, _ := c.idOf(c.coordinator.config.Name)
		c.update(func(record *runs.Record) {
			record.StartedAt, record.Wall, record.Slot, record.Guard = accepted[self].StartedAt, elapsed, *a.slot, a.guard
		})
	}
	outcomes := make([]runs.Outcome, len(accepted))
	for id := range accepted {
		outcomes[id] = accepted[id].Outcome
	}
	if id := slices.IndexFunc(accepted, func(a api.Accepted) bool { return a.Unkept != "" }); id >= 0 {
		c.note("the next run will repeat the setup: node %q: %s", c.graph.Name(id), accepted[id].Unkept)
	}
	return outcomes, nil
}
