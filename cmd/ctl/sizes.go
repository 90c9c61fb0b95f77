package main

import (
	"cmp"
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
	"example.com/torpor/internal/report"
	"example.com/torpor/internal/runs"
)

// family is a generator's spec with the size left open.
type family struct{ kind, size, options string }

var specParts = regexp.MustCompile(`^([a-z]+)(?::([^,]*))?(,.*)?$`)

func parseFamily(spec string) (family, error) {
	parts := specParts.FindStringSubmatch(spec)
	if parts == nil || !gen.IsSpec(parts[1]) {
		return family{}, errors.New("--sizes needs a generator with N for the size, such as --graph path:N or --graph grid:2xN,weights=1..100")
	}
	f := family{kind: parts[1], size: strings.ReplaceAll(parts[2], "n", "N"), options: parts[3]}
	if !strings.Contains(f.size, "N") {
		f.size = "N"
	}
	return f, nil
}

func (f family) sizeAt(n string) string { return strings.ReplaceAll(f.size, "N", strings.TrimSpace(n)) }

func (f family) at(n string) string { return f.kind + ":" + f.sizeAt(n) + f.options }

// rowsAt is 1 for a kind that has only a number of nodes.
func (f family) rowsAt(n string) int {
	if first, _, hasColumns := strings.Cut(strings.ToLower(f.sizeAt(n)), "x"); hasColumns {
		rows, _ := strconv.Atoi(first) // the generator has accepted it
		return rows
	}
	return 1
}

// stage is one size, ready to run.
type stage struct {
	spec     string
	venue    venue
	requests []runs.Request
	dropped  []string
}

func (a *app) compareSizes(ctx context.Context, f *compareFlags, methods []catalog.Entry) error {
	graphs, err := parseFamily(f.graphs.source)
	if err != nil {
		return err
	}
	stages, err := a.planStages(f, graphs, methods)
	if err != nil {
		return err
	}
	a.noteDropped(stages[0].dropped)
	growth := report.NewGrowth(methods[0].Problem(), graphs.at("N"))
	var all []report.Result
	tooSlow := map[string]report.Totals{}
	for i, s := range stages {
		g := s.venue.graph
		a.progress.say("size %d of %d: %s", i+1, len(stages), s.spec)
		results, err := a.perform(ctx, s.venue, checkIfPossible, slices.DeleteFunc(s.requests, func(r runs.Request) bool { return tooSlow[r.Algorithm].TimedOut })...)
		if err != nil {
			return fmt.Errorf("%s: %w", s.spec, err)
		}
		size := report.Size{Graph: s.spec, Nodes: g.N(), Edges: g.M()}
		for _, method := range methods {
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
			all = append(all, s.venue.aborted(runs.Request{}, runs.ErrCancelled))
			break
		}
	}
	saved := func() report.Saved { return report.Saved{Growth: &growth} }
	return cmp.Or(a.show(growth), a.writeEach(f.out, growth.CSV, saved), verdictOfApplied(all))
}

// planStages makes every graph first, so that a mistake in the last size does not cost the runs on the others.
func (a *app) planStages(f *compareFlags, graphs family, methods []catalog.Entry) ([]stage, error) {
	switch {
	case len(f.sizes) > report.MaxSizes:
		return nil, fmt.Errorf("--sizes lists %d sizes, and the limit is %d", len(f.sizes), report.MaxSizes)
	case f.task.values != "":
		return nil, errors.New("a values file fits one size only; leave out --values, and each row of the generator is a part")
	}
	if len(f.task.sources) == 0 && methods[0].NeedsSources {
		f.task.sources = []string{"0"}
	}
	var stages []stage
	for _, n := range f.sizes {
		s, err := a.planStage(f, graphs, n, methods)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(stages, func(earlier stage) bool { return earlier.spec == s.spec }) {
			stages = append(stages, s)
		}
	}
	slices.SortStableFunc(stages, func(a, b stage) int { return a.venue.graph.N() - b.venue.graph.N() })
	return stages, nil
}

func (a *app) planStage(f *compareFlags, graphs family, n string, methods []catalog.Entry) (s stage, err error) {
	sized := f.graphs
	sized.source = graphs.at(n)
	if s.venue, err = a.chooseVenue(sized, f.net, simulated); err != nil {
		return s, fmt.Errorf("%w (each of --sizes takes the place of N, as in path:N, grid:2xN or grid:NxN)", err)
	}
	g := s.venue.graph
	s.spec, s.venue.timeLimit = sized.source, f.timeLimit
	if s.requests, s.dropped, err = a.requestEach(&f.task, methods, g); err != nil {
		return s, fmt.Errorf("%s: %w", s.spec, err)
	}
	for i, method := range methods {
		if method.Input == algos.PartsAndValues {
			s.requests[i].Values = rowsAsParts(g.N(), graphs.rowsAt(n))
		}
		_, err := admit(s.requests[i], g)
		if _, unfit := errors.AsType[runs.Unfit](err); err != nil && !unfit {
			return s, fmt.Errorf("%s: %w", s.spec, err)
		}
	}
	return s, nil
}

// rowsAsParts gives each node of a generated graph its number as its value, and its row as its part.
func rowsAsParts(nodes, rows int) []runs.NodeValue {
	values := make([]runs.NodeValue, nodes)
	for id := range values {
		values[id] = runs.NodeValue{Node: strconv.Itoa(id), Part: strconv.Itoa(id / (nodes / rows)), Value: strconv.Itoa(id)}
	}
	return values
}
