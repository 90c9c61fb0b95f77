// Package metrics is what one node exports to Prometheus. No label grows with the number of runs.
// docs/metrics.md lists the series.
package metrics

import (
	"net/http"
	"regexp"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	dto "github.com/prometheus/client_model/go"
	"github.com/prometheus/common/expfmt"

	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/node/engine"
)

// Metrics holds one node's series. All exist from the start.
// Scrapes may come at any time, but only one goroutine at a time may report what happens.
type Metrics struct {
	Violations, Replays prometheus.Counter
	// Frames that carry round data, by the path that they took.
	QUICFrames, SealedFrames prometheus.Counter
	// BytesSent and BytesReceived are indexed by port.
	BytesSent, BytesReceived []prometheus.Counter
	// Guard and WakeLateness are in seconds.
	Guard        prometheus.Gauge
	WakeLateness prometheus.Histogram

	// runtime holds Go's and the process's series, which are slow to read and go to no gateway.
	registry, runtime *prometheus.Registry
	// board is nil but at a gateway.
	board          *Board
	awake          prometheus.Counter
	sent, received []prometheus.Counter // by port

	globalSent, globalReceived prometheus.Counter

	energy *energyMeter
	runs   *runSeries
}

// New registers the series of a node.
func New(node *config.Node, gauges Gauges) *Metrics {
	m := &Metrics{registry: prometheus.NewRegistry(), runtime: prometheus.NewRegistry()}
	liveHeap := collectors.GoRuntimeMetricsRule{Matcher: regexp.MustCompile(`^/gc/heap/live:bytes$`)}
	m.runtime.MustRegister(collectors.NewGoCollector(collectors.WithGoCollectorRuntimeMetrics(liveHeap)))
	m.runtime.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	f := factory{promauto.With(m.registry)}
	gauges.register(f, node)
	if node.Mesh != nil {
		m.registry.MustRegister(meshCollector{node, gauges.Mesh})
	}
	m.energy, m.runs = newEnergyMeter(f, node.Power, gauges.Usage), newRunSeries(f, node.Links)

	m.awake = f.counters("torpor_awake_rounds_total", "Rounds that programs spent awake, in setup and replays too.").WithLabelValues()
	m.Violations = f.counters("torpor_timing_violations_total", "Attempts discarded because this node missed a message.").WithLabelValues()
	m.Replays = f.counters("torpor_replays_total", "Phases that this node started again, whichever node was the cause.").WithLabelValues()
	m.Guard = f.gauges("torpor_guard_seconds", "The guard of the latest attempt that slept; 0 before the first.").WithLabelValues()
	m.WakeLateness = f.NewHistogram(prometheus.HistogramOpts{
		Name: "torpor_wake_lateness_seconds", Help: "How long after its time the node woke from each sleep.",
		Buckets: []float64{.00025, .0005, .001, .0025, .005, .01, .025, .05, .1, .25, 1},
	})

	messages := f.counters("torpor_link_messages_total", "Program messages sent to a neighbour, or read from it.", "peer", "direction")
	bytes := f.counters("torpor_link_bytes_total", "Bytes of messages, knocks, promises and beacons on a link, before encryption.", "peer", "direction")
	for _, link := range node.Links {
		m.sent = append(m.sent, messages.WithLabelValues(link.Peer, "sent"))
		m.received = append(m.received, messages.WithLabelValues(link.Peer, "received"))
		m.BytesSent = append(m.BytesSent, bytes.WithLabelValues(link.Peer, "sent"))
		m.BytesReceived = append(m.BytesReceived, bytes.WithLabelValues(link.Peer, "received"))
	}
	global := f.counters("torpor_global_messages_total", "Program messages over the overlay.", "direction")
	m.globalSent, m.globalReceived = global.WithLabelValues("sent"), global.WithLabelValues("received")
	frames := f.counters("torpor_link_frames_total", "Frames of round data sent, retransmissions included.", "via")
	m.QUICFrames, m.SealedFrames = frames.WithLabelValues("quic"), frames.WithLabelValues("sealed")
	return m
}

// Stepped counts a program's completed step.
func (m *Metrics) Stepped(step engine.Activity) {
	m.awake.Add(float64(step.AwakeRounds))
	for _, frame := range step.Sent {
		m.sent[frame.Port].Inc()
		m.runs.attemptSent[frame.Port]++
	}
	for _, frame := range step.Received {
		m.received[frame.Port].Inc()
	}
	if load := max(step.GlobalSent, step.GlobalReceived); load > 0 {
		m.globalSent.Add(float64(step.GlobalSent))
		m.globalReceived.Add(float64(step.GlobalReceived))
		m.runs.raiseGlobalLoad(load)
	}
}

// Handler serves the series.
func (m *Metrics) Handler() http.Handler {
	// A compressor would cost each daemon a megabyte, for a page of a few kilobytes.
	all := prometheus.Gatherers{m.runtime, m.registry}
	page := promhttp.HandlerFor(all, promhttp.HandlerOpts{DisableCompression: true})
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if m.energy.catchUp(); m.board == nil {
			page.ServeHTTP(w, request)
			return
		}
		own, _ := all.Gather() // whatever it has read is still right
		w.Header().Set("Content-Type", string(expfmt.NewFormat(expfmt.TypeTextPlain)))
		m.board.writePage(w, own)
	})
}

func (m *Metrics) gather() []*dto.MetricFamily {
	m.energy.catchUp()
	families, _ := m.registry.Gather() // whatever it has read is still right
	return families
}

// Gauges are read at each scrape.
type Gauges struct {
	// Usage is the radio's since the node started.
	Usage                   func() Usage
	ClockError, ClockOffset func() time.Duration
	Members, LinksUp        func() int
	LinkUp                  func(port int) bool
	Ready                   func() bool
	Expires                 time.Time
	ControlBytes            func() int64
	// Mesh is read only if the node is a router.
	Mesh func() Mesh
}

func (g Gauges) register(f factory, node *config.Node) {
	gauge := func(name, help string, read func() float64) {
		f.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, read)
	}
	gauge("torpor_clock_error_seconds", "Bound on this node's distance from the network's time.", func() float64 { return g.ClockError().Seconds() })
	gauge("torpor_clock_offset_seconds", "The network's time less this node's own clock, which starts with the process.", func() float64 { return g.ClockOffset().Seconds() })
	gauge("torpor_overlay_members", "Members believed alive, this one included; 0 during a run. On a mesh, those that it has a route to.", func() float64 { return float64(g.Members()) })
	gauge("torpor_network_nodes", "Members that the network should have.", func() float64 { return float64(node.Network.Nodes) })
	gauge("torpor_links_up", "Links that have a connection, and on a mesh are in use.", func() float64 { return float64(g.LinksUp()) })
	gauge("torpor_ready", "1 if /readyz succeeds.", func() float64 { return oneIf(g.Ready()) })
	gauge("torpor_certificate_expiry_timestamp_seconds", "When this node's certificate or its authority expires.", func() float64 { return float64(g.Expires.Unix()) })
	f.NewCounterFunc(prometheus.CounterOpts{
		Name: "torpor_control_bytes_total", Help: "Bytes of calls between nodes, sent and received: on the admin port, or on a mesh's links.",
	}, func() float64 { return float64(g.ControlBytes()) })
	for port, link := range node.Links {
		f.NewGaugeFunc(prometheus.GaugeOpts{
			Name: "torpor_link_up", Help: "1 if the link has a connection, and on a mesh is in use.", ConstLabels: prometheus.Labels{"peer": link.Peer},
		}, func() float64 { return oneIf(g.LinkUp(port)) })
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

type factory struct{ promauto.Factory }

func (f factory) counters(name, help string, labels ...string) *prometheus.CounterVec {
	return f.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
}

func (f factory) gauges(name, help string, labels ...string) *prometheus.GaugeVec {
	return f.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, labels)
}
