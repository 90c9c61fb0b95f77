package graph

import (
	"math"
	"strings"
	"testing"
)

func labelledGraph(t *testing.T, labels ...string) *Graph {
	t.Helper()
	var b Builder
	for i := 0; i < len(labels); i += 2 {
		if err := b.SetLabel(labels[i], labels[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestLabelsAndPositionsFollowTheirNodes(t *testing.T) {
	oslo := Position{X: 10.7, Y: 59.9, Geographic: true}
	var b, copied Builder
	if b.SetLabel("b", "Oslo") != nil || b.SetPosition("b", oslo) != nil || b.AddNode("a") != nil {
		t.Fatal("a good node was refused")
	}
	g, _ := b.Build()
	if g.Hash() != labelledGraph(t, "a", "", "b", "").Hash() {
		t.Error("the hash depends on a label or a position")
	}
	if copied.CopyNode(g, 1) != nil || copied.CopyNode(g, 0) != nil {
		t.Fatal("a copy was refused")
	}
	g, _ = copied.Build()
	_, placed := g.Position(0)
	if at, ok := g.Position(1); !ok || at != oslo || g.Label(1) != "Oslo" || placed || g.Label(0) != "" {
		t.Errorf("the nodes have %+v", g.details)
	}
	for _, bad := range []Position{{X: math.NaN()}, {Y: math.Inf(-1)}, {Y: 91, Geographic: true}} {
		if b.SetPosition("a", bad) == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}

func TestLabelsAreFitToPrint(t *testing.T) {
	for label, want := range map[string]string{
		" New\n York ": "New York", "\x1b[2J\u202ex": "[2J x", "a": "", "x" + strings.Repeat("é", 200): "x" + strings.Repeat("é", 99),
	} {
		if got := labelledGraph(t, "a", label).Label(0); got != want {
			t.Errorf("%q became %q, want %q", label, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	g := labelledGraph(t, "1", "2", "2", "Zürich", "3", "None", "4", "None", "5", "Frankfurt am Main", "gateway", "")
	for typed, want := range map[string]string{
		"2": "2", "Zürich": "2", "Zu\u0308rich": "2", "gateway": "gateway",
		"None":      `"None" is the label of 2 nodes; use one of their ids: "3", "4"`,
		"zurich":    `"zurich" is not a node; did you mean "Zürich" (id "2")?`,
		"gatewya":   `"gatewya" is not a node; did you mean "gateway"?`,
		"Frankfurt": `"Frankfurt" is not a node; did you mean "Frankfurt am Main" (id "5")?`,
		"6":         `"6" is not a node; the names run from "1" to "gateway"`,
		"":          `"" is not a node; the names run from "1" to "gateway"`,
	} {
		id, err := g.Find(typed)
		got := g.Name(id)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", typed, got, want)
		}
	}
}
