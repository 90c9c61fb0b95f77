package metrics

import (
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/engine"
	"example.com/torpor/internal/node/mesh"
)

func newMetrics(usage *Usage) *Metrics {
	none, zero := func() time.Duration { return 0 }, func() int { return 0 }
	return New(&config.Node{Mesh: new(config.Mesh), Links: []config.Link{{Peer: "a"}, {Peer: "b"}}, Power: config.Power{AwakeWatts: 2, AsleepWatts: 0.5, JoulesPerByte: 0.01}}, Gauges{
		Usage: func() Usage { return *usage }, ClockError: none, ClockOffset: none, Members: zero, LinksUp: zero,
		LinkUp: func(int) bool { return true }, Ready: func() bool { return true }, ControlBytes: func() int64 { return 0 },
		Mesh: func() Mesh { return Mesh{Status: mesh.Status{Links: make([]mesh.LinkStatus, 2)}} },
	})
}

func scrape(m *Metrics) string {
	page := httptest.NewRecorder()
	m.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	return page.Body.String()
}

func wantSeries(t *testing.T, m *Metrics, want map[string]float64) {
	t.Helper()
	page := scrape(m)
	for series, value := range want {
		_, rest, _ := strings.Cut(page, "\ntorpor_"+series+" ")
		text, _, _ := strings.Cut(rest, "\n")
		if got, err := strconv.ParseFloat(text, 64); err != nil || math.Abs(got-value) > 1e-9 {
			t.Errorf("%s is %q, want %v", series, text, value)
		}
	}
}

func TestEnergyIsBookedToItsPeriod(t *testing.T) {
	usage := Usage{10 * time.Second, 10 * time.Second, 100, 0}
	m := newMetrics(&usage)
	m.RunJoined()
	usage = Usage{15 * time.Second, 11 * time.Second, 150, 250}
	m.RunEnded("sssp/sweep", runs.Done)
	usage = Usage{17 * time.Second, 13 * time.Second, 150, 250}
	wantSeries(t, m, map[string]float64{
		`estimated_energy_joules_total{part="awake",period="idle"}`: 24, `estimated_energy_joules_total{part="asleep",period="idle"}`: 0,
		`estimated_energy_joules_total{part="awake",period="run"}`: 2, `estimated_energy_joules_total{part="asleep",period="run"}`: 2,
		`estimated_energy_joules_total{part="bytes",period="run"}`: 3, `radio_bytes_total{direction="received"}`: 250,
		`period_seconds_total{period="run"}`: 5, `period_radio_on_seconds_total{period="run"}`: 1, "radio_on_seconds_total": 13,
	})
	usage.RadioOn -= time.Microsecond
	wantSeries(t, m, map[string]float64{"radio_on_seconds_total": 13})
}

func TestTheLastRunIsTheAcceptedAttemptOfOneThatWasDone(t *testing.T) {
	m := newMetrics(new(Usage))
	run := func(status runs.Status, awake int64, ports ...int) {
		m.RunJoined()
		for _, port := range ports {
			m.AttemptPrepared()
			m.Stepped(engine.Activity{AwakeRounds: awake, Sent: []clock.Frame{{Port: port}}})
		}
		m.MainAccepted(algos.Cost{MaxAwake: awake, MaxCongestion: 1}, Usage{3 * time.Second, time.Second, 60, 40})
		m.RunEnded("sssp/sweep", status)
	}
	run(runs.Done, 4, 0, 1)
	run(runs.Cancelled, 9, 0)
	wantSeries(t, m, map[string]float64{
		"last_run_awake_rounds": 4, `last_run_link_messages{peer="a"}`: 0, `last_run_link_messages{peer="b"}`: 1,
		"last_run_estimated_energy_joules": 4, "awake_rounds_total": 17, "run_active": 0,
	})
	if before, after := strings.Count(scrape(newMetrics(new(Usage))), "\ntorpor_"), strings.Count(scrape(m), "\ntorpor_"); before != after {
		t.Errorf("runs took the number of series from %d to %d", before, after)
	}
}

func TestTheDocsListEverySeries(t *testing.T) {
	docs, err := os.ReadFile("../../../docs/metrics.md")
	if err != nil {
		t.Fatal(err)
	}
	gateway, _ := newGateway(new(true))
	page := scrape(gateway)
	for _, match := range regexp.MustCompile(`# TYPE (torpor_\w+)`).FindAllStringSubmatch(page, -1) {
		if !regexp.MustCompile("`" + match[1] + "[`{]").Match(docs) {
			t.Errorf("the docs lack %s", match[1])
		}
	}
	for _, name := range regexp.MustCompile(`torpor_\w+`).FindAllString(string(docs), -1) {
		if !strings.Contains(page, "# TYPE "+name+" ") {
			t.Errorf("there is no %s", name)
		}
	}
}
