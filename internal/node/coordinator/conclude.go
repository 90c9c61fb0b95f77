package coordinator

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/graph"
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

// conclude releases the members and has the run stored, and returns it packed. A result that nobody could store is a failure.
func (c *conductor) conclude(record *runs.Record) (packed []byte) {
	discard := func(cause error) {
		record.Nodes = nil
		record.Abort(cause)
	}
	pack := func() {
		var err error
		if packed, err = record.Pack(); err != nil {
			discard(err)
			packed, _ = record.Pack() // the request alone is within the limits
		}
	}
	ctx, store := c.coordinator.stopping, c.coordinator.config.Store
	if pack(); record.Status == runs.Done {
		_ = store.PutRun(record.Summary(), packed) // so that no member lists a result that a crash would lose
	} else {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.releaseTimeout())
		defer cancel()
	}
	released, unstored := c.release(ctx, record)
	pack()
	copies, unkept := c.handOut(ctx, api.Verdict{RunID: c.id, Summary: record.Summary(), Packed: packed}, released)
	if err := cmp.Or(unstored, unkept); err != nil && record.Status == runs.Done {
		record.Notes = append(record.Notes, fmt.Sprintf("the result is not stored everywhere: %v", err))
		pack()
	}
	switch err := store.PutRun(record.Summary(), packed); {
	case err == nil || record.Status != runs.Done:
		return packed
	case copies == 0:
		discard(fmt.Errorf("no node could store the result: node %q: %w", record.Coordinator, err))
	default:
		record.Notes = append(record.Notes, fmt.Sprintf("the result is not stored at node %q: %v", record.Coordinator, err))
	}
	pack()
	return packed
}

func (c *conductor) releaseTimeout() time.Duration {
	if c.mesh != nil {
		return failedReleaseTimeout + c.mesh.Crossing()/2
	}
	return failedReleaseTimeout
}

// release adds to the record what the run has cost each member. It returns the others that have stored its summary.
func (c *conductor) release(ctx context.Context, record *runs.Record) (released []string, err error) {
	if !c.enlisted {
		return nil, nil
	}
	// A mesh would wait for a repair, and a member that it has lost frees itself.
	names := c.names
	if c.mesh != nil && record.Status != runs.Done {
		lost, _ := c.mesh.Absent(names)
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(lost, name) })
	}
	summary := record.Summary()
	summary.ID = "" // the verdict has it
	answers, errs := api.Release.CallAll(ctx, c.carrier, names, api.Verdict{RunID: c.id, Summary: summary})
	if len(names) < len(c.names) || cmp.Or(errs...) != nil {
		c.coordinator.unreleased = c.id.Run
	}
	for id, answer := range answers {
		if errs[id] == nil && record.Status == runs.Done {
			record.Nodes[id].Traffic = &answer.Traffic
		}
		if answer.Unstored != "" {
			errs[id] = fmt.Errorf("node %q: %s", names[id], answer.Unstored)
		}
		if errs[id] == nil && names[id] != record.Coordinator {
			released = append(released, names[id])
		}
	}
	return released, firstError(errs)
}

// handOut returns how many other members have stored the whole record.
func (c *conductor) handOut(ctx context.Context, verdict api.Verdict, released []string) (copies int, err error) {
	_, errs := api.Keep.CallAll(ctx, c.carrier, c.keepers(released, len(verdict.Packed)), verdict)
	for _, err := range errs {
		if err == nil {
			copies++
		}
	}
	return copies, firstError(errs)
}

// keepers chooses among the released members. A mesh pays for every copy with energy, so it makes the fewest, and near by.
func (c *conductor) keepers(released []string, recordBytes int) []string {
	if c.mesh == nil {
		next, _ := slices.BinarySearchFunc(released, c.coordinator.config.Name, graph.CompareNames)
		return slices.Concat(released[next:], released[:next])[:min(len(released), max(fewestCopies, copyBudget/recordBytes)-1)]
	}
	var keepers []string
	for _, name := range slices.Concat(c.mesh.Keepers(), released) {
		if len(keepers) < fewestCopies-1 && slices.Contains(released, name) && !slices.Contains(keepers, name) {
			keepers = append(keepers, name)
		}
	}
	return keepers
}
