package inputs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/contract/runs"
)

func savedAs(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func cities(t *testing.T) *graph.Graph {
	t.Helper()
	loaded, err := read.File(savedAs(t, `graph [ node [ id 1 label "Oslo" ] node [ id 2 label "Bergen" ] node [ id 3 label "1" ]
		edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]`), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Graph
}

func TestRequestsHoldIDsOnly(t *testing.T) {
	typed := runs.Request{Sources: []string{"Bergen", "1"}, Params: map[string]string{"from": "Oslo", "property": "Bergen"}}
	program := algos.Program{Params: []algos.Param{{Name: "from", Kind: algos.NodeName}, {Name: "property", Kind: algos.Choice}}}
	sent, err := WithoutLabels(typed, program, cities(t))
	if got := fmt.Sprint(sent.Sources, sent.Params, err); got != "[2 1] map[from:1 property:Bergen] <nil>" {
		t.Errorf("got %s", got)
	}
	if _, err := runs.FindNode(cities(t), "Oslo"); err == nil {
		t.Error("a label in a request would work in the simulator, and fail on daemons")
	}
}

func TestValuesTakeLabels(t *testing.T) {
	values, _, err := Values(savedAs(t, "node,value\nOslo,5\nBergen,6\n3,7\n"), cities(t), algos.NodeWeights)
	if got := fmt.Sprint(values, err); got != "[{1  5} {2  6} {3  7}] <nil>" {
		t.Errorf("got %s", got)
	}
	_, _, err = Values(savedAs(t, "node,value\nOslo,5\n1,6\n"), cities(t), algos.NodeWeights)
	if err == nil || !strings.Contains(err.Error(), `input:3: node "1" has a row on line 2`) {
		t.Errorf("a node under two names gave %v", err)
	}
}

func TestSubgraphsTakeLabels(t *testing.T) {
	for text, want := range map[string]string{
		"source,target\nBergen,Oslo\n": "[[2 1]] []",
		"source,target\nBergn,Oslo\n":  `did you mean "Bergen" (id "2")?`,
		`graph [ node [ id 0 label "Oslo" ] node [ id 1 label "Bergen" ] edge [ source 0 target 1 ] ]`: "[[1 2]] [the subgraph's ids are not",
		`graph [ node [ id 1 label "3" ] node [ id 2 ] edge [ source 1 target 2 ] ]`:                   "[[1 2]] [the subgraph's nodes were matched by their ids",
	} {
		if got := fmt.Sprint(Subgraph(savedAs(t, text), cities(t))); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
