package perform

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// ChooseMethods takes names with or without their problem, and keeps their order.
func ChooseMethods(problem string, names []string) ([]catalog.Entry, error) {
	all, err := catalog.Methods(problem)
	if err != nil || len(names) == 0 {
		return all, err
	}
	var chosen []catalog.Entry
	for _, name := range names {
		entry, err := catalog.Find(problem + "/" + strings.TrimPrefix(strings.TrimSpace(name), problem+"/"))
		if err != nil {
			return nil, fmt.Errorf("--methods: %w", err)
		}
		if !slices.ContainsFunc(chosen, func(e catalog.Entry) bool { return e.Name == entry.Name }) {
			chosen = append(chosen, entry)
		}
	}
	return chosen, nil
}

// Requester makes the request for one method on a graph.
type Requester func(algorithm string, g *graph.Graph) (runs.Request, error)

// Each gives each method the parameters that it has, and says which it ran without.
// A parameter that no method has stays, to be refused.
func (r Requester) Each(methods []catalog.Entry, g *graph.Graph) (requests []runs.Request, dropped []string, err error) {
	for _, method := range methods {
		request, err := r(method.Name, g)
		if err != nil {
			return nil, nil, err
		}
		for _, name := range slices.Sorted(maps.Keys(request.Params)) {
			has := func(e catalog.Entry) bool {
				return slices.ContainsFunc(e.Params, func(p algos.Param) bool { return p.Name == name })
			}
			if !has(method) && slices.ContainsFunc(methods, has) {
				dropped = append(dropped, fmt.Sprintf("%s runs without --%s", method.Name, name))
				delete(request.Params, name)
			}
		}
		requests = append(requests, request)
	}
	return requests, dropped, nil
}

// VerdictOfApplied passes over skipped methods, unless there are no others.
func VerdictOfApplied(results []report.Result) error {
	if applied := slices.DeleteFunc(slices.Clone(results), report.Result.Skipped); len(applied) > 0 {
		return Verdict(applied...)
	}
	return Verdict(results...)
}
