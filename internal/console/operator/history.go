package operator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

// listTimeout is short, since any node that answers will do.
const listTimeout = 3 * time.Second

// ErrNoSuchRun means that no node that answered holds the run.
var ErrNoSuchRun = errors.New("no node holds such a run")

// sighting is the best that any node knows of a run.
type sighting struct {
	runs.Summary
	at string
}

// worth ranks what the nodes say of one run. They differ only after a crash.
func (s sighting) worth() (rank int) {
	for _, better := range []bool{s.Status == runs.Done, s.Status != runs.Running && !s.Presumed, s.Status == runs.Running, s.Held, s.at == s.Coordinator} {
		if rank *= 2; better {
			rank++
		}
	}
	return rank
}

// asked returns the nodes to talk to about runs.
func (n *Network) asked() []string {
	if n.via != "" {
		return []string{n.via}
	}
	return n.names
}

// sightings asks some nodes about their runs, and lists them newest first. The error names a node that did not answer.
func (n *Network) sightings(ctx context.Context, carrier api.Carrier, names []string) (list []sighting, answered bool, err error) {
	route := api.Runs
	if len(names) > 1 {
		route = route.Within(listTimeout + time.Duration(len(names))*10*time.Millisecond)
	}
	answers, errs := route.CallAll(ctx, carrier, names, api.None{})
	best := map[string]sighting{}
	for i, summaries := range answers {
		for _, summary := range summaries {
			seen := sighting{summary, names[i]}
			if old, known := best[summary.ID]; !known || seen.worth() > old.worth() {
				best[summary.ID] = seen
			}
		}
	}
	list = slices.SortedFunc(maps.Values(best), func(a, b sighting) int { return cmp.Or(b.StartedAt.Compare(a.StartedAt), cmp.Compare(b.ID, a.ID)) })
	return list, slices.Contains(errs, nil), cmp.Or(errs...)
}

// Runs lists the runs that the nodes know of, newest first. It fails only if none answers.
// A mesh is spared the question if any node answers directly, since each stores all the runs that it was in.
func (n *Network) Runs(ctx context.Context) ([]runs.Summary, error) {
	list, answered, err := n.sightings(ctx, n.direct, n.asked())
	if !answered && n.detour != nil {
		list, answered, err = n.sightings(ctx, n.detour, n.asked())
	}
	if !answered {
		return nil, err
	}
	summaries := make([]runs.Summary, len(list))
	for i, seen := range list {
		summaries[i] = seen.Summary
	}
	return summaries, nil
}

// locate finds a node that holds the latest run that matches. It goes through a mesh only if none in reach does.
func (n *Network) locate(ctx context.Context, names []string, matches func(runs.Summary) bool) (sighting, error) {
	seen, err := n.locateBy(ctx, n.direct, names, matches)
	if err != nil && n.detour != nil {
		return n.locateBy(ctx, n.detour, names, matches)
	}
	return seen, err
}

func (n *Network) locateBy(ctx context.Context, carrier api.Carrier, names []string, matches func(runs.Summary) bool) (sighting, error) {
	list, answered, silent := n.sightings(ctx, carrier, names)
	switch at := slices.IndexFunc(list, func(s sighting) bool { return matches(s.Summary) }); {
	case at >= 0 && list[at].Held:
		return list[at], nil
	case at >= 0:
		return sighting{}, fmt.Errorf("run %s is large or old, and no node that was asked and answered holds all of it; node %q coordinated it", list[at].ID, list[at].Coordinator)
	case !answered:
		return sighting{}, silent
	case silent != nil:
		return sighting{}, fmt.Errorf("%w, of those that answered; %w", ErrNoSuchRun, silent)
	}
	return sighting{}, fmt.Errorf("%w; `ctl runs` lists the last %d", ErrNoSuchRun, runs.Kept)
}

// Find returns the record of the latest run that matches. If watch is not nil, it waits for the run to end.
func (n *Network) Find(ctx context.Context, matches func(runs.Summary) bool, watch func(runs.Progress)) (*runs.Record, error) {
	seen, err := n.locate(ctx, n.asked(), matches)
	switch {
	case err != nil:
		return nil, err
	case watch == nil:
		return n.fetch(ctx, seen.at, seen.ID)
	}
	return n.follow(ctx, seen.at, seen.ID, watch)
}

// Cancel stops a run, unless it has ended, and returns its record.
func (n *Network) Cancel(ctx context.Context, run string) (*runs.Record, error) {
	seen, err := n.locate(ctx, n.asked(), func(summary runs.Summary) bool { return summary.ID == run })
	if err != nil {
		return nil, err
	}
	return n.cancel(ctx, seen.at, seen.Coordinator, run)
}
