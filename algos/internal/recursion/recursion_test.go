package recursion

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/rg"
	"example.com/torpor/algos/internal/thinned"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

var threshold = algos.Param{Name: "threshold", Default: math.MaxInt64}

// program solves with these options, and outputs the depth too.
func program(options Options) algos.Program {
	return algos.Program{Name: "recursion", Main: func(node *algos.Node) algos.Output {
		options := options
		options.TooFar = min(node.Param(threshold), int64(node.N())*node.MaxWeight()) + 1
		found := Solve(node, options)
		output := algos.Output{{Name: "depth", Value: algos.Int(int64(found.Depth))}}
		if found.Dist < options.TooFar {
			output = append(output, algos.Field{Name: "dist", Value: algos.Distance(found.Dist)})
		}
		if found.Parent >= 0 {
			output = append(output, algos.Field{Name: "parent", Value: algos.Neighbour(found.Parent)})
		}
		return output
	}}
}

// bare is an engine with no covers, so that the low-energy path is tested apart from them.
type bare struct{}

func (bare) Build(*algos.Node, timed.Scope, int64) algos.Kept { return nil }

func (bare) Levels(algos.Kept) int64 { return 0 }

func (bare) Run(node *algos.Node, scope timed.Scope, _ algos.Kept, offset, limit int64) (timed.Arrival, int64) {
	end := node.Round() + limit + 1
	r := rounded{lengths: scope.Lengths, weights: scope.Lengths, limit: limit, offset: offset, start: path{offset, block.NoPort}}
	for port, length := range scope.Lengths {
		if length > 0 {
			r.ports = append(r.ports, port)
		}
	}
	found := r.listen(node)
	return timed.Arrival{Step: found.step, Port: found.path.port}, end
}

var variants = []Options{{}, {NoEarlyExit: true}, {Engine: bare{}}, {Engine: bare{}, NoEarlyExit: true}}

func TestEqualsDijkstra(t *testing.T) {
	algotest.ForAwkward(t, 500, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		algotest.RunWithThresholds(t, g, program(variants[random.IntN(len(variants))]), check.ShortestPaths, random)
	})
}

// multiScale is a strip whose weights grow a hundredfold every few nodes, with some zeros if asked.
func multiScale(t *testing.T, random *rand.Rand, zeros bool) *graph.Graph {
	const n = 150
	var edges []algotest.Edge
	for v := 1; v < n; v++ {
		for back := 1; back <= min(v, 3); back++ {
			weight := random.Int64N(100) * int64(math.Pow(100, float64(v/30)))
			if weight == 0 && !zeros {
				weight = 1
			}
			edges = append(edges, algotest.Edge{From: v, To: v - back, Weight: graph.Decimal(weight * int64(back))})
		}
	}
	return algotest.Build(t, n, edges...)
}

func TestDeepRecursionReallyRuns(t *testing.T) {
	for _, options := range append([]Options{{Engine: thinned.Engine{}}, {Engine: rg.Engine}}, variants...) {
		var deepest int64
		for seed := range uint64(2) {
			g := multiScale(t, algos.NewRand(seed, 0), seed%2 == 0)
			result := algotest.Run(t, g, program(options), algos.Task{Sources: []int{0}}, check.ShortestPaths)
			deepest = max(deepest, depthOf(result))
		}
		if deepest < 6 {
			t.Errorf("%+v: the deepest call had depth %d", options, deepest)
		}
	}
}

func depthOf(result *sim.Result) (deepest int64) {
	for _, output := range result.Outputs() {
		deepest = max(deepest, output.Get("depth").Number)
	}
	return deepest
}

// On uniform weights the early exit ends the top call, so only without it does this ladder test the recursion's energy.
func TestTargetsOfTheWholeRecursion(t *testing.T) {
	algotest.OnlyForTargets(t)
	g := algotest.Generate(t, "grid:2x2048,weights=1..1000000")
	result := algotest.Run(t, g, program(Options{Engine: thinned.Engine{}, NoEarlyExit: true}), algos.Task{Sources: []int{0}}, check.ShortestPaths)
	if t.Logf("depth %d, %+v", depthOf(result), result.Cost); depthOf(result) < 3 || result.Cost.MaxAwake > 7500 {
		t.Error("want a depth of 3 or more, and at most 7500 awake rounds")
	}
}

func TestPublishedNetworks(t *testing.T) {
	for _, file := range []string{"Cogentco.graphml", "Kdl.graphml", "DeutscheTelekom.graphml", "europe-topohub.gml"} {
		g := algotest.Published(t, file)
		for _, options := range variants {
			algotest.Run(t, g, program(options), algos.Task{Sources: []int{3, 20}}, check.ShortestPaths)
		}
	}
}
