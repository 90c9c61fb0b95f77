package catalog_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func TestEveryEntryIsFoundUnderItsOwnName(t *testing.T) {
	seen := map[string]bool{}
	for _, entry := range catalog.All() {
		if seen[entry.Name] || strings.Count(entry.Name, "/") != 1 || entry.Main == nil {
			t.Errorf("%q needs a name of its own, of the form problem/method, and a Main", entry.Name)
		}
		seen[entry.Name] = true
		if found, err := catalog.Find(entry.Name); err != nil || found.Name != entry.Name {
			t.Errorf("Find(%q) = %q, %v", entry.Name, found.Name, err)
		}
	}
}

func TestABareProblemMeansItsFirstMethod(t *testing.T) {
	for problem, want := range map[string]string{"sssp": "sssp/sweep", "bfs": "bfs/flood", "probe": "probe/exchange"} {
		if found, err := catalog.Find(problem); err != nil || found.Name != want {
			t.Errorf("Find(%q) = %q, %v; want %s", problem, found.Name, err, want)
		}
	}
}

func TestErrorsListWhatExists(t *testing.T) {
	for _, name := range []string{"", "routes", "sssp/", "sssp/dijkstra"} {
		if _, err := catalog.Find(name); err == nil || !strings.Contains(err.Error(), "sssp/sweep") {
			t.Errorf("Find(%q) gives the error %v", name, err)
		}
	}
	if _, err := catalog.Methods("routes"); err == nil || !strings.Contains(err.Error(), "sssp, ") {
		t.Errorf("Methods gives the error %v", err)
	}
}

func find(t *testing.T, name string) catalog.Entry {
	t.Helper()
	entry, err := catalog.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	return entry
}

func holding(field string, lengths ...int64) (outputs []algos.Output) {
	for _, length := range lengths {
		outputs = append(outputs, algos.Output{{Name: field, Value: algos.Distance(length)}})
	}
	return outputs
}

func TestTheSparseMethodsMustBeExactOnlyOnATree(t *testing.T) {
	for name, outputs := range map[string][]algos.Output{
		"sssp/hybrid-sparse":     holding("dist", 0, 1, 3, 3),
		"diameter/hybrid-sparse": holding("diameter", 6, 6, 6, 6),
	} {
		for spec, passes := range map[string]bool{"cycle:4": true, "path:4": false} {
			if err := find(t, name).Check(algotest.Generate(t, spec), algos.Task{Sources: []int{0}}, outputs); (err == nil) != passes {
				t.Errorf("%s on %s: %v", name, spec, err)
			}
		}
	}
}

func TestOnlyALongDistanceIsPutDownToTheMeasuredFactor(t *testing.T) {
	g, task := algotest.Generate(t, "path:2"), algos.Task{Sources: []int{0}}
	for dist, excused := range map[int64]bool{5: true, 0: false} {
		err := find(t, "sssp/shortcuts").Check(g, task, holding("dist", 0, dist))
		if err == nil || strings.Contains(err.Error(), "only measured, not proved") != excused {
			t.Errorf("%d for a distance of 1: %v", dist, err)
		}
	}
}

func TestKdomNeedsK(t *testing.T) {
	g, validate := algotest.Generate(t, "path:2"), find(t, "kdom").Validate
	if validate(g, algos.Task{}) == nil || validate(g, algos.Task{Params: algos.Params{"k": 0}}) != nil {
		t.Error("want a refusal just when k is missing")
	}
}

// The model lets n times the largest weight, and the sum of all values, reach 2^61.
func TestEveryMethodIsRightAtTheGreatestWeights(t *testing.T) {
	required := map[string]algos.Params{"kdom": {"k": 2}, "verify": {"property": 0}}
	answered := map[string]bool{}
	for _, spec := range []string{"path:2", "path:16", "cycle:16", "triangles:15", "fan:16", "cliques:1x2,size=8"} {
		g := heaviest(t, algotest.Generate(t, spec))
		for _, entry := range catalog.All() {
			task := algos.Task{Seed: 1, Sources: []int{0}, Params: required[entry.Problem()]}
			task.Inputs = slices.Repeat([]algos.Input{{Value: 1 << 61 / int64(g.N())}}, g.N())
			result, err := sim.New(g).Run(t.Context(), entry.Program, task)
			if _, refused := errors.AsType[algos.Refusal](err); refused || entry.Check == nil {
				continue
			}
			if answered[entry.Name] = true; err == nil {
				err = entry.Check(g, task, result.Outputs())
			}
			if err != nil {
				t.Errorf("%s on %s: %v", entry.Name, spec, err)
			}
		}
	}
	for _, entry := range catalog.All() {
		if entry.Check != nil && !answered[entry.Name] {
			t.Errorf("%s refused every graph", entry.Name)
		}
	}
}

// heaviest gives the edges weights at or just under the limit.
func heaviest(t *testing.T, shape *graph.Graph) *graph.Graph {
	t.Helper()
	var edges []algotest.Edge
	for id := range shape.N() {
		for _, arc := range shape.Arcs(id) {
			edges = append(edges, algotest.Edge{From: id, To: arc.To, Weight: graph.Decimal(1<<61/int64(shape.N()) - int64(id*arc.To%3))})
		}
	}
	return algotest.Build(t, shape.N(), edges...)
}
