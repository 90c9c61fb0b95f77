package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/torpor/internal/testkit"
)

// prometheus gets a path from a server, and returns the body.
type prometheus func(path string) (string, error)

func prometheusAt(address string) prometheus {
	return func(path string) (string, error) {
		client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: commandTimeout}
		response, err := client.Get("http://" + address + path)
		if err != nil {
			return "", err
		}
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		return string(body), err
	}
}

// query fails unless the answer has at least one series, and numbers in all.
func (p prometheus) query(expression string) (values []float64, err error) {
	body, err := p("/api/v1/query?" + url.Values{"query": {expression}}.Encode())
	if err != nil {
		return nil, err
	}
	var answer struct {
		Error string
		Data  struct {
			Result []struct{ Value [2]json.Number }
		}
	}
	// NaN is no JSON number, so it fails here.
	if err := json.Unmarshal([]byte(body), &answer); err != nil {
		return nil, fmt.Errorf("%s: %w", expression, err)
	}
	for _, series := range answer.Data.Result {
		value, _ := series.Value[1].Float64()
		values = append(values, value)
	}
	if values == nil {
		return nil, fmt.Errorf("%s gives no data %s", expression, answer.Error)
	}
	return values, nil
}

func (p prometheus) awaitValue(t *testing.T, expression string, want float64) {
	t.Helper()
	await(t, func() error {
		values, err := p.query(expression)
		// A result gives each node's time in whole microseconds.
		if err == nil && (len(values) != 1 || math.Abs(values[0]-want) > 2e-5) {
			err = fmt.Errorf("%s gives %v, want %v", expression, values, want)
		}
		return err
	})
}

func (p prometheus) awaitAnswers(t *testing.T, dashboards ...map[string][]string) {
	for _, panels := range dashboards {
		for _, queries := range panels {
			for _, query := range queries {
				await(t, func() error { _, err := p.query(query); return err })
			}
		}
	}
}

// panelQueries returns a dashboard's queries by panel, with the variables filled in as Grafana does.
func panelQueries(t *testing.T, path, job, node string) map[string][]string {
	var dashboard struct {
		Panels []struct {
			Title   string
			Targets []struct{ Expr string }
		}
	}
	if err := json.Unmarshal([]byte(tool(t, "cat", path)), &dashboard); err != nil {
		t.Fatal(err)
	}
	variables := strings.NewReplacer("$job", job, "${node:regex}", regexp.QuoteMeta(node), "$__rate_interval", "1m", "$__range", "15m")
	queries := map[string][]string{}
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			queries[panel.Title] = append(queries[panel.Title], variables.Replace(target.Expr))
		}
	}
	if len(queries) == 0 {
		t.Fatalf("%s has no queries", path)
	}
	return queries
}

func TestDeployedDashboardsShowTheRun(t *testing.T) {
	needsTools(t, "prometheus", "promtool")
	n, written := initNetwork(t, "--target", "systemd", "--hosts", placeOn(t, "127.0.0.1"), "--port", fmt.Sprint(freePorts(t)))
	configs, _ := filepath.Glob(n.dir + "/nodes/*/node.yaml")
	for _, config := range configs {
		// At one watt awake and nothing else, joules must equal seconds.
		tool(t, "sed", "-i", "-E", "/^store:/d; s/(awake_watts:).*/\\1 1/; s/(asleep_watts:|joules_per_byte:).*/\\1 0/", config)
		background(t, n.dir+"/bin/noded", "--config", config)
	}
	address := testkit.Address(t)
	server := prometheusAt(address)
	background(t, "prometheus", "--config.file", n.dir+"/monitoring/prometheus/prometheus.yml", "--storage.tsdb.path", t.TempDir(), "--web.listen-address", address)
	n.awaitWhole()
	server.awaitValue(t, "sum(torpor_ready)", 11)

	last := n.runBoth()
	var awake, radioOn float64
	for _, node := range last.Nodes {
		awake, radioOn = awake+float64(node.Awake), radioOn+node.RadioOn
	}
	panels := panelQueries(t, n.dir+"/monitoring/dashboards/network.json", written.Name, "")
	for title, want := range map[string]float64{
		"Most awake rounds": float64(last.Cost.MaxAwake), "Awake rounds of all nodes": awake,
		"Worst congestion": float64(last.Cost.MaxCongestion), "Link messages": float64(last.Cost.Messages),
		"Radio on, all nodes": radioOn, "Estimated energy, all nodes": radioOn,
		"Nodes up": 11, "Nodes down": 0, "Link ends down": 0,
	} {
		server.awaitValue(t, panels[title][0], want)
	}
	server.awaitValue(t, "max(torpor_last_run_duration_seconds)", last.WallSeconds)
	server.awaitValue(t, "max("+panels["Hottest links"][0]+")", float64(last.Cost.MaxCongestion))
	// Most of the time is idle, with the radio on, and the panels must say so.
	for _, title := range []string{"Duty cycle, idle time included", "Estimated power, all nodes"} {
		server.awaitValue(t, fmt.Sprintf(`count(topk(1, %s) and on (period) torpor_period_seconds_total{period="idle"})`, panels[title][0]), 1)
	}

	dashboards := []map[string][]string{panels}
	for name, node := range last.Nodes {
		panels := panelQueries(t, n.dir+"/monitoring/dashboards/node.json", written.Name, name)
		server.awaitValue(t, panels["Last run: awake rounds"][0], float64(node.Awake))
		dashboards = append(dashboards, panels)
	}
	server.awaitAnswers(t, dashboards...)

	for _, node := range n.status() {
		lintMetrics(t, node.Metrics)
	}
}

func lintMetrics(t *testing.T, address string) {
	response, err := (&http.Client{Transport: &http.Transport{DisableKeepAlives: true}}).Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	lint := exec.Command("promtool", "check", "metrics")
	lint.Stdin = response.Body
	if output, err := lint.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

func TestDeployedPrometheusFilesPassPromtool(t *testing.T) {
	needsTools(t, "promtool")
	for _, args := range [][]string{{"compose"}, {"kubernetes"}, {"systemd", "--hosts", placeOn(t, "a.example", "2001:db8::1")}} {
		n, written := initNetwork(t, append([]string{"--target"}, args...)...)
		config := n.dir + "/monitoring/prometheus/prometheus.yml"
		if args[0] == "kubernetes" {
			checkRelabelling(t, config, written.Name)
		}
		if output := tool(t, "promtool", "check", "config", config); !strings.Contains(output, "8 rules found") {
			t.Errorf("%s: %s", args[0], output)
		}
	}
	tool(t, "promtool", "test", "rules", "testdata/alerts_test.yml")
}

// checkRelabelling puts two ports of a pod in the place of Kubernetes discovery, which Debian builds Prometheus without.
func checkRelabelling(t *testing.T, config, job string) {
	const port = `{targets: ["127.0.0.1:%d"], labels: {__meta_kubernetes_pod_container_port_name: %s,
        __meta_kubernetes_pod_label_app_kubernetes_io_name: torpor, __meta_kubernetes_pod_annotation_torpor_node: $1 Oslo}}`
	text := regexp.MustCompile(`(?s)kubernetes_sd_configs:.*relabel_configs:`).ReplaceAllLiteralString(tool(t, "cat", config),
		fmt.Sprintf("static_configs: ["+port+", "+port+"]\n    relabel_configs:", 7000, "admin", 7001, "metrics"))
	if err := os.WriteFile(config, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	var kept []string
	for _, target := range decode[[]struct{ Labels map[string]string }](start(t, "promtool", "check", "service-discovery", "--timeout=2s", config, job).exits(0)) {
		if len(target.Labels) > 0 {
			kept = append(kept, target.Labels["instance"]+" at "+target.Labels["__address__"])
		}
	}
	if len(kept) != 1 || kept[0] != "$1 Oslo at 127.0.0.1:7001" {
		t.Errorf("it would scrape %q", kept)
	}
}
