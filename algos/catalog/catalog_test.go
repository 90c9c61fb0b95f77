package catalog_test

import (
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/algos/internal/algotest"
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
