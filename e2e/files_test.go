package e2e

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestValuesKeepTheirUnits(t *testing.T) {
	for _, text := range []string{
		"node,part,value\n0,a,1.5\n1,a,-2\n2,b,1200\n3,b,4\n",
		"\ufeffReadings by node, part and value\r\n\r\nValue;Note;NODE;Part\r\n1,5;;0;a\r\n\u22122;x;1;a\r\n;;;\r\n1.200,0;;2;b\r\n4;;3;b\r\n",
	} {
		args := []string{"sim", "aggregate", "--graph", "path:4", "--values", writeFile(t, "values.csv", text), "--check"}
		start(t, installed, args...).shows("\n0 -0.5 ", "\n3 1204 ")
		start(t, installed, append(args, "--op", "min", "--json")...).shows(`"value": -2`, `"value": 4`)
	}
}

func TestBadInputFilesAreRefusedByName(t *testing.T) {
	const header = "node,part,value\n"
	for want, c := range map[string]struct{ args, text string }{
		`input.csv: node "2" has no row`:             {"aggregate --values", header + "0,a,1\n1,a,1\n"},
		`input.csv: part "a" is not connected`:       {"aggregate --values", header + "0,a,1\n1,b,1\n2,a,1\n"},
		`input.csv:3: "7" is not a node`:             {"aggregate --values", header + "0,a,1\n7,a,1\n"},
		`input.csv:3: node "0" has a row on line 2`:  {"aggregate --values", header + "0,a,1\n0,a,2\n"},
		`input.csv:2: "many" is not a number`:        {"aggregate --values", header + "0,a,many\n"},
		`input.csv:2: the row "0" has no value`:      {"aggregate --values", header + "0,a\n"},
		"input.csv:2: the row has more cells":        {"aggregate --values", header + "0,a,1,5\n"},
		"a first line such as node,part,value":       {"aggregate --values", "node,value\n0,1\n"},
		"add up to more than":                        {"aggregate --values", header + "0,a,9e12\n1,a,0.000001\n2,a,1\n"},
		"xor needs whole numbers":                    {"aggregate --op xor --values", header + "0,a,1\n1,a,1.5\n2,a,1\n"},
		"takes no values":                            {"mst --values", header},
		`input.csv: the network has no link between`: {"components --subgraph", "source,target\n0,2\n"},
		`input.csv: "x" is not a node`:               {"components --subgraph", "source,target\n0,x\n"},
		"takes no subgraph":                          {"mst --subgraph", "source,target\n"},
		"is not a subgraph; leave out --out":         {"diameter --out", ""},
		`--from: "9" is not a node`:                  {"verify --property st-cut --from 9 --to 0 --subgraph", "source,target\n"},
	} {
		args := append(strings.Fields("sim --graph path:3 "+c.args), writeFile(t, "input.csv", c.text))
		start(t, installed, args...).complains(2, want)
	}
	start(t, installed, "sim", "aggregate", "--graph", "path:3").complains(2, "needs --values")
	start(t, installed, "sim", "mst", "--graph", "path:3", "--out", "no/such/folder.csv").complains(2, "cannot write no/such/folder.csv")
}

func TestAnEmptySubgraphIsNotTheDefault(t *testing.T) {
	t.Parallel()
	args := []string{"verify", "--property", "k-components", "--k", "3", "--check", "--json", "--graph", "path:3"}
	start(t, installed, append([]string{"run", "--subgraph", writeFile(t, "none.csv", "source,target\n")}, args...)...).shows(`"holds": true`)
	start(t, installed, append([]string{"sim"}, args...)...).shows(`"holds": false`)
}

func TestAnAnswerWrittenOutReadsBack(t *testing.T) {
	graph, out := writeFile(t, "awkward.csv", awkward), filepath.Join(t.TempDir(), "out.csv")
	info := func(edges, weight string) {
		t.Helper()
		start(t, installed, "graph", "info", out, "--json").shows(`"nodes": 13`, `"edges": `+edges+",", `"total_weight": `+weight+",")
	}
	start(t, installed, "sim", "mst", "--graph", graph, "--out", out).exits(0)
	info("10", "30.751")
	start(t, installed, "sim", "verify", "--graph", graph, "--subgraph", out, "--property", "has-cycle").complains(1, "does not apply")
	start(t, installed, "sim", "components", "--graph", graph, "--subgraph", out, "--check").exits(0)
	start(t, installed, "sim", "sssp", "--graph", graph, "--source", "x", "--out", out).exits(0)
	info("2", "6")

	const cliques = "cliques:2x2,size=64"
	start(t, installed, "sim", "spanner", "--graph", cliques, "--out", out).exits(0)
	whole, thinned := simulate(t, installed, cliques, "bfs", "--source", "0"), simulate(t, installed, out, "bfs", "--source", "0", "--check")
	if len(thinned.Nodes) != len(whole.Nodes) || thinned.Cost.Messages*2 > whole.Cost.Messages || thinned.Cost.Rounds > whole.Cost.Rounds+6 {
		t.Errorf("a search costs %+v on the spanner, and %+v on the whole graph", thinned.Cost, whole.Cost)
	}
}

func TestCompareSkipsWhatDoesNotApply(t *testing.T) {
	start(t, installed, "compare", "sssp", "--graph", "grid:3x3", "--source", "0").shows("\nsssp/hybrid - - - - - - - skipped", "not a cactus")
	start(t, installed, "sim", "sssp/hybrid", "--graph", "grid:3x3", "--source", "0").complains(1, "not a cactus", "sssp/sweep")
}

func TestOutSparesInputsAndNetworks(t *testing.T) {
	graph, values := writeFile(t, "g.csv", "source,target\n0,1\n"), writeFile(t, "v.csv", "node,value\n0,1\n1,2\n")
	net := filepath.Join(t.TempDir(), "net")
	start(t, installed, "init", "--graph", graph, "--net", net, "--target", "compose").exits(0)
	for _, args := range [][]string{
		{"sim", "mst", "--graph", graph, "--out", graph},
		{"run", "mst", "--graph", graph, "--out", graph},
		{"run", "mst", "--net", net, "--out", filepath.Join(net, "graph.csv")},
		{"compare", "cds", "--graph", graph, "--values", values, "--out", values},
		{"graph", "convert", graph, graph},
	} {
		start(t, installed, args...).complains(2, "would overwrite")
	}
	start(t, installed, "sim", "mst", "--graph", graph, "--out", filepath.Join(net, "tree.csv")).exits(0)
	start(t, installed, "sim", "mst", "--graph", graph, "--out", "-").complains(2, "--out needs a file")
	start(t, installed, "report", "saved.json", "--out", "-").complains(2, "--out needs a file")
	start(t, installed, "compare", "mst", "--graph", graph, "--out", "-").complains(2, "end the name with")
}
