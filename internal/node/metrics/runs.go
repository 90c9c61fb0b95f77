package metrics

import (
	"github.com/prometheus/client_golang/prometheus"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/runs"
)

const runsFamily = "torpor_runs_total"

// runSeries describes runs. Its gauges of the last run hold this node's share of that run's result.
type runSeries struct {
	ended                         *prometheus.CounterVec
	active, globalCap, globalLoad prometheus.Gauge

	awake, congestion, radioOn, seconds, joules, endedAt prometheus.Gauge
	linkMessages                                         []prometheus.Gauge // by port

	// mostGlobal is the value of globalLoad.
	mostGlobal int
	// attemptSent counts the current attempt's messages, by port.
	attemptSent []int64
	// cost and usage are the main phase's. They are shown only if the run then ends well.
	cost  algos.Cost
	usage Usage
}

func newRunSeries(f factory, links []config.Link) *runSeries {
	gauge := func(name, help string) prometheus.Gauge { return f.gauges(name, help).WithLabelValues() }
	r := &runSeries{
		ended:      f.counters(runsFamily, "Runs that this node took part in.", "algorithm", "status"),
		active:     gauge("torpor_run_active", "1 while this node takes part in a run."),
		globalCap:  gauge("torpor_global_cap", "Global messages that a node may send, and receive, in a round of the latest run."),
		globalLoad: gauge("torpor_global_load_max", "Most global messages sent, or received, in one round of the latest run."),

		awake:      gauge("torpor_last_run_awake_rounds", "Awake rounds in the main phase of the last run that was done."),
		congestion: gauge("torpor_last_run_max_congestion", "Most messages sent over one link in the main phase of the last run that was done."),
		radioOn:    gauge("torpor_last_run_radio_on_seconds", "Radio-on time in the main phase of the last run that was done."),
		seconds:    gauge("torpor_last_run_duration_seconds", "Length of the main phase of the last run that was done."),
		joules:     gauge("torpor_last_run_estimated_energy_joules", "An estimate, from the config's power profile, for the main phase of the last run that was done."),
		endedAt:    gauge("torpor_last_run_timestamp_seconds", "When the last run that was done ended; 0 before the first."),

		attemptSent: make([]int64, len(links)),
	}
	messages := f.gauges("torpor_last_run_link_messages", "Messages sent to a neighbour in the main phase of the last run that was done.", "peer")
	for _, link := range links {
		r.linkMessages = append(r.linkMessages, messages.WithLabelValues(link.Peer))
	}
	for _, entry := range catalog.All() {
		for _, status := range []runs.Status{runs.Done, runs.Failed, runs.Cancelled} {
			r.ended.WithLabelValues(entry.Name, string(status))
		}
	}
	return r
}

func (r *runSeries) raiseGlobalLoad(load int) {
	r.mostGlobal = max(r.mostGlobal, load)
	r.globalLoad.Set(float64(r.mostGlobal))
}

// RunJoined marks the end of idle time.
func (m *Metrics) RunJoined() {
	m.energy.enter(runPeriod)
	m.runs.active.Set(1)
}

// RunBegan resets the gauges of the latest run.
func (m *Metrics) RunBegan(nodes int) {
	m.runs.mostGlobal = 0
	m.runs.globalLoad.Set(0)
	m.runs.globalCap.Set(float64(algos.GlobalCap(nodes)))
}

// AttemptPrepared forgets the messages of earlier attempts and phases.
func (m *Metrics) AttemptPrepared() { clear(m.runs.attemptSent) }

// MainAccepted takes what the run's main phase cost this node.
func (m *Metrics) MainAccepted(cost algos.Cost, usage Usage) { m.runs.cost, m.runs.usage = cost, usage }

// RunEnded counts a run. Any status but done and cancelled is a failure.
func (m *Metrics) RunEnded(algorithm string, status runs.Status) {
	r := m.runs
	m.energy.enter(idlePeriod)
	r.active.Set(0)
	if status == runs.Done {
		r.showLastRun(m.energy.power)
	} else if status != runs.Cancelled {
		status = runs.Failed
	}
	r.ended.WithLabelValues(algorithm, string(status)).Inc()
}

func (r *runSeries) showLastRun(power config.Power) {
	spent := estimate(power, r.usage)
	r.awake.Set(float64(r.cost.MaxAwake))
	r.congestion.Set(float64(r.cost.MaxCongestion))
	r.radioOn.Set(r.usage.RadioOn.Seconds())
	r.seconds.Set(r.usage.Elapsed.Seconds())
	r.joules.Set(spent.awake + spent.asleep + spent.bytes)
	for port, sent := range r.attemptSent {
		r.linkMessages[port].Set(float64(sent))
	}
	r.endedAt.SetToCurrentTime()
}
