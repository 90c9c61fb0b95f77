package check_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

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
