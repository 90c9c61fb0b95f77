package check_test

import (
	"math"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

func TestDistancesAreHeldToTheirFactor(t *testing.T) {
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
		expectVerdict(t, name, check.DistancesWithin(4)(g, task, outputs), c.complaint)
	}
}

func TestAHugeFactorDoesNotOverflow(t *testing.T) {
	g := algotest.Build(t, 2, algotest.Edge{From: 0, To: 1, Weight: 1<<53 + 1})
	outputs := []algos.Output{route(algos.Distance(0), null), route(algos.Distance(math.MaxInt64), null)}
	expectVerdict(t, "2^10", check.DistancesWithin(1<<10)(g, algos.Task{Sources: []int{0}}, outputs), "")
}
