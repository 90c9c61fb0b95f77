package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos/catalog"
)

const triangle = "source,target,weight\nOslo,Bergen,4.5\nBergen,=Bodø,1.25\nOslo,=Bodø,9\nAlta,,\n"

var blanks = regexp.MustCompile(` +`)

// shows checks for lines of output, whatever the columns' widths.
func (p *process) shows(lines ...string) {
	p.t.Helper()
	output := blanks.ReplaceAllString(p.exits(0).stdout.String(), " ")
	for _, line := range lines {
		if !strings.Contains(output, line) {
			p.t.Errorf("%v: no %q in:\n%s", p.Args[1:], line, &p.stdout)
		}
	}
}

func TestTheDemoNeedsNothingButCtl(t *testing.T) {
	onlyIfThorough(t) // it starts 80 daemons, and waits for many periods
	t.Parallel()
	demo := start(t, extended, "demo", "--json").exits(0)
	got := decode[struct {
		Sleeping result
		Awake    result `json:"always_awake"`
		Repaid   int64  `json:"runs_to_repay_awake_rounds"`
		Mesh     struct {
			Before, After pingResult
			Killed        string
			Idle          struct {
				Median float64 `json:"median_share"`
			} `json:"radio_idle"`
		}
	}](demo)
	if m := got.Mesh; !slices.Contains(m.Before.Replies[0].Path, m.Killed) || slices.Contains(m.After.Replies[0].Path, m.Killed) || m.Idle.Median <= 0 || m.Idle.Median > 0.5 {
		t.Errorf("got %+v", m)
	}
	saving := got.Awake.Cost.MaxAwake - got.Sleeping.Cost.MaxAwake
	if !got.Sleeping.Check.Passed || !got.Awake.Check.Passed || len(got.Sleeping.Nodes) != 40 || got.Awake.SlotSeconds != 0 ||
		got.Repaid*saving < got.Sleeping.Setup.MaxAwake || (got.Repaid-1)*saving >= got.Sleeping.Setup.MaxAwake {
		t.Errorf("got %.1500s", &demo.stdout)
	}
	start(t, installed, "demo").shows("sssp/sweep", "sssp/bellman-ford", "one-off setup", "the setup is repaid after", "kill -9 router", "reply in", "at the median router")
}

func TestOfflineCommands(t *testing.T) {
	t.Parallel()
	graph := writeFile(t, "triangle.csv", triangle)
	start(t, installed, "sim", "sssp", "--graph", graph, "--source", "Oslo", "--check").
		shows("node distance next hop awake rounds", "\n=Bodø 5.75 Bergen ", "\nOslo 0 - ", "\nAlta - - ", "check passed")
	start(t, installed, "sim", "sssp", "--graph", graph, "--source", "Oslo", "--threshold", "5.749", "--check").shows("\n=Bodø - - ", "\nBergen 4.5 Oslo ")
	start(t, installed, "sim", "sssp", "--graph", graph, "--source", "Oslo", "--weight", "none").shows("\n=Bodø 1 Oslo ")
	start(t, installed, "compare", "sssp", "--graph", "path:64", "--source", "0").shows("\nsssp/sweep ", "\nsssp/bellman-ford ", " passed\n")
	start(t, installed, "sim", "apsp", "--graph", graph, "--json").shows("\"=Bodø\": {\n \"dist\": 5.75,\n \"next\": \"Bergen\"\n")
	start(t, installed, "sim", "mst", "--graph", graph, "--check").shows("\nBergen [=Bodø, Oslo] ", "\nAlta [] ")
	start(t, installed, "graph", "info", graph, "--json").shows(`"nodes": 4`, `"edges": 3`, `"components": 2`, `"total_weight": 14.75`, `"weight_source"`, `"class"`)
	start(t, installed, "__complete", "run", "sssp/").shows("sssp/sweep\n", "sssp/bellman-ford\n")
	start(t, installed, "completion", "bash").shows("complete ")
	for _, entry := range catalog.All() {
		start(t, installed, "algos").shows(entry.Name + " (" + entry.Model.String() + ")")
	}
}

func TestTwoNetworksSideBySideWithRoutesAndMetrics(t *testing.T) {
	first, second := newNetwork(t, installed), newNetwork(t, installed)
	for _, up := range []*process{
		first.start("testnet", "up", "--graph", writeFile(t, "triangle.csv", triangle)),
		second.start("testnet", "up", "--graph", "grid:3x3"),
	} {
		up.exits(0)
	}
	nodes := second.status()
	before := scrape(t, nodes["4"])
	for _, series := range []string{
		"torpor_awake_rounds_total", `torpor_link_messages_total{direction="sent",peer="1"}`, `torpor_global_messages_total{direction="received"}`,
		"torpor_timing_violations_total", `torpor_runs_total{algorithm="sssp/sweep",status="failed"}`, `torpor_link_frames_total{via="sealed"}`,
	} {
		if value, exists := before[series]; !exists || value != 0 {
			t.Errorf("%s exists: %v, and is %v at the start", series, exists, value)
		}
	}

	background := second.start("run", "sssp/bellman-ford", "--source", "0", "--check")
	id := first.run("sssp", "--source", "Oslo", "--check").ID
	r := decode[result](background.exits(0))

	var sent, viaQUIC float64
	for name, node := range nodes {
		after := scrape(t, node)
		if after["torpor_awake_rounds_total"] != float64(r.Nodes[name].Awake) || after["torpor_radio_on_seconds_total"] < r.Nodes[name].RadioOn ||
			after[`torpor_runs_total{algorithm="sssp/bellman-ford",status="done"}`] != 1 || (after["torpor_clock_error_seconds"] == 0) != (name == "0") {
			t.Errorf("node %s: %+v, with metrics %v", name, r.Nodes[name], after)
		}
		for series, value := range after {
			if strings.HasPrefix(series, `torpor_link_messages_total{direction="sent"`) {
				sent += value
			}
		}
		viaQUIC += after[`torpor_link_frames_total{via="quic"}`]
	}
	if sent != float64(r.Cost.Messages) || viaQUIC < sent/2 {
		t.Errorf("the metrics show %v messages and %v frames on QUIC, and the result %d messages", sent, viaQUIC, r.Cost.Messages)
	}

	first.run("probe")
	start(t, installed, "routes", "--net", first.dir).shows("\n=Bodø Oslo 5.75 Bergen\n", "\nAlta - - -\n")
	start(t, installed, "routes", id, "--net", first.dir, "--format", "csv").shows("node,destination,dist,next\n", "\n'=Bodø,Oslo,5.75,Bergen\n", "\nOslo,Oslo,0,\n")
	routes := decode[struct {
		Routes map[string]map[string]map[string]json.RawMessage
	}](first.start("routes", id).exits(0)).Routes
	if route := routes["Bergen"]["Oslo"]; string(route["dist"]) != "4.5" || string(route["next"]) != `"Oslo"` {
		t.Errorf("got %s", routes)
	}
	first.run("apsp", "--check")
	start(t, installed, "routes", "--net", first.dir).shows("\nOslo =Bodø 5.75 Bergen\n", "\nBergen Bergen 0 -\n", "\nAlta Alta 0 -\n")
	start(t, installed, "status", "--net", first.dir).shows("\nOslo alive 2/2 ", "4 of 4 nodes alive")
	start(t, installed, "compare", "apsp", "--net", first.dir).shows("max radio on", " passed ")
	first.start("routes", "no-such-run").complains(2, "no node holds such a run")
	first.start("testnet", "up", "--graph", "path:3").complains(2, "another graph")
}

func TestBadInputGetsOneMessage(t *testing.T) {
	negative := writeFile(t, "negative.csv", "source,target,weight\na,b,1\nb,c,-2\n")
	for want, args := range map[string]string{
		"missing.csv":                         "run sssp --source 0 --graph missing.csv",
		"negative":                            "run sssp --source a --graph " + negative,
		`source "9" is not`:                   "run sssp --source 0,9 --graph path:3",
		"sssp/sweep":                          "run sssp/nope --source 0 --graph path:3",
		"needs a source":                      "sim sssp --graph path:3",
		"has no sources":                      "sim probe --source 0 --graph path:3",
		"no parameter --rounds":               "sim sssp --source 0 --rounds 3 --graph path:3",
		"--threshold: -1 is":                  "sim sssp --source 0 --threshold -1 --graph path:3",
		`"1.5" is not a whole`:                "sim bfs --source 0 --threshold 1.5 --graph path:3",
		`"0" is not a number from`:            "sim sssp/rounding --source 0 --epsilon 0 --graph path:3",
		"not one of thinned, rozhon-ghaffari": "sim bfs/low-energy --source 0 --cover none --graph path:3",
		"--slot is -1s":                       "run probe --slot -1s --graph path:3",
		"--guard is 0s":                       "run probe --guard 0 --graph path:3",
		"not both":                            "run probe --graph path:3 --net x",
		"name a graph":                        "run probe",
		"holds no network":                    "status --net nowhere",
		"TORPOR_NET":                          "testnet down",
		"holds other files":                   "testnet up --graph path:2 --net " + filepath.Dir(negative),
		"use the simulator":                   "run probe --graph path:5000",
		"did you mean status?":                "statsu --net x",
		"unknown command \"upp\"":             "testnet upp",
		"unknown flag: --nope":                "sim --nope",
		"usage: ctl sim ALGO":                 "sim",
	} {
		p := start(t, installed, strings.Fields(args)...)
		p.complains(2, want)
		if left, _ := os.ReadDir(p.temp); strings.Count(p.stderr.String(), "\n") != 1 || p.stdout.Len() > 0 || len(left) > 0 {
			t.Errorf("%s: left %v, and wrote:\n%s%s", args, left, &p.stdout, &p.stderr)
		}
	}
	noded := filepath.Join(filepath.Dir(installed), "noded")
	start(t, noded).complains(2, "--config")
	start(t, noded, "--config", writeFile(t, "node.yaml", "version: 1\ntitle: x\n")).complains(2, "node.yaml", "line 2", `unknown key "title"`)
}

func TestTheBenchmarkGivesFiguresWithBaselines(t *testing.T) {
	t.Parallel()
	figures := decode[struct {
		Figures []struct {
			Value    float64
			Baseline float64 `json:"baseline_value"`
		}
	}](start(t, installed, "bench", "meeting", "--repeats", "1", "--json").exits(0)).Figures
	if len(figures) != 1 || figures[0].Value <= 0 || figures[0].Baseline <= 0 {
		t.Errorf("got %+v", figures)
	}
	start(t, installed, "bench", "nope").complains(2, "choose from exchange")
}

func TestHelpAndCompletionRefuseUnknownWords(t *testing.T) {
	for _, args := range [][]string{{"help", "bogus"}, {"help", "graph", "bogus"}, {"completion", "bogus"}} {
		start(t, installed, args...).complains(2, `unknown command "bogus"`)
	}
	start(t, installed, "help", "graph", "info").shows("ctl graph info G")
	start(t, installed, "help", "sim").shows("one cluster (default: 1)")
	start(t, installed, "completion", "bash").shows("bash completion")
}
