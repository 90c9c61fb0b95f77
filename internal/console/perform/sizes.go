package perform

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// Family is a generator's spec with the size left open.
type Family struct{ kind, size, options string }

var specParts = regexp.MustCompile(`^([a-z]+)(?::([^,]*))?(,.*)?$`)

// ParseFamily reads a spec such as grid:2xN.
func ParseFamily(spec string) (Family, error) {
	parts := specParts.FindStringSubmatch(spec)
	if parts == nil || !gen.IsSpec(parts[1]) {
		return Family{}, errors.New("--sizes needs a generator with N for the size, such as --graph path:N or --graph grid:2xN,weights=1..100")
	}
	f := Family{kind: parts[1], size: strings.ReplaceAll(parts[2], "n", "N"), options: parts[3]}
	if !strings.Contains(f.size, "N") {
		f.size = "N"
	}
	return f, nil
}

func (f Family) sizeAt(n string) string { return strings.ReplaceAll(f.size, "N", strings.TrimSpace(n)) }

func (f Family) at(n string) string { return f.kind + ":" + f.sizeAt(n) + f.options }

// rowsAt is 1 for a kind that has only a number of nodes.
func (f Family) rowsAt(n string) int {
	if first, _, hasColumns := strings.Cut(strings.ToLower(f.sizeAt(n)), "x"); hasColumns {
		rows, _ := strconv.Atoi(first) // the generator has accepted it
		return rows
	}
	return 1
}

// stage is one size, ready to run.
type stage struct {
	spec     string
	venue    Venue
	requests []runs.Request
	dropped  []string
}

// Series is a comparison at several sizes, ready to run.
type Series struct {
	family  Family
	methods []catalog.Entry
	stages  []stage
}

// Plan makes every graph first, so that a mistake in the last size does not cost the runs on the others.
func (f Family) Plan(sizes []string, methods []catalog.Entry, requester Requester, venueOf func(spec string) (Venue, error)) (Series, error) {
	series := Series{family: f, methods: methods}
	for _, n := range sizes {
		s := stage{spec: f.at(n)}
		var err error
		if s.venue, err = venueOf(s.spec); err != nil {
			return series, fmt.Errorf("%w (each of --sizes takes the place of N, as in path:N, grid:2xN or grid:NxN)", err)
		}
		if err := s.plan(methods, requester, f.rowsAt(n)); err != nil {
			return series, fmt.Errorf("%s: %w", s.spec, err)
		}
		if !slices.ContainsFunc(series.stages, func(earlier stage) bool { return earlier.spec == s.spec }) {
			series.stages = append(series.stages, s)
		}
	}
	slices.SortStableFunc(series.stages, func(a, b stage) int { return a.venue.Graph.N() - b.venue.Graph.N() })
	return series, nil
}

func (s *stage) plan(methods []catalog.Entry, requester Requester, rows int) (err error) {
	g := s.venue.Graph
	if s.requests, s.dropped, err = requester.Each(methods, g); err != nil {
		return err
	}
	for i, method := range methods {
		if method.Input == algos.PartsAndValues {
			s.requests[i].Values = rowsAsParts(g.N(), rows)
		}
		_, err := Admit(s.requests[i], g)
		if _, unfit := errors.AsType[runs.Unfit](err); err != nil && !unfit {
			return err
		}
	}
	return nil
}

// Dropped says which methods run without which parameters.
func (series Series) Dropped() []string { return series.stages[0].dropped }

// Perform runs the sizes from the smallest up. It returns all the results too, without their nodes.
func (series Series) Perform(ctx context.Context, say func(format string, args ...any), watcher Watcher) (growth report.Growth, all []report.Result, err error) {
	growth = report.NewGrowth(series.methods[0].Problem(), series.family.at("N"))
	tooSlow := map[string]report.Totals{}
	for i, s := range series.stages {
		g := s.venue.Graph
		say("size %d of %d: %s", i+1, len(series.stages), s.spec)
		results, err := s.venue.Perform(ctx, CheckIfPossible, watcher, slices.DeleteFunc(s.requests, func(r runs.Request) bool { return tooSlow[r.Algorithm].TimedOut })...)
		if err != nil {
			return growth, nil, fmt.Errorf("%s: %w", s.spec, err)
		}
		size := report.Size{Graph: s.spec, Nodes: g.N(), Edges: g.M()}
		for _, method := range series.methods {
			if at := slices.IndexFunc(results, func(r report.Result) bool { return r.Request.Algorithm == method.Name }); at >= 0 {
				size.Results = append(size.Results, results[at].Totals())
			} else if skipped, slow := tooSlow[method.Name]; slow {
				size.Results = append(size.Results, skipped)
			}
		}
		for _, r := range results {
			if r.TimedOut {
				totals := r.Totals()
				totals.Error = "not tried, since it reached --time-limit on a smaller graph"
				tooSlow[r.Request.Algorithm] = totals
			}
			r.Nodes = nil // only the totals are kept
		}
		if all, growth.Sizes = append(all, results...), append(growth.Sizes, size); ctx.Err() != nil {
			all = append(all, s.venue.Aborted(runs.Request{}, runs.ErrCancelled))
			break
		}
	}
	return growth, all, nil
}

// rowsAsParts gives each node of a generated graph its number as its value, and its row as its part.
func rowsAsParts(nodes, rows int) []runs.NodeValue {
	values := make([]runs.NodeValue, nodes)
	for id := range values {
		values[id] = runs.NodeValue{Node: strconv.Itoa(id), Part: strconv.Itoa(id / (nodes / rows)), Value: strconv.Itoa(id)}
	}
	return values
}
