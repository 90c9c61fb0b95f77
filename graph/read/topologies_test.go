package read

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/torpor/graph"
)

func topologyFolder(t *testing.T) string {
	folder := os.Getenv("TORPOR_TOPOLOGIES")
	if folder == "" {
		t.Skip("set TORPOR_TOPOLOGIES to a folder of real networks")
	}
	return folder
}

func tsvRows(t *testing.T, path string) (rows []map[string]string) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			row[names[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func readReal(t *testing.T, path string) *graph.Graph {
	result, err := File(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Graph
}

func TestRealTopologies(t *testing.T) {
	folder := topologyFolder(t)
	for _, row := range tsvRows(t, filepath.Join(folder, "index.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			g := readReal(t, filepath.Join(folder, row["file"]))
			got := fmt.Sprintf("%d %d %d %s", g.N(), g.M(), len(g.Components()), g.Class())
			if want := row["nodes"] + " " + row["edges"] + " " + row["components"] + " " + row["class"]; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			name := strings.TrimSuffix(filepath.Base(row["file"]), filepath.Ext(row["file"]))
			if row["format"] != "dense matrix" { // it has no canonical form
				checkRoundTrips(t, g)
				compareWeights(t, g, readReal(t, filepath.Join(folder, "canonical", name+".csv")))
			}
		})
	}
}

// compareWeights allows for the canonical files' rounding to whole numbers of at least 1.
func compareWeights(t *testing.T, g, canonical *graph.Graph) {
	one := g.Scale().Floor(graph.One)
	for v := range canonical.N() {
		id, ok := g.ID(canonical.Name(v))
		if !ok || len(g.Arcs(id)) != len(canonical.Arcs(v)) {
			t.Fatalf("node %s is missing or has other edges", canonical.Name(v))
		}
		for port, want := range canonical.Arcs(v) {
			got := g.Arcs(id)[port]
			if gap := max(got.Weight, one) - want.Weight*one; 2*max(gap, -gap) > one || g.Name(got.To) != canonical.Name(want.To) {
				t.Fatalf("%s to %s weighs %s, want %d", g.Name(id), g.Name(got.To), g.Scale().Format(got.Weight), want.Weight)
			}
		}
	}
}

func TestRealQuirks(t *testing.T) {
	folder := filepath.Join(topologyFolder(t), "quirks")
	for _, row := range tsvRows(t, filepath.Join(folder, "expected.tsv")) {
		g := readReal(t, filepath.Join(folder, row["file"]))
		got := fmt.Sprintf("%d %d %s", g.N(), g.M(), g.TotalWeight())
		if want := row["nodes"] + " " + row["edges"] + " " + row["total_weight"]; got != want {
			t.Errorf("%s: got %s, want %s", row["file"], got, want)
		}
	}
}
