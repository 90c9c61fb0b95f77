package metrics

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/engine"
)

const oddName = `say "no" \ {x}`

// parsed returns a page's values by series, apart for each instance.
func parsed(t *testing.T, page string) map[string]map[string]float64 {
	t.Helper()
	parser := expfmt.NewTextParser(model.UTF8Validation)
	families, err := parser.TextToMetricFamilies(strings.NewReader(page))
	if err != nil {
		t.Fatal(err)
	}
	byInstance := map[string]map[string]float64{"": {}, oddName: {}}
	for name, family := range families {
		samples(family, func(tail string, value float64) {
			label, instance := "instance="+quote(oddName)+",", ""
			if strings.Contains(tail, label) {
				instance = oddName
			}
			byInstance[instance][name+strings.Replace(tail, label, "", 1)] = value
		})
	}
	return byInstance
}

func newGateway(reached *bool) (*Metrics, func([]byte, time.Duration) error) {
	gateway := newMetrics(new(Usage))
	return gateway, gateway.NewBoard("gate", func() []api.Sighting { return []api.Sighting{{Name: oddName, Reached: *reached}} }).Follow(oddName)
}

func TestAGatewayGivesARoutersSeriesAsItWould(t *testing.T) {
	usage, reached := new(Usage), true
	router := newMetrics(usage)
	gateway, take := newGateway(&reached)
	reporter := router.NewReporter()
	for round := range 5 {
		usage.Elapsed, usage.RadioOn, usage.Sent = usage.Elapsed+1234567*time.Millisecond, usage.RadioOn+700*time.Microsecond, usage.Sent+1<<40
		router.WakeLateness.Observe(0.003 * float64(round))
		if round == 2 {
			router.Stepped(engine.Activity{AwakeRounds: 3, Sent: []clock.Frame{{Port: 1}}})
			router.RunEnded("sssp/sweep", runs.Done)
		}
		report := reporter.Next()
		if err := take(report, time.Minute); err != nil || round == 4 && len(report) > 100 {
			t.Fatalf("a report of %d bytes: %v", len(report), err)
		}
	}
	got := parsed(t, scrape(gateway))[oddName]
	for series, want := range parsed(t, scrape(router))[""] {
		if value, has := got[series]; strings.HasPrefix(series, "torpor_") && (!has && !strings.HasPrefix(series, runsFamily) || math.Abs(value-want) > 1e-6) {
			t.Errorf("%s is %v at the router, and %v at the gateway", series, want, value)
		}
	}
	if age := got["torpor_mesh_report_age_seconds{"]; age < 60 || age > 120 || got["torpor_mesh_node_up{"] != 1 {
		t.Errorf("got %v", got)
	}
	if nodes := gateway.board.Overview(); len(nodes) != 2 || nodes[0].Parent != "a" || !nodes[0].Ready || nodes[1].Name != "gate" {
		t.Errorf("got %+v", nodes)
	}

	reporter.Next()
	if err := take(reporter.Next(), 0); !errors.Is(err, ErrGap) {
		t.Errorf("after a lost report: %v", err)
	}
	reached = false
	if got := parsed(t, scrape(gateway))[oddName]; len(got) != 2 || got["torpor_mesh_node_up{"] != 0 {
		t.Errorf("a router that is down has %v", got)
	}
}

func FuzzAReport(f *testing.F) {
	f.Add(newMetrics(new(Usage)).NewReporter().Next())
	for _, tail := range []string{`{instance="gate",`, "{peer=\"a\"} 1\ntorpor_ready{", `{peer="a",peer="a",`, "_sum{"} {
		f.Add(appendSeries([]byte{0}, []series{{familyCode("torpor_ready"), tail}}))
	}
	f.Fuzz(func(t *testing.T, report []byte) {
		gateway, take := newGateway(new(true))
		_ = take(report, 0)
		if page := scrape(gateway); parsed(t, page)[""]["torpor_ready{"] != 1 || strings.Contains(page, `instance="gate"`) {
			t.Errorf("a router has spoilt the page:\n%s", page)
		}
	})
}

func BenchmarkAReport(b *testing.B) {
	reporter := newMetrics(new(Usage)).NewReporter()
	for b.Loop() {
		reporter.Next()
	}
}
