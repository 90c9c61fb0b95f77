package report

import (
	"fmt"
	"strings"
	"time"
)

// Demo sets a sleeping method against an always-awake one, both finished on the same live network.
type Demo struct {
	Graph    string `json:"graph"`
	Sleeping Result `json:"sleeping"`
	Awake    Result `json:"always_awake"`
	// These say after how many runs the busiest nodes' saving exceeds the setup. They are null if nothing is saved.
	RepaidInAwakeRounds *int64 `json:"runs_to_repay_awake_rounds"`
	RepaidInRadioTime   *int64 `json:"runs_to_repay_radio_on"`
	// Mesh is what followed. Its text is its own.
	Mesh MeshDemo `json:"mesh"`
}

// NewDemo works out when the setup is repaid.
func NewDemo(graph string, sleeping, awake Result) Demo {
	return Demo{
		Graph: graph, Sleeping: sleeping, Awake: awake,
		RepaidInAwakeRounds: runsToRepay(sleeping.spread(setupAwake).most, awake.spread(mainAwake).most-sleeping.spread(mainAwake).most),
		RepaidInRadioTime:   runsToRepay(sleeping.spread(setupRadio).most, awake.spread(mainRadio).most-sleeping.spread(mainRadio).most),
	}
}

func runsToRepay(setup, savingPerRun int64) *int64 {
	if savingPerRun <= 0 {
		return nil
	}
	return new(max((setup+savingPerRun-1)/savingPerRun, 1))
}

// Text tells the comparison.
func (d Demo) Text() string {
	row := func(title string, awake, radio spread, rest ...string) []string {
		return append([]string{title, fmt.Sprint(awake.most), milliseconds(time.Duration(radio.most)), milliseconds(time.Duration(radio.median))}, rest...)
	}
	method := func(r Result) []string {
		return row(r.Request.Algorithm, r.spread(mainAwake), r.spread(mainRadio), seconds(r.Wall), r.Slot.String(), r.Check.verdict())
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s (%s) computed their shortest routes to node %s, twice.\n\n",
		Count(len(d.Sleeping.Nodes), "daemon"), d.Graph, strings.Join(d.Sleeping.Request.Sources, ", "))
	text.WriteString(layOut(
		[]column{words("method"), numbers("max awake rounds"), numbers("max radio on"), numbers("median"), numbers("time"), numbers("slot"), words("check")},
		[][]string{method(d.Awake), method(d.Sleeping), row("  one-off setup", d.Sleeping.spread(setupAwake), d.Sleeping.spread(setupRadio))},
	))
	text.WriteString("\n")
	var f facts
	f.add("awake rounds", "%s", saving(d.Awake.spread(mainAwake), d.Sleeping.spread(mainAwake), d.RepaidInAwakeRounds))
	f.add("radio on", "%s", saving(d.Awake.spread(mainRadio), d.Sleeping.spread(mainRadio), d.RepaidInRadioTime))
	for _, note := range d.Sleeping.Notes {
		f.add("note", "%s", note)
	}
	text.WriteString(f.String())
	text.WriteString("\nRadio on is measured time with a link or overlay socket open. The daemons share\nthis machine's cores, which lengthens it most when all of them are awake at once.\n")
	return text.String()
}

func saving(awake, sleeping spread, repaid *int64) string {
	if repaid == nil {
		return "sleeping saved the busiest node nothing here, so the setup is never repaid"
	}
	return fmt.Sprintf("%.1fx less at the busiest node; the setup is repaid after %s", float64(awake.most)/float64(max(sleeping.most, 1)), Count(*repaid, "run"))
}

// MeshDemo is a ping across a mesh before and after the death of a router on its path.
type MeshDemo struct {
	Period float64 `json:"period_seconds"`
	Before Ping    `json:"before"`
	Killed string  `json:"killed"`
	Repair float64 `json:"repair_seconds"`
	After  Ping    `json:"after"`
	// Idle takes in the first ping, and Repairing the second.
	Idle      RadioShares `json:"radio_idle"`
	Repairing RadioShares `json:"radio_repairing"`
}

// RadioShares is for what share of some span the radios of a mesh were on.
type RadioShares struct {
	Seconds float64 `json:"seconds"`
	Median  float64 `json:"median_share"`
	Busiest float64 `json:"busiest_share"`
}

// Text tells the radio time, since the steps are told as they are done.
func (d MeshDemo) Text() string {
	var f facts
	f.add("radio on", "%s of the time at the median router and %s at the busiest, in the %.0f s before the kill", percent(d.Idle.Median), percent(d.Idle.Busiest), d.Idle.Seconds)
	f.add("", "%s and %s in the %.0f s after it", percent(d.Repairing.Median), percent(d.Repairing.Busiest), d.Repairing.Seconds)
	return f.String() + "\nA longer period saves more, and delays packets more: docs/mesh.md.\n"
}
