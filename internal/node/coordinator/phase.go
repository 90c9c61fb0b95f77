package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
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
	// Round 0 lies this far ahead, plus leadCalls times what a call to all members takes.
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
	origins, err := c.prepare(ctx, a)
	if err != nil {
		return 0, err
	}
	underWay, end := context.WithCancel(ctx)
	defer end()
	if err := c.begin(underWay, *a, origins); err != nil {
		return 0, err
	}
	latest, err := c.watch(ctx, *a)
	if _, failed := errors.AsType[programFailure](err); failed && a.paced() {
		return 0, cmp.Or(c.audit(ctx), err)
	}
	if err != nil {
		return 0, err
	}
	slowest := slices.MaxFunc(latest, func(a, b api.Report) int { return cmp.Compare(a.Elapsed, b.Elapsed) })
	return slowest.Elapsed, c.compare(logsOf(latest))
}

// prepare returns the origin of each member's clock.
func (c *conductor) prepare(ctx context.Context, a *attempt) (origins []clock.Origin, err error) {
	a.number = rand.Uint64() | 1 // 0 means no attempt
	prepared, errs := c.callPrepare(ctx, c.assignment(a))
	if err := firstError(errs); err != nil {
		return nil, err
	}
	var estimate int64
	for id, member := range prepared {
		if member.Unheard != nil {
			return nil, c.refuseHybrid(id, *member.Unheard)
		}
		estimate, origins = max(estimate, member.EstimatedRounds), append(origins, member.Origin)
	}
	if a.slot == nil {
		if a.slot = new(defaultSlot(estimate)); *a.slot == 0 {
			c.note("%s phase: about %d rounds are too many to pace, so it ran with slot 0 and the nodes did not really sleep; --slot overrides this", a.name, estimate)
		}
	}
	return origins, nil
}

func (c *conductor) refuseHybrid(id, unheard int) error {
	unheard = min(max(unheard, 0), len(c.names)-1)
	return algos.Refusal(fmt.Sprintf("it needs the overlay, where node %q gets no answer from node %q at %v; let UDP pass between all overlay ports, or choose a method that uses only the links",
		c.names[id], c.names[unheard], c.members[unheard].Overlay))
}

// callPrepare sends a mesh one assignment for all, if they have no inputs and can each find their id.
func (c *conductor) callPrepare(ctx context.Context, common api.Assignment) (prepared []api.Prepared, errs []error) {
	defer c.timed()()
	if c.mesh != nil && c.task.Inputs == nil {
		prepared, errs = api.Prepare.CallAll(ctx, c.carrier, c.names, common)
		misplaced := false
		for id, err := range errs {
			misplaced = misplaced || err == nil && prepared[id].ID != id || api.RefusedWith(err, http.StatusPreconditionRequired)
		}
		if !misplaced {
			return prepared, errs
		}
	}
	return api.Prepare.CallEach(ctx, c.carrier, c.names, func(id int) api.Assignment {
		own := common
		if own.ID = id; c.task.Inputs != nil {
			own.Input = c.task.Inputs[id]
		}
		return own
	})
}

func (c *conductor) assignment(a *attempt) api.Assignment {
	assignment := api.Assignment{
		RunID: c.id, Attempt: a.number, Setup: a.setup, Guard: a.guard,
		ID: api.OwnRank, N: c.graph.N(), MaxWeight: c.graph.MaxWeight(), Scale: c.graph.Scale(), Sources: c.task.Sources, Params: c.task.Params, SetupKey: c.setupKey,
	}
	if a.violation != nil {
		assignment.Violated = []int{a.violation.receiver}
	}
	if a.model == algos.Hybrid {
		for _, member := range c.members {
			assignment.Roster = append(assignment.Roster, member.Overlay)
		}
	}
	return assignment
}

// begin starts each component a little after the present by its own clock.
func (c *conductor) begin(ctx context.Context, a attempt, origins []clock.Origin) error {
	components := map[clock.Origin][]int{}
	for id, origin := range origins {
		for _, arc := range c.graph.Arcs(id) {
			if a.paced() && origins[arc.To] != origin {
				return c.clocksApart(id, arc.To)
			}
		}
		components[origin] = append(components[origin], id)
	}
	groups := slices.Collect(maps.Values(components))
	return firstError(api.InParallel(len(groups), func(i int) error { return c.beginComponent(ctx, a, groups[i]) }))
}

func (c *conductor) beginComponent(ctx context.Context, a attempt, ids []int) error {
	names := api.Pick(c.names, ids)
	reading, err := api.ReadClock.Call(ctx, c.carrier, names[max(slices.Index(names, c.coordinator.config.Name), 0)], c.id)
	if err != nil {
		return err
	}
	start := api.Start{RunID: c.id, At: reading.Network + minLead + leadCalls*min(c.quickestCall, c.heartbeatPeriod()), Slot: *a.slot}
	if c.mesh != nil {
		c.listeners.Go(func() { c.hearReports(ctx, ids, start) })
		return nil
	}
	_, errs := api.Begin.CallAll(ctx, c.carrier, names, start)
	return firstError(errs)
}

func (c *conductor) accept(ctx context.Context, a attempt, elapsed time.Duration) ([]runs.Outcome, error) {
	accepted, errs := api.Accept.CallAll(ctx, c.carrier, c.names, api.Acceptance{RunID: c.id, Elapsed: elapsed})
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
