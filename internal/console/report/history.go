package report

import (
	"fmt"
	"strings"
	"time"

	"example.com/torpor/internal/contract/runs"
)

// History lists a network's runs, newest first.
type History struct {
	Runs []pastRun `json:"runs"`
}

type pastRun struct {
	ID          string      `json:"id"`
	Algorithm   string      `json:"algorithm"`
	Status      runs.Status `json:"status"`
	Error       string      `json:"error,omitempty"`
	StartedAt   float64     `json:"started_at"`
	Coordinator string      `json:"coordinator"`
	Rounds      int64       `json:"rounds"`
}

func unixSeconds(instant time.Time) float64 { return float64(instant.UnixMicro()) / 1e6 }

// NewHistory keeps the order of the summaries.
func NewHistory(summaries []runs.Summary) History {
	h := History{Runs: []pastRun{}}
	for _, s := range summaries {
		h.Runs = append(h.Runs, pastRun{s.ID, s.Algorithm, s.Status, s.Error, unixSeconds(s.StartedAt), s.Coordinator, s.Rounds})
	}
	return h
}

// Text is a table.
func (h History) Text() string {
	if len(h.Runs) == 0 {
		return "no runs yet\n"
	}
	var rows [][]string
	for _, run := range h.Runs {
		rows = append(rows, []string{run.ID, run.Algorithm, string(run.Status), time.Unix(int64(run.StartedAt), 0).Format(time.DateTime), fmt.Sprint(run.Rounds), run.Error})
	}
	return layOut([]column{words("id"), words("algorithm"), words("status"), words("started"), numbers("rounds"), words("error")}, rows)
}

// Stored is a result that was asked for later, and so has something to say even if the run is not done.
type Stored struct{ Result }

// Text is the result's, or how the run stands.
func (s Stored) Text() string {
	var f facts
	f.add("run", "%s, %s", s.Request.ID, s.Request.Algorithm)
	switch s.Status {
	case runs.Done:
		return s.Result.Text()
	case runs.Running:
		f.add("status", "running: %s, round %d", s.Progress.Phase, s.Progress.Round)
	default:
		f.add("status", "%s: %s", s.Status, s.Error)
	}
	return f.String()
}

// Names quotes the first few of some names.
func Names(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%q", name)
	}
	return firstFew(quoted)
}

func firstFew(items []string) string {
	const shown = 12
	switch last := len(items) - 1; {
	case last >= shown:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	case last > 0:
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// DescribeLeftOut is one line about what a run on survivors did without.
func DescribeLeftOut(l *runs.LeftOut) string {
	var parts, links []string
	if len(l.Nodes) > 0 {
		parts = append(parts, fmt.Sprintf("%s (%s)", Count(len(l.Nodes), "node"), Names(l.Nodes)))
	}
	for _, ends := range l.Links {
		links = append(links, fmt.Sprintf("%q-%q", ends[0], ends[1]))
	}
	if links != nil {
		parts = append(parts, fmt.Sprintf("%s (%s)", Count(len(links), "link"), firstFew(links)))
	}
	if parts == nil {
		return "nothing; every node and link is up"
	}
	return strings.Join(parts, " and ")
}
