package check_test

import (
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

var null algos.Value

func route(dist, parent algos.Value) algos.Output {
	return algos.Output{{Name: "dist", Value: dist}, {Name: "parent", Value: parent}}
}

// kite is a triangle 0, 1, 2 whose edge from 1 to 2 weighs nothing, and the lone node 3.
func kite(t *testing.T) *graph.Graph {
	t.Helper()
	return algotest.Build(t, 4,
		algotest.Edge{From: 0, To: 1, Weight: 3 * graph.One / 2},
		algotest.Edge{From: 0, To: 2, Weight: 4 * graph.One},
		algotest.Edge{From: 1, To: 2})
}

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || err.Error() != want {
		t.Errorf("got the error %v, want %s", err, want)
	}
}

func TestShortestPathsNamesWhatIsWrong(t *testing.T) {
	g, task, far := kite(t), algos.Task{Sources: []int{0}}, algos.Distance(15)
	right := func() []algos.Output {
		return []algos.Output{route(algos.Distance(0), null), route(far, algos.Neighbour(0)), route(far, algos.Neighbour(1)), route(null, null)}
	}
	if err := check.ShortestPaths(g, task, right()); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		node   int
		output algos.Output
		want   string
	}{
		{2, route(algos.Distance(40), algos.Neighbour(0)), `node "2": dist: expected 1.5, found 4`},
		{2, nil, `node "2": dist: expected 1.5, found null`},
		{2, route(algos.Int(15), algos.Neighbour(1)), `node "2": dist: expected 1.5, found 15`},
		{3, route(algos.Distance(0), null), `node "3": dist: expected null, found 0`},
		{0, route(algos.Distance(0), algos.Neighbour(0)), `node "0": parent: expected null, found "1"`},
		{2, route(far, algos.Neighbour(0)), `node "2": parent: expected a neighbour on a path of length 1.5, found "0"`},
		{2, route(far, null), `node "2": parent: expected a neighbour on a path of length 1.5, found null`},
		{2, route(far, algos.Neighbour(9)), `node "2": parent: expected a neighbour on a path of length 1.5, found the unfit value 9 of kind 4`},
		{1, route(far, algos.Neighbour(1)), `node "1": parent: expected a way to a source, found a loop through "2"`},
	} {
		outputs := right()
		outputs[test.node] = test.output
		expectError(t, check.ShortestPaths(g, task, outputs), test.want)
	}
	expectError(t, check.ShortestPaths(g, task, right()[:3]), "expected the outputs of 4 nodes, found 3")

	task.Params = algos.Params{"threshold": 15}
	if err := check.ShortestPaths(g, task, right()); err != nil {
		t.Errorf("a distance equal to the threshold: %v", err)
	}
	task.Params = algos.Params{"threshold": 14}
	expectError(t, check.ShortestPaths(g, task, right()), `node "1": dist: expected null, found 1.5`)
}

func TestHopDistancesIgnoreWeights(t *testing.T) {
	g, task := kite(t), algos.Task{Sources: []int{0}}
	next := route(algos.Int(1), algos.Neighbour(0))
	outputs := []algos.Output{route(algos.Int(0), null), next, next, route(null, null)}
	if err := check.HopDistances(g, task, outputs); err != nil {
		t.Fatal(err)
	}
	outputs[2] = route(algos.Int(2), algos.Neighbour(1))
	expectError(t, check.HopDistances(g, task, outputs), `node "2": dist: expected 1, found 2`)
	outputs[2] = route(algos.Int(1), algos.Neighbour(1))
	expectError(t, check.HopDistances(g, task, outputs), `node "2": parent: expected a neighbour on a path of length 1, found "1"`)
}

// marked turns a string such as "1001" into a true or false field at each node.
func marked(field, marks string, rest ...algos.Field) (outputs []algos.Output) {
	for _, mark := range marks {
		outputs = append(outputs, append(algos.Output{{Name: field, Value: algos.Bool(mark == '1')}}, rest...))
	}
	return outputs
}

// expectVerdict wants an error that holds complaint, or none if that is empty.
func expectVerdict(t *testing.T, name string, err error, complaint string) {
	t.Helper()
	if (err == nil) != (complaint == "") || err != nil && !strings.Contains(err.Error(), complaint) {
		t.Errorf("%s: got %v, want %q", name, err, complaint)
	}
}
