package daemon

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/testkit"
)

func (c *cluster) probe(id int, what string) (status int, complaint string) {
	var stderr strings.Builder
	status = Main([]string{"--config", c.Dir.Config(id), "--probe", what}, nil, io.Discard, &stderr)
	return status, stderr.String()
}

func TestANodeWithoutItsNeighbourIsHealthyButNotReady(t *testing.T) {
	c := startCluster(t, "path:2", func(id int, _ *config.Node) bool { return id == 0 })
	for _, want := range []struct {
		id        int
		what      string
		status    int
		complaint string
	}{
		{0, "health", 0, ""},
		{0, "ready", 1, `the link to "1" is down; it has heard of 1 of the 2 members`},
		{1, "health", 1, "does not answer"},
	} {
		if status, complaint := c.probe(want.id, want.what); status != want.status || !strings.Contains(complaint, want.complaint) {
			t.Errorf("got %d and %q, want %+v", status, complaint, want)
		}
	}
}

func TestMetricsAgreeWithARun(t *testing.T) {
	c := startCluster(t, "path:4", nil)
	testkit.Eventually(t, "the node is ready", func() bool { status, _ := c.probe(1, "ready"); return status == 0 })
	record := c.run(request("sssp/sweep"))
	page := httptest.NewRecorder()
	c.daemons[1].metrics.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	value := func(series string) float64 {
		_, rest, _ := strings.Cut(page.Body.String(), "\ntorpor_"+series+" ")
		text, _, _ := strings.Cut(rest, "\n")
		return must(strconv.ParseFloat(text, 64))(t)
	}
	main := record.Nodes[1].Main
	for series, want := range map[string]float64{
		"last_run_awake_rounds": float64(main.Cost.MaxAwake), "last_run_max_congestion": float64(main.Cost.MaxCongestion),
		"last_run_radio_on_seconds": main.RadioOn.Seconds(), "replays_total": float64(record.Replays),
	} {
		if got := value(series); got != want {
			t.Errorf("%s is %v, want %v", series, got, want)
		}
	}
	for _, direction := range []string{"sent", "received"} {
		link, radio := value(`link_bytes_total{direction="`+direction+`",peer="0"}`), value(`radio_bytes_total{direction="`+direction+`"}`)
		if link == 0 || radio <= link {
			t.Errorf("%s: %v bytes on a link, and %v in all", direction, link, radio)
		}
	}
	if value("guard_seconds") == 0 || value("wake_lateness_seconds_count") == 0 {
		t.Errorf("the node has not slept:\n%s", page.Body)
	}
}
