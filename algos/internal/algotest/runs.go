package algotest

import (
	"math/rand/v2"
	"os"
	"runtime/debug"
	"strconv"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

var thorough = os.Getenv("TORPOR_TARGETS") == "1"

// Small simulations leave much garbage on a small heap, so collecting less often
// saves a fifth of their time. Those at full size cannot spare the memory.
func init() {
	if !thorough {
		debug.SetGCPercent(400)
	}
}

// Seeds returns how many random cases to try: count, or four times that if TORPOR_TARGETS is 1.
func Seeds(count int) int {
	if thorough {
		return 4 * count
	}
	return count
}

// ForAwkward runs test on an [Awkward] graph for each of the [Seeds], and stops at the
// first that fails. Each is a subtest named by its seed, so -run can replay one.
func ForAwkward(t *testing.T, count int, test func(t *testing.T, g *graph.Graph, random *rand.Rand)) {
	t.Helper()
	for seed := range Seeds(count) {
		random := algos.NewRand(uint64(seed), 0)
		if !t.Run("seed="+strconv.Itoa(seed), func(t *testing.T) { test(t, Awkward(t, random), random) }) {
			return
		}
	}
}

// Sources picks one node, a few, or many.
func Sources(g *graph.Graph, random *rand.Rand) []int {
	most := min(g.N(), []int{1, 3, g.N()}[random.IntN(3)])
	return random.Perm(g.N())[:1+random.IntN(most)]
}

// Run simulates a program from a cold start and fails the test unless it passes the check.
func Run(t *testing.T, g *graph.Graph, program algos.Program, task algos.Task, verify check.Func) *sim.Result {
	t.Helper()
	result, err := sim.New(g).Run(t.Context(), program, task)
	if err == nil {
		err = verify(g, task, result.Outputs())
	}
	if err != nil {
		t.Fatalf("%s on %d nodes with %+v: %v", program.Name, g.N(), task, err)
	}
	return result
}

// RunWithThresholds is [Run] with no threshold, and then with thresholds at, just
// under and just over the distance of some node.
func RunWithThresholds(t *testing.T, g *graph.Graph, program algos.Program, verify check.Func, random *rand.Rand) {
	t.Helper()
	task := algos.Task{Sources: Sources(g, random)}
	dist := Run(t, g, program, task, verify).Nodes[random.IntN(g.N())].Output.Get("dist").Number
	for threshold := max(0, dist-1); threshold <= dist+1; threshold++ {
		task.Params = algos.Params{"threshold": threshold}
		Run(t, g, program, task, verify)
	}
}

// OnlyForTargets skips a long test unless TORPOR_TARGETS is 1.
func OnlyForTargets(t *testing.T) {
	t.Helper()
	if !thorough {
		t.Skip("TORPOR_TARGETS is not 1")
	}
}

// Simulate runs body as a program, and returns what it gave at each node.
func Simulate[T any](t *testing.T, g *graph.Graph, task algos.Task, body func(*algos.Node) T) ([]T, *sim.Result) {
	t.Helper()
	results := make([]T, g.N())
	program := algos.Program{Name: "test/block", Main: func(node *algos.Node) algos.Output {
		results[node.ID()] = body(node)
		return nil
	}}
	return results, Run(t, g, program, task, func(*graph.Graph, algos.Task, []algos.Output) error { return nil })
}

// AtEveryNode is [Simulate] for a test that sets only the seed and does not look at costs.
func AtEveryNode[T any](t *testing.T, g *graph.Graph, seed uint64, body func(*algos.Node) T) []T {
	t.Helper()
	results, _ := Simulate(t, g, algos.Task{Seed: seed}, body)
	return results
}
