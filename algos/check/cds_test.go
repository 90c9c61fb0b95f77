package check_test

import (
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/cds"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
)

func TestFakeDominatingSetsAreRejected(t *testing.T) {
	for _, c := range []struct{ spec, members, complaint string }{
		{"path:5", "01110", ""},
		{"path:5", "01100", "found neither"},
		{"path:5", "01010", "a path of members"},
		{"path:1", "0", "found neither"},
		{"cliques:1x1,size=5", "11100", ""},
		{"cliques:1x1,size=5", "11110", "over 3 times the 1 of the optimum (scaled to whole numbers); that factor is only measured, not proved"},
		{"cliques:1x1,size=20", "11111" + strings.Repeat("0", 15), ""},
		{"cliques:1x1,size=20", "111111" + strings.Repeat("0", 14), "over 5 times the 1 of a heuristic's set (scaled to whole numbers); that factor is only measured, not proved"},
	} {
		g := algotest.Generate(t, c.spec)
		var task algos.Task
		for range g.N() {
			task.Inputs = append(task.Inputs, algos.Input{Value: 1})
		}
		expectVerdict(t, c.spec+" "+c.members, check.ConnectedDominating(g, task, marked("member", c.members)), c.complaint)
	}
}

// worstRatio measures cds/shortcuts on connected graphs of up to 14 nodes, on which the check allows 3 times the optimum.
func worstRatio(t *testing.T, graphs uint64) (worst float64) {
	for seed := range graphs {
		random := algos.NewRand(seed, 0)
		n := 2 + random.IntN(13)
		var edges []algotest.Edge
		for id := 1; id < n; id++ {
			edges = append(edges, algotest.Edge{From: id, To: random.IntN(id)})
		}
		for range random.IntN(3 * n) {
			edges = append(edges, algotest.Edge{From: random.IntN(n), To: random.IntN(n)})
		}
		g := algotest.Build(t, n, edges...)
		task := algotest.RandomNodeWeights(g, random)
		var found int64
		for id, output := range algotest.Run(t, g, cds.Shortcuts, task, check.ConnectedDominating).Outputs() {
			found += output.Get("member").Number * task.Inputs[id].Value
		}
		if found > 0 {
			worst = max(worst, float64(found)/float64(check.LightestConnectedDominating(g, task, g.Components()[0])))
		}
	}
	return worst
}

func TestSmallDominatingSetsAreWithinThreeOfTheOptimum(t *testing.T) { worstRatio(t, 200) }

func TestTargetsDominatingSetsAgainstBruteForce(t *testing.T) {
	algotest.OnlyForTargets(t)
	t.Logf("at worst %.2f times the optimum", worstRatio(t, 3000))
}
