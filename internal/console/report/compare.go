package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/contract/runs"
)

// Comparison is some methods for one problem on one graph.
type Comparison struct {
	Problem string
	Results []Result
}

// ComparisonDocument is a [Comparison] as scripts get it.
type ComparisonDocument struct {
	Version int        `json:"version"`
	Problem string     `json:"problem"`
	Results []Document `json:"results"`
}

// Document puts the comparison in the user's terms.
func (c Comparison) Document() ComparisonDocument {
	document := ComparisonDocument{Version: documentVersion, Problem: c.Problem}
	for _, r := range c.Results {
		document.Results = append(document.Results, r.Document())
	}
	return document
}

// MarshalJSON writes the comparison's document.
func (c Comparison) MarshalJSON() ([]byte, error) { return json.Marshal(c.Document()) }

var totalsColumns = []column{
	words("method"), numbers("rounds"), numbers("messages"), numbers("max awake"), numbers("max congestion"),
	numbers("setup rounds"), numbers("setup messages"), numbers("setup awake"), words("check"),
}

// cells fills the totalsColumns.
func (t Totals) cells() []string {
	row := []string{t.Algorithm}
	for _, count := range []int64{t.Cost.Rounds, t.Cost.Messages, t.Cost.MaxAwake, t.Cost.MaxCongestion, t.Setup.Rounds, t.Setup.Messages, t.Setup.MaxAwake} {
		if t.Status == runs.Done {
			row = append(row, fmt.Sprint(count))
		} else {
			row = append(row, none)
		}
	}
	return append(row, t.Verdict())
}

// Reason says why a method has no answer or a wrong one, and is empty if all is well.
func (t Totals) Reason() string {
	if t.Check != nil && !t.Check.Passed {
		return t.Check.Error
	}
	return t.Error
}

// Text puts the methods side by side.
func (c Comparison) Text() string {
	columns := totalsColumns
	live := slices.ContainsFunc(c.Results, func(r Result) bool { return r.Backend == runs.Network })
	if live {
		columns = slices.Concat(columns, []column{numbers("max radio on"), numbers("time"), numbers("slot")})
	}
	var rows [][]string
	var notes facts
	for _, r := range c.Results {
		totals := r.Totals()
		for _, note := range r.Notes {
			notes.add("note", "%s: %s", totals.Algorithm, note)
		}
		if reason := totals.Reason(); reason != "" {
			notes.add(totals.Verdict(), "%s: %s", totals.Algorithm, reason)
		}
		row := totals.cells()
		if live && r.Status == runs.Done {
			row = append(row, milliseconds(time.Duration(r.spread(mainRadio).most)), seconds(r.Wall), r.Slot.String())
		}
		rows = append(rows, row)
	}
	return layOut(columns, rows) + notes.String()
}

// CSV has a row for each method.
func (c Comparison) CSV() string {
	var rows [][]string
	for _, r := range c.Results {
		rows = append(rows, r.Totals().csvCells())
	}
	return spreadsheet(totalsHeader, rows)
}

var totalsHeader = []string{
	"method", "rounds", "messages", "max_awake", "max_congestion", "max_global_total",
	"setup_rounds", "setup_messages", "setup_max_awake", "setup_max_congestion", "setup_max_global_total", "check", "reason",
}

// csvCells fills the totalsHeader. An unfinished run has empty cells, so that no plot takes them for zeros.
func (t Totals) csvCells() []string {
	row := []string{t.Algorithm}
	for _, count := range []int64{
		t.Cost.Rounds, t.Cost.Messages, t.Cost.MaxAwake, t.Cost.MaxCongestion, t.Cost.MaxGlobalTotal,
		t.Setup.Rounds, t.Setup.Messages, t.Setup.MaxAwake, t.Setup.MaxCongestion, t.Setup.MaxGlobalTotal,
	} {
		if t.Status == runs.Done {
			row = append(row, fmt.Sprint(count))
		} else {
			row = append(row, "")
		}
	}
	if verdict := t.Verdict(); verdict != none {
		return append(row, verdict, t.Reason())
	}
	return append(row, "", "")
}
