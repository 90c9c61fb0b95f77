package report

import (
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/runs"
)

// Comparison is every method for one problem on one graph.
type Comparison struct {
	Problem string   `json:"problem"`
	Results []Result `json:"results"`
}

// Text puts the methods side by side.
func (c Comparison) Text() string {
	columns := []column{
		words("method"), numbers("rounds"), numbers("messages"), numbers("max awake"), numbers("max congestion"),
		numbers("setup rounds"), numbers("setup awake"), words("check"),
	}
	if slices.ContainsFunc(c.Results, func(r Result) bool { return r.Backend == runs.Network }) {
		columns = append(columns, numbers("max radio on"), numbers("time"), numbers("slot"))
	}
	var rows [][]string
	var notes facts
	for _, r := range c.Results {
		for _, note := range r.Notes {
			notes.add("note", "%s: %s", r.Request.Algorithm, note)
		}
		if r.Status != runs.Done {
			outcome := string(r.Status)
			if r.Refused {
				outcome = "skipped"
				notes.add("skipped", "%s: %s", r.Request.Algorithm, r.Error)
			}
			rows = append(rows, []string{r.Request.Algorithm, none, none, none, none, none, none, outcome})
			continue
		}
		row := []string{r.Request.Algorithm}
		for _, count := range []int64{r.Cost.Rounds, r.Cost.Messages, r.Cost.MaxAwake, r.Cost.MaxCongestion, r.Setup.Rounds, r.Setup.MaxAwake} {
			row = append(row, fmt.Sprint(count))
		}
		row = append(row, r.Check.verdict(), milliseconds(time.Duration(r.spread(mainRadio).most)), seconds(r.Wall), r.Slot.String())
		rows = append(rows, row[:len(columns)])
	}
	return layOut(columns, rows) + notes.String()
}

func (c *Check) verdict() string {
	switch {
	case c == nil:
		return none
	case c.Passed:
		return "passed"
	}
	return "FAILED"
}
