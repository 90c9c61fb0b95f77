package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const labelledCities = `graph {
	1 [label="Oslo", lat=59.9, lon=10.7]; 2 [label="Portland, OR"]; 3 [label="None"]; 4 [label="None"]
	1 -- 2 [weight=2.5]; 2 -- 3 [weight=1]; 3 -- 4 [weight=1]; 4 -- 1 [weight=9]
}`

type graphInfo struct {
	Format, Topology string
	Edges            int
	Labelled         int `json:"labelled_nodes"`
	Placed           int `json:"placed_nodes"`
}

func infoOf(t *testing.T, path string) graphInfo {
	t.Helper()
	return decode[graphInfo](start(t, installed, "graph", "info", path, "--json").exits(0))
}

func TestGraphsConvertAndReadBack(t *testing.T) {
	t.Parallel()
	original, folder := writeFile(t, "cities", labelledCities), t.TempDir()
	topology := infoOf(t, original).Topology
	for name, want := range map[string]graphInfo{
		"g.csv": {"csv", topology, 4, 0, 0}, "g.GraphML": {"graphml", topology, 4, 4, 1}, "g.gv": {"dot", topology, 4, 4, 1}, "g.json": {"json", topology, 4, 4, 1},
	} {
		out := filepath.Join(folder, name)
		start(t, installed, "graph", "convert", original, out).shows("wrote 4 nodes and 4 edges, as " + want.Format)
		if got := infoOf(t, out); got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
	tree := filepath.Join(folder, "tree.graphml")
	start(t, installed, "sim", "sssp", "--graph", original, "--source", "Oslo", "--out", tree).exits(0)
	if got := infoOf(t, tree); got.Format != "graphml" || got.Edges != 3 || got.Labelled != 4 {
		t.Errorf("the tree is %+v", got)
	}

	table := writeFile(t, "table", "line;a;b;minutes\n7;=cmd;x;1,5\n")
	start(t, installed, "graph", "convert", table, "-").complains(2, "table:1:", "--ends")
	start(t, installed, "graph", "convert", table, "-", "--ends", "a,b", "--weight", "minutes").shows("source,target,weight\n'=cmd,x,1.5\n")
	start(t, installed, "graph", "convert", "path:2", "-", "--to", "dot").shows(`"0" -- "1"`)
	start(t, installed, "graph", "convert", "path:2", "g.gml").complains(2, "--to")
	start(t, installed, "graph", "info", original, "--format", "gml").complains(2, "cities")
	start(t, installed, "graph", "info", "-").complains(2, "standard input: nothing is piped in")

	kept := filepath.Join(folder, "g.csv")
	start(t, installed, "graph", "convert", table, kept).exits(2)
	if text, _ := os.ReadFile(kept); !strings.Contains(string(text), "1,2,2.5") {
		t.Errorf("a refused graph replaced the file with:\n%s", text)
	}
}

func TestGraphLabelsNameLiveNodes(t *testing.T) {
	t.Parallel()
	network := up(t, installed, writeFile(t, "cities", labelledCities))
	dist := func(node string, args ...string) string {
		output, _ := json.Marshal(network.run(append([]string{"sssp/bellman-ford"}, args...)...).Nodes[node].Output["dist"])
		return string(output)
	}
	if near, far := dist("3", "--source", "Portland, OR,Oslo", "--via", "Oslo"), dist("4", "--source", "Oslo"); near != "1" || far != "4.5" {
		t.Errorf("the distances are %s and %s", near, far)
	}
	network.start("run", "sssp", "--source", "None").complains(2, `label of 2 nodes`, `"3", "4"`)
	network.start("testnet", "kill", "Olso").complains(2, `did you mean "Oslo" (id "1")?`)
	network.start("testnet", "set", "--link", "Oslo", "Portland, OR", "--delay", "1ms").exits(0)
	network.start("testnet", "cut", "Oslo", "3").complains(2, "no link between")
}
