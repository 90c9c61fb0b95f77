package api

import "time"

// MeshLimits is how long the parties to a run on a mesh wait for one another. All of it follows the period.
type MeshLimits struct{ Period time.Duration }

// Crossing is enough for a call and its answer, even against the tide.
func (l MeshLimits) Crossing() time.Duration { return 4 * l.Period }

// ReportEvery is how often a member reports on an attempt that has not ended.
func (l MeshLimits) ReportEvery() time.Duration { return max(l.Crossing(), CrashAfter) }

// FiguresEvery is how often a node reports to the gateways while nothing happens.
func (l MeshLimits) FiguresEvery() time.Duration {
	return max(l.Period, min(10*l.Period, time.Minute))
}
