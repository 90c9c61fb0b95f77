// Package metrics is what one node exports to Prometheus. No label grows with the number of runs.
package metrics

import (
	"net/http"
	"regexp"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/engine"
	"example.com/torpor/internal/runs"
)

// Gauges are read at each scrape.
type Gauges struct {
	RadioOn, ClockError func() time.Duration
	Members, LinksUp    func() int
	Expires             time.Time
}

// Metrics holds one node's series. All exist from the start.
type Metrics struct {
	Violations prometheus.Counter
	// Frames that carry round data, by the path that they took.
	QUICFrames, SealedFrames prometheus.Counter

	registry       *prometheus.Registry
	awake          prometheus.Counter
	sent, received []prometheus.Counter // by port
	runs           *prometheus.CounterVec

	globalSent, globalReceived prometheus.Counter
	globalCap, globalLoad      prometheus.Gauge
	// mostGlobal is the value of globalLoad.
	mostGlobal int
}

// New takes the neighbours' names, by port.
func New(peers []string, gauges Gauges) *Metrics {
	m := &Metrics{registry: prometheus.NewRegistry()}
	liveHeap := collectors.GoRuntimeMetricsRule{Matcher: regexp.MustCompile(`^/gc/heap/live:bytes$`)}
	m.registry.MustRegister(collectors.NewGoCollector(collectors.WithGoCollectorRuntimeMetrics(liveHeap)), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(m.registry)
	counters := func(name, help string, labels ...string) *prometheus.CounterVec {
		return factory.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	gauge := func(name, help string, read func() float64) {
		factory.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, read)
	}

	m.awake = counters("torpor_awake_rounds_total", "Rounds that programs spent awake, in setup and replays too.").WithLabelValues()
	m.Violations = counters("torpor_timing_violations_total", "Attempts discarded because this node missed a message.").WithLabelValues()
	factory.NewCounterFunc(prometheus.CounterOpts{
		Name: "torpor_radio_on_seconds_total", Help: "Time with a link or overlay socket open, between runs too.",
	}, func() float64 { return gauges.RadioOn().Seconds() })
	gauge("torpor_clock_error_seconds", "Bound on this node's distance from the network's time.", func() float64 { return gauges.ClockError().Seconds() })
	gauge("torpor_overlay_members", "Members believed alive, this one included; 0 during a run.", func() float64 { return float64(gauges.Members()) })
	gauge("torpor_links_up", "Links that have a connection.", func() float64 { return float64(gauges.LinksUp()) })

	messages := counters("torpor_link_messages_total", "Program messages sent to a neighbour, or read from it.", "peer", "direction")
	for _, peer := range peers {
		m.sent = append(m.sent, messages.WithLabelValues(peer, "sent"))
		m.received = append(m.received, messages.WithLabelValues(peer, "received"))
	}
	global := counters("torpor_global_messages_total", "Program messages over the overlay.", "direction")
	m.globalSent, m.globalReceived = global.WithLabelValues("sent"), global.WithLabelValues("received")
	m.globalCap = factory.NewGauge(prometheus.GaugeOpts{Name: "torpor_global_cap", Help: "Global messages that a node may send, and receive, in a round of the latest run."})
	m.globalLoad = factory.NewGauge(prometheus.GaugeOpts{Name: "torpor_global_load_max", Help: "Most global messages sent, or received, in one round of the latest run."})
	gauge("torpor_certificate_expiry_timestamp_seconds", "When this node's certificate or its authority expires.", func() float64 { return float64(gauges.Expires.Unix()) })

	frames := counters("torpor_link_frames_total", "Frames of round data sent, retransmissions included.", "via")
	m.QUICFrames, m.SealedFrames = frames.WithLabelValues("quic"), frames.WithLabelValues("sealed")

	m.runs = counters("torpor_runs_total", "Runs that this node took part in.", "algorithm", "status")
	for _, entry := range catalog.All() {
		for _, status := range []runs.Status{runs.Done, runs.Failed, runs.Cancelled} {
			m.runs.WithLabelValues(entry.Name, string(status))
		}
	}
	return m
}

// RunBegan resets the gauges of the latest run.
func (m *Metrics) RunBegan(nodes int) {
	m.mostGlobal = 0
	m.globalLoad.Set(0)
	m.globalCap.Set(float64(algos.GlobalCap(nodes)))
}

// Stepped counts a program's completed step.
func (m *Metrics) Stepped(step engine.Activity) {
	m.awake.Add(float64(step.AwakeRounds))
	for _, frame := range step.Sent {
		m.sent[frame.Port].Inc()
	}
	for _, frame := range step.Received {
		m.received[frame.Port].Inc()
	}
	if load := max(step.GlobalSent, step.GlobalReceived); load > 0 {
		m.globalSent.Add(float64(step.GlobalSent))
		m.globalReceived.Add(float64(step.GlobalReceived))
		m.mostGlobal = max(m.mostGlobal, load)
		m.globalLoad.Set(float64(m.mostGlobal))
	}
}

// RunEnded counts a run. Any status but done and cancelled is a failure.
func (m *Metrics) RunEnded(algorithm string, status runs.Status) {
	if status != runs.Done && status != runs.Cancelled {
		status = runs.Failed
	}
	m.runs.WithLabelValues(algorithm, string(status)).Inc()
}

// Handler serves the series.
func (m *Metrics) Handler() http.Handler {
	// A compressor would cost each daemon a megabyte, for a page of a few kilobytes.
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{DisableCompression: true})
}
