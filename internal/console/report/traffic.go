package report

import (
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/contract/runs"
)

// Traffic is what a live run cost one node from its roll call to its release, or all nodes together.
type Traffic struct {
	RoundBytes     int64   `json:"round_bytes"`
	ControlBytes   int64   `json:"control_bytes"`
	ControlRadioOn float64 `json:"control_radio_on_seconds"`
}

func newTraffic(t *runs.Traffic) *Traffic {
	if t == nil {
		return nil
	}
	return &Traffic{t.RoundBytes, t.ControlBytes, t.ControlRadioOn.Seconds()}
}

// totalTraffic is nil unless every node has told its own.
func (r Result) totalTraffic() *Traffic {
	if len(r.Nodes) == 0 || slices.ContainsFunc(r.Nodes, func(node runs.Node) bool { return node.Traffic == nil }) {
		return nil
	}
	var total runs.Traffic
	for _, node := range r.Nodes {
		total.RoundBytes += node.Traffic.RoundBytes
		total.ControlBytes += node.Traffic.ControlBytes
		total.ControlRadioOn += node.Traffic.ControlRadioOn
	}
	return newTraffic(&total)
}

func (r Result) describeTraffic(f *facts) {
	if r.totalTraffic() == nil {
		return
	}
	rounds := r.spread(func(node runs.Node) int64 { return node.Traffic.RoundBytes })
	control := r.spread(func(node runs.Node) int64 { return node.Traffic.ControlBytes })
	radio := r.spread(func(node runs.Node) int64 { return int64(node.Traffic.ControlRadioOn) })
	f.add("traffic", "%s at the busiest node, %s at the median", kilobytes(rounds.most), kilobytes(rounds.median))
	f.add("control", "besides that, %s and %s of radio at the busiest node, %s and %s at the median",
		kilobytes(control.most), milliseconds(time.Duration(radio.most)), kilobytes(control.median), milliseconds(time.Duration(radio.median)))
}

func kilobytes(bytes int64) string { return fmt.Sprintf("%.1f kB", float64(bytes)/1e3) }
