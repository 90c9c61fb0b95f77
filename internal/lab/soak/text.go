package soak

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// Text is the report for people.
func (r Report) Text() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	if r.Period > 0 {
		r.meshFaults(table)
	} else {
		r.runFaults(table)
	}
	fmt.Fprintln(table, "\nmean daemon\tgoroutines\tdescriptors\tlive heap\tresident")
	for i, u := range []Usage{r.Early, r.Late} {
		fmt.Fprintf(table, "%s\t%.1f\t%.1f\t%.1f MB\t%.1f MB\n", []string{"after a third", "at the end"}[i], u.Goroutines, u.Descriptors, u.HeapMB, u.ResidentMB)
	}
	_ = table.Flush() // a Builder cannot fail
	fmt.Fprintf(&text, "\n%d daemons, seed %d, %.0f s: %d findings\n", r.Nodes, r.Seed, r.Seconds, len(r.Findings))
	for _, finding := range r.Findings {
		fmt.Fprintln(&text, finding)
	}
	return text.String()
}

func (r Report) runFaults(table io.Writer) {
	fmt.Fprintln(table, "fault\tright\tnamed failures\treplays\tright on survivors\tslowest failure\tslowest rejoin")
	seconds := func(s float64) string {
		if s == 0 {
			return "-"
		}
		return fmt.Sprintf("%.1f s", s)
	}
	for _, t := range r.Faults {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%s\t%s\n", t.Fault, t.Right, t.Named, t.Replays, t.Survivors, seconds(t.SlowestFailure), seconds(t.SlowestRejoin))
	}
}

func (r Report) meshFaults(table io.Writer) {
	fmt.Fprintln(table, "fault\tright\tslowest repair\tslowest return")
	for _, t := range r.Faults {
		fmt.Fprintf(table, "%s\t%d\t%.1f periods\t%.1f periods\n", t.Fault, t.Right, t.SlowestRepair, t.SlowestReturn)
	}
}
