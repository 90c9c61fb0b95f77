package e2e

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestDeployedPrometheusSeesAWholeMeshThroughItsGateway(t *testing.T) {
	needsTools(t, "ip", "nft", "prometheus")
	s := newVillage(t)
	const address = "127.0.0.1:9090"
	background(t, "ip", "netns", "exec", s.lan.desk, "prometheus", "--config.file", s.dir+"/monitoring/prometheus/prometheus.yml",
		"--storage.tsdb.path", t.TempDir(), "--web.listen-address", address)
	server := prometheus(func(path string) (string, error) {
		response, err := s.fetch(address, path)
		_, body, _ := strings.Cut(response, "\r\n\r\n")
		return body, err
	})
	server.awaitValue(t, "sum(torpor_ready)", 15)
	server.awaitValue(t, "count(up)", 1)
	compareIdleRadios(t, s)

	last := s.sweep("--source", "14")
	dashboard := func(name, node string) map[string][]string {
		return panelQueries(t, filepath.Join(s.dir, "monitoring", "dashboards", name), s.name, node)
	}
	whole := dashboard("network.json", "")
	for title, want := range map[string]float64{
		"Most awake rounds": float64(last.Cost.MaxAwake), "Worst congestion": float64(last.Cost.MaxCongestion), "Link messages": float64(last.Cost.Messages),
		"Nodes up": 15, "Nodes down": 0, "Link ends down": 0,
	} {
		server.awaitValue(t, whole[title][0], want)
	}
	server.awaitAnswers(t, whole)
	for name, node := range last.Nodes {
		one := dashboard("node.json", name)
		server.awaitValue(t, one["Last run: awake rounds"][0], float64(node.Awake))
		server.awaitValue(t, one["Last run: radio on"][0], node.RadioOn)
		server.awaitAnswers(t, one, dashboard("mesh.json", name))
	}
	server.awaitValue(t, "count(ALERTS) or vector(0)", 0)
	if page, _ := s.fetch(s.hosts["0"].address+":7001", "/readyz/mesh"); !strings.Contains(page, "200 OK") {
		t.Errorf("the gateway says %s", page)
	}

	_ = s.hosts["11"].process.Kill()
	server.awaitValue(t, whole["Nodes down"][0], 1)
	server.awaitValue(t, whole["Link ends down"][0], 1)
	server.awaitValue(t, `count(ALERTS{alertname="TorporNodeDown", instance="11"})`, 1)
}

// compareIdleRadios holds a scraped mesh against its twin without a gateway, in which nobody reports. Both are measured in the same span.
func compareIdleRadios(t *testing.T, scraped site) {
	twin := newSite(t, village, "--period", villagePeriod.String(), "--gateway", "0")
	configs, _ := filepath.Glob(twin.hosts["0"].root + "/etc/torpor/*/*/node.yaml")
	tool(t, "sed", append([]string{"-i", "/gateway: true/d"}, configs...)...)
	twin.lose(0)
	twin.boot()
	twin.awaitWhole()
	const radio, elapsed = "torpor_period_radio_on_seconds_total", "torpor_period_seconds_total"
	// read returns each node's two counters, of the scraped mesh and then of its twin.
	read := func() (totals [2]map[string][2]float64) {
		totals = [2]map[string][2]float64{{}, {}}
		page, _ := scraped.fetch(scraped.hosts["0"].address+":7001", "/metrics")
		reported := seriesOf(page)
		for name, h := range twin.hosts {
			page, _ := twin.fetch(h.address+":7001", "/metrics")
			own, labels := seriesOf(page), fmt.Sprintf(`{period="idle",instance=%q}`, name)
			if _, gateway := own["torpor_mesh_node_up{instance=\"1\"}"]; gateway {
				t.Fatal("the twin has a gateway")
			}
			if name == "0" {
				labels = `{period="idle"}`
			}
			totals[0][name] = [2]float64{reported[radio+labels], reported[elapsed+labels]}
			totals[1][name] = [2]float64{own[radio+`{period="idle"}`], own[elapsed+`{period="idle"}`]}
		}
		return totals
	}
	// By then both have stopped listening as newcomers, also in their latest reports.
	time.Sleep(10 * villagePeriod)
	before := read()
	time.Sleep(20 * villagePeriod)
	// A stall of the machine costs whichever node it hits many meetings' worth, so the span grows until that has evened out.
	await(t, func() error {
		var shares [2]float64
		for i, after := range read() {
			var each []float64
			for name, totals := range after {
				each = append(each, (totals[0]-before[i][name][0])/(totals[1]-before[i][name][1]))
			}
			slices.Sort(each)
			shares[i] = each[len(each)/2]
		}
		outcome := fmt.Errorf("the median radio is on for %.3f%% of the time, and for %.3f%% without reports", 100*shares[0], 100*shares[1])
		if shares[0] <= 1.25*shares[1] {
			t.Log(outcome)
			return nil
		}
		return outcome
	})
}
