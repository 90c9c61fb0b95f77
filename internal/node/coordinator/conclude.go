package coordinator

import (
	"context"
	"fmt"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const (
	// failedReleaseTimeout is short because a member may be dead, and one that misses its release frees itself later.
	failedReleaseTimeout = 2 * time.Second
	// Every member holds a run's record, unless that would take more than copyBudget in all.
	copyBudget   = 32 << 20
	fewestCopies = 3
)

// conclude releases the members and has the run stored. A result that nobody could store is a failure.
func (c *conductor) conclude(record *runs.Record) {
	discard := func(cause error) {
		record.Nodes = nil
		record.Abort(cause)
	}
	packed, err := record.Pack()
	if err != nil {
		discard(err)
		packed, _ = record.Pack() // the request alone is within the limits
	}
	copies, err := c.release(record.Summary(), packed)
	if err != nil && record.Status == runs.Done {
		record.Notes = append(record.Notes, fmt.Sprintf("the result is not stored everywhere: %v", err))
		packed, _ = record.Pack()
	}
	switch err := c.coordinator.config.Store.PutRun(record.Summary(), packed); {
	case err == nil || record.Status != runs.Done:
	case copies == 0:
		discard(fmt.Errorf("no node could store the result: node %q: %w", record.Coordinator, err))
	default:
		record.Notes = append(record.Notes, fmt.Sprintf("the result is not stored at node %q: %v", record.Coordinator, err))
	}
}

// release returns how many other members have stored the whole record.
func (c *conductor) release(summary runs.Summary, packed []byte) (copies int, err error) {
	ctx := context.Background()
	if summary.Status != runs.Done {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, failedReleaseTimeout)
		defer cancel()
	}
	self, _ := c.idOf(summary.Coordinator)
	holds := func(id int) bool {
		behind := (id - self + len(c.clients)) % len(c.clients)
		return behind > 0 && behind < max(fewestCopies, copyBudget/len(packed))
	}
	_, errs := api.Release.CallAll(ctx, c.clients, func(id int) api.Verdict {
		if holds(id) {
			return api.Verdict{RunID: c.id, Summary: summary, Packed: packed}
		}
		return api.Verdict{RunID: c.id, Summary: summary}
	})
	for id, err := range errs {
		if err == nil && holds(id) {
			copies++
		}
	}
	return copies, firstError(errs)
}
