// Package catalog is the one list of algorithms that ctl and noded offer.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/graph"
)

// Entry is a program with what a user should know about it.
type Entry struct {
	algos.Program
	// Guarantee and Source are one short line each.
	Guarantee string
	Source    string
	// Check is nil if the program has no sequential answer to compare with.
	Check check.Func
	// GivesSubgraph says that the neighbours named in the outputs form the answer, so that --out can write it.
	GivesSubgraph bool
	// Validate, if not nil, refuses a task that makes no sense before anything runs.
	Validate func(*graph.Graph, algos.Task) error
}

// own is for your algorithms: add the line {Program: mine.Program}, and rebuild ctl and noded.
var own = []Entry{}

// entries is grouped by problem. A problem's first method is its default.
var entries = byProblem(slices.Concat(basics, aggregation, lowEnergy, hybrid, spanners, probes, own))

func byProblem(list []Entry) []Entry {
	var grouped []Entry
	for len(list) > 0 {
		var rest []Entry
		for _, entry := range list {
			if entry.Problem() == list[0].Problem() {
				grouped = append(grouped, entry)
			} else {
				rest = append(rest, entry)
			}
		}
		list = rest
	}
	return grouped
}

// Problem returns the first half of the entry's name.
func (e Entry) Problem() string {
	problem, _, _ := strings.Cut(e.Name, "/")
	return problem
}

// All returns every algorithm, in listing order.
func All() []Entry { return slices.Clone(entries) }

// Find returns the algorithm called "problem/method", or the default method of a bare "problem".
func Find(name string) (Entry, error) {
	problem, _, hasMethod := strings.Cut(name, "/")
	methods, err := Methods(problem)
	if err != nil {
		return Entry{}, fmt.Errorf("unknown algorithm %q; choose from %s", name, names(entries))
	}
	for _, entry := range methods {
		if entry.Name == name || !hasMethod {
			return entry, nil
		}
	}
	return Entry{}, fmt.Errorf("unknown algorithm %q; choose from %s", name, names(methods))
}

// Methods returns the algorithms for one problem, the default first.
func Methods(problem string) ([]Entry, error) {
	var methods []Entry
	var problems []string
	for _, entry := range entries {
		solves := entry.Problem()
		if solves == problem {
			methods = append(methods, entry)
		}
		if !slices.Contains(problems, solves) {
			problems = append(problems, solves)
		}
	}
	if methods == nil {
		return nil, fmt.Errorf("unknown problem %q; choose from %s", problem, strings.Join(problems, ", "))
	}
	return methods, nil
}

func names(list []Entry) string {
	var all []string
	for _, entry := range list {
		all = append(all, entry.Name)
	}
	return strings.Join(all, ", ")
}
