package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

// Growth is some methods for one problem on graphs of one kind, from the smallest up.
type Growth struct {
	Version   int    `json:"version"`
	Problem   string `json:"problem"`
	Generator string `json:"generator"`
	Sizes     []Size `json:"sizes"`
}

// Size is one graph of a [Growth].
type Size struct {
	Graph   string   `json:"graph"`
	Nodes   int      `json:"nodes"`
	Edges   int      `json:"edges"`
	Results []Totals `json:"results"`
}

// NewGrowth has no sizes yet.
func NewGrowth(problem, generator string) Growth {
	return Growth{Version: documentVersion, Problem: problem, Generator: generator}
}

// Measure is one thing that grows.
type Measure struct {
	Title string
	// Cold adds the setup to the run.
	Cold  bool
	count func(algos.Cost) int64
}

// Of returns the measure of a finished run.
func (m Measure) Of(t Totals) int64 {
	if m.Cold {
		return m.count(t.Cost) + m.count(t.Setup)
	}
	return m.count(t.Cost)
}

// Measures lists those of a run and then, if any method has a setup, those of a cold start.
func (g Growth) Measures() []Measure {
	measures := []Measure{
		{Title: "max awake", count: func(c algos.Cost) int64 { return c.MaxAwake }},
		{Title: "max congestion", count: func(c algos.Cost) int64 { return c.MaxCongestion }},
		{Title: "rounds", count: func(c algos.Cost) int64 { return c.Rounds }},
		{Title: "messages", count: func(c algos.Cost) int64 { return c.Messages }},
	}
	hasSetup := func(t Totals) bool { return t.Setup != algos.Cost{} }
	if slices.ContainsFunc(g.Sizes, func(s Size) bool { return slices.ContainsFunc(s.Results, hasSetup) }) {
		for _, m := range slices.Clone(measures) {
			measures = append(measures, Measure{m.Title + " with setup", true, m.count})
		}
	}
	return measures
}

// Methods lists the algorithms in the order in which they ran.
func (g Growth) Methods() []string {
	var methods []string
	for _, size := range g.Sizes {
		for _, t := range size.Results {
			if !slices.Contains(methods, t.Algorithm) {
				methods = append(methods, t.Algorithm)
			}
		}
	}
	return methods
}

// Finished returns a method's totals at this size, if it gave an answer that no check refuted.
func (s Size) Finished(method string) (Totals, bool) {
	at := slices.IndexFunc(s.Results, func(t Totals) bool { return t.Algorithm == method && t.Status == runs.Done && t.Reason() == "" })
	if at < 0 {
		return Totals{}, false
	}
	return s.Results[at], true
}

// Crossovers has a line for each measure and pair of methods where the one that ends lower was not always lower.
func (g Growth) Crossovers() []string {
	var lines []string
	methods := g.Methods()
	for _, measure := range g.Measures() {
		for _, winner := range methods {
			var overtaken []string
			for _, loser := range methods {
				if nodes, crosses := g.overtakes(measure, winner, loser); crosses {
					overtaken = append(overtaken, fmt.Sprintf("%s from %d nodes", loser, nodes))
				}
			}
			if overtaken != nil {
				lines = append(lines, fmt.Sprintf("%s: %s is below %s", measure.Title, winner, strings.Join(overtaken, ", ")))
			}
		}
	}
	return lines
}

// overtakes finds the size from which a stays below b, among those at which both finished.
func (g Growth) overtakes(measure Measure, a, b string) (nodes int, crosses bool) {
	var wasBehind, ahead bool
	for _, size := range g.Sizes {
		ofA, hasA := size.Finished(a)
		ofB, hasB := size.Finished(b)
		switch {
		case !hasA || !hasB:
		case measure.Of(ofA) >= measure.Of(ofB):
			wasBehind, ahead = true, false
		case !ahead:
			nodes, ahead = size.Nodes, true
		}
	}
	return nodes, wasBehind && ahead
}

// Text is one table, then the reasons for its gaps, and the crossovers.
func (g Growth) Text() string {
	var rows [][]string
	var notes facts
	told := map[[2]string]bool{}
	for _, size := range g.Sizes {
		for _, t := range size.Results {
			rows = append(rows, append([]string{fmt.Sprint(size.Nodes)}, t.cells()...))
			if reason := [2]string{t.Algorithm, t.Reason()}; t.Reason() != "" && !told[reason] {
				told[reason] = true
				notes.add(t.Verdict(), "%s at %s: %s", t.Algorithm, Count(size.Nodes, "node"), t.Reason())
			}
		}
	}
	for _, line := range g.Crossovers() {
		notes.add("crossover", "%s", line)
	}
	return layOut(append([]column{numbers("nodes")}, totalsColumns...), rows) + notes.String()
}

// CSV has a row for each size and method.
func (g Growth) CSV() string {
	var rows [][]string
	for _, size := range g.Sizes {
		for _, t := range size.Results {
			rows = append(rows, append([]string{size.Graph, fmt.Sprint(size.Nodes), fmt.Sprint(size.Edges)}, t.csvCells()...))
		}
	}
	return spreadsheet(append([]string{"graph", "nodes", "edges"}, totalsHeader...), rows)
}
