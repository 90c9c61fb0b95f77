package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const labelled = `graph [
  node [ id 1 label "Oslo" Longitude 10.7 Latitude 59.9 ]
  node [ id 2 label "Bergen" Longitude 5.3 Latitude 60.4 ]
  edge [ source 1 target 2 weight 4.5 ]
]`

// wrote checks a file in the working directory of a process that has ended.
func (p *process) wrote(name string, fragments ...string) {
	p.t.Helper()
	text, err := os.ReadFile(filepath.Join(p.temp, name))
	for _, fragment := range fragments {
		if !strings.Contains(string(text), fragment) {
			p.t.Errorf("%v: want %q in %s: %v", p.Args[1:], fragment, name, err)
		}
	}
}

func TestReportDrawsAFileOrAStoredRun(t *testing.T) {
	t.Parallel()
	network := up(t, installed, writeFile(t, "labelled.gml", labelled))
	run := network.start("run", "sssp", "--source", "1", "--slot", "0").exits(0)
	live, file := decode[result](run), writeFile(t, "result.json", run.stdout.String())
	if bergen := live.Graph.Nodes[1]; bergen.Label != "Bergen" || bergen.Position.Y != 60.4 || len(live.Nodes["2"].Spells) == 0 {
		t.Errorf("got %+v", live)
	}
	for _, p := range []*process{
		start(t, installed, "report", file, "--out", "page.html"),
		network.start("report", live.ID, "--out", "page.html"),
		network.start("report", "--out", "page.html"),
	} {
		p.exits(0).wrote("page.html", "default-src 'none'", `"label":"Bergen"`, `"dist":["0","4.5"]`, "at their coordinates", live.ID)
	}
	start(t, installed, "show", "--net", network.dir).shows("\n2 (Bergen) 4.5 1 (Oslo) ")

	start(t, installed, "report", file).complains(2, "--out")
	start(t, installed, "report", file, "--out", file).complains(2, "would overwrite")
	start(t, installed, "report", "missing.json", "--out", "page.html").complains(2, "missing.json: no such file")
	start(t, installed, "report", writeFile(t, "cut.json", run.stdout.String()[:200]), "--out", "page.html").complains(2, "cut.json: the file is cut short")
	network.start("report", "no-such-run", "--out", "page.html").complains(2, "no node holds such a run")

	// A run that is stopped at the limit leaves the network free for the next method.
	slow := network.start("compare", "probe", "--rounds", "1000000000", "--time-limit", "300ms").exits(1)
	if results := decode[struct{ Results []result }](slow).Results; len(results) != 2 || !strings.Contains(results[1].Error, "not finished after 300ms") {
		t.Errorf("got %+v", results)
	}
}

func TestCompareWritesItsPageAndCurves(t *testing.T) {
	t.Parallel()
	compare := func(args string) *process { return start(t, installed, strings.Fields("compare "+args)...) }

	once := compare("sssp --methods hybrid,sssp/sweep --graph grid:3x3 --source 0 --out page.html --out table.csv --json").exits(0)
	once.wrote("page.html", "not a cactus", `"algorithm":"sssp/sweep"`)
	once.wrote("table.csv", "method,rounds,", "\nsssp/hybrid,,,", ",skipped,the network is not a cactus")
	start(t, installed, "report", writeFile(t, "saved.json", once.stdout.String()), "--out", "again.html").exits(0).wrote("again.html", "not a cactus")

	curves := compare("sssp --methods bellman-ford,low-congestion --graph skip:N --sizes 64,16 --out curves.csv --out curves.svg --out curves.html")
	curves.shows("max congestion: sssp/low-congestion is below sssp/bellman-ford from 64 nodes")
	curves.wrote("curves.csv", "graph,nodes,edges,method,rounds,", "reason\nskip:16,16,29,sssp/bellman-ford,31,")
	curves.wrote("curves.svg", "<title>sssp/low-congestion on skip:64: 11</title>")
	curves.wrote("curves.html", "<svg", "from 64 nodes")
	compare("aggregate --methods flood --graph apex:2xN --sizes 4,8").shows("\n 9 aggregate/flood ", "\n 17 aggregate/flood ", " passed\n")
	compare("bfs --methods flood --graph grid --sizes 2x2,3x5 --json").shows(`"graph": "grid:3x5"`)

	slow := compare("probe --methods exchange --rounds 1000000000000 --graph path:N --sizes 2,3 --time-limit 50ms").exits(1)
	if text := slow.stdout.String(); !strings.Contains(text, "at 2 nodes: it had not finished after 50ms") || !strings.Contains(text, "at 3 nodes: not tried") {
		t.Errorf("got:\n%s", text)
	}
	for args, want := range map[string]string{
		"sssp --graph path:3 --source 0 --methods nope":   "--methods: unknown algorithm",
		"sssp --graph path:3 --source 0 --out curves.svg": "a plot needs --sizes",
		"sssp --graph path:3 --source 0 --out curves.pdf": "end the name with",
		"sssp --graph net.csv --sizes 4,8":                "needs a generator",
		"sssp --graph grid:N --sizes 4,8":                 "grid:2xN",
		"sssp --graph path:N --sizes 8,4 --source 5":      `path:4: `,
		"aggregate --graph path:N --sizes 4 --values x":   "fits one size only",
	} {
		compare(args).complains(2, want)
	}
}
