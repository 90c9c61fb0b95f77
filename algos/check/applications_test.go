package check_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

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

func TestStoerWagnerEqualsTryingEveryCut(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 2 + random.IntN(8)
		var edges []algotest.Edge
		for range random.IntN(5 * n) {
			edges = append(edges, algotest.Edge{From: random.IntN(n), To: random.IntN(n), Weight: graph.Decimal(random.Int64N(10))})
		}
		g, want := algotest.Build(t, n, edges...), int64(math.MaxInt64)
		for side := 1; side < 1<<(n-1); side++ {
			var weight int64
			for id := range n {
				for _, arc := range g.Arcs(id) {
					weight += arc.Weight * int64(side>>id&^(side>>arc.To)&1)
				}
			}
			want = min(want, weight)
		}
		if got := check.MinimumCut(g); got != want {
			t.Fatalf("seed %d: %d, want %d", seed, got, want)
		}
	}
}

func TestFakeCutsAreRejected(t *testing.T) {
	g := algotest.Build(t, 4, algotest.Edge{From: 0, To: 1, Weight: 11}, algotest.Edge{From: 1, To: 2, Weight: 10}, algotest.Edge{From: 2, To: 3, Weight: 12})
	for _, c := range []struct {
		sides     string
		value     int64
		complaint string
	}{
		{"1100", 10, ""},
		{"1000", 11, ""},
		{"1110", 12, "expected a cut of"},
		{"1000", 10, "value"},
		{"1111", 0, "both sides"},
		{"0011", 10, "first node"},
		{"110", 10, "4 nodes"},
	} {
		outputs := marked("side", c.sides, algos.Field{Name: "value", Value: algos.Distance(c.value)})
		expectVerdict(t, c.sides, check.NearMinimumCut(g, algos.Task{}, outputs), c.complaint)
	}
}

func TestFakeDominatingSetsAreRejected(t *testing.T) {
	for _, c := range []struct{ spec, members, complaint string }{
		{"path:5", "01110", ""},
		{"path:5", "01100", "found neither"},
		{"path:5", "01010", "a path of members"},
		{"path:1", "0", "found neither"},
		{"cliques:1x1,size=5", "11100", ""},
		{"cliques:1x1,size=5", "11110", "at most 3 times 1"},
		{"cliques:1x1,size=20", "11111" + strings.Repeat("0", 15), ""},
		{"cliques:1x1,size=20", "111111" + strings.Repeat("0", 14), "at most 5 times 1"},
	} {
		g := algotest.Generate(t, c.spec)
		var task algos.Task
		for range g.N() {
			task.Inputs = append(task.Inputs, algos.Input{Value: 1})
		}
		expectVerdict(t, c.spec+" "+c.members, check.ConnectedDominating(g, task, marked("member", c.members)), c.complaint)
	}
}

func TestFakeTreeDistancesAreRejected(t *testing.T) {
	g, task := algotest.Build(t, 3, algotest.Edge{From: 0, To: 1, Weight: 10 * graph.One}), algos.Task{Sources: []int{0}}
	d, null := algos.Distance, algos.Value{}
	for name, c := range map[string]struct {
		dist      [3]algos.Value
		complaint string
	}{
		"at the limit": {[3]algos.Value{d(0), d(40), null}, ""},
		"too long":     {[3]algos.Value{d(0), d(41), null}, `node "1"`},
		"too short":    {[3]algos.Value{d(0), d(9), null}, `node "1"`},
		"missing":      {[3]algos.Value{d(0), null, null}, `node "1"`},
		"unreachable":  {[3]algos.Value{d(0), d(10), d(10)}, `node "2"`},
	} {
		var outputs []algos.Output
		for _, dist := range c.dist {
			outputs = append(outputs, algos.Output{{Name: "dist", Value: dist}})
		}
		expectVerdict(t, name, check.TreeDistances(g, task, outputs), c.complaint)
	}
}
