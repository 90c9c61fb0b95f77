package aggregate

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// byRows makes a part of each row of a grid, and one of its apex.
func byRows(g *graph.Graph, columns int) algos.Task {
	task := algos.Task{Params: algos.Params{}}
	for id := range g.N() {
		task.Inputs = append(task.Inputs, algos.Input{Part: id / columns, Value: int64(id*id%1009 - 500)})
	}
	return task
}

func TestEqualsAFoldOfEachPart(t *testing.T) {
	algotest.ForAwkward(t, 150, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		task := algos.Task{Params: algos.Params{"op": random.Int64N(4), "representatives": random.Int64N(4) / 3}}
		limit := 1 << 61 / int64(g.N())
		for _, part := range algotest.ConnectedParts(g, random) {
			task.Inputs = append(task.Inputs, algos.Input{Part: part, Value: random.Int64N(2*limit) - limit})
		}
		for _, program := range []algos.Program{Randomized, Deterministic, Flood} {
			algotest.Run(t, g, program, task, check.PartAggregates)
		}
	})
}

func TestEachOperationMeansWhatItsNameSays(t *testing.T) {
	g := algotest.Generate(t, "path:3")
	want := map[string]int64{"min": -3, "max": 12, "sum": 14, "xor": 5 ^ -3 ^ 12}
	for index, name := range op.Choices {
		task := algos.Task{Params: algos.Params{"op": int64(index)}, Inputs: []algos.Input{{Value: 5}, {Value: -3}, {Value: 12}}}
		outputs := algotest.Run(t, g, Randomized, task, check.PartAggregates).Outputs()
		if got := outputs[0].Get("value").Number; got != want[name] {
			t.Errorf("%s gives %d, want %d", name, got, want[name])
		}
		if outputs[2][0].Value.Number++; check.PartAggregates(g, task, outputs) == nil {
			t.Errorf("the check accepts a wrong %s", name)
		}
	}
}

func TestALabelInTwoPiecesIsTwoParts(t *testing.T) {
	labels, want := []int64{7, 7, -1, 7, 7, 7}, []int64{2, 2, 1, 3, 3, 3}
	for _, connect := range []func(*algos.Node, int64) *Parts{Connect, ConnectDeterministic} {
		sizes := algotest.AtEveryNode(t, algotest.Generate(t, "path:6"), 1, func(node *algos.Node) int64 {
			node.Await(5) // a caller need not begin in round 0
			return connect(node, labels[node.ID()]).Aggregate(algos.Words{1}, block.Add)[0]
		})
		if !reflect.DeepEqual(sizes, want) {
			t.Errorf("sizes are %v, want %v", sizes, want)
		}
	}
}

// reseeded gives a program's setup another seed, which comes from its key.
func reseeded(program algos.Program) algos.Program {
	setup := *program.Setup
	setup.Key += "'"
	program.Setup = &setup
	return program
}

func TestOnlyTheRandomizedMethodDependsOnSeeds(t *testing.T) {
	g := algotest.Generate(t, "apex:4x30")
	same := func(program algos.Program) bool {
		task := byRows(g, 30)
		first := algotest.Run(t, g, program, task, check.PartAggregates)
		task.Seed++
		return reflect.DeepEqual(first.Nodes, algotest.Run(t, g, reseeded(program), task, check.PartAggregates).Nodes)
	}
	if deterministic, randomized := same(Deterministic), same(Randomized); !deterministic || randomized {
		t.Errorf("equal runs under two seeds: deterministic %v, randomized %v", deterministic, randomized)
	}
}

func logged(t *testing.T, g *graph.Graph, program algos.Program, task algos.Task) *sim.Result {
	t.Helper()
	result := algotest.Run(t, g, program, task, check.PartAggregates)
	t.Logf("%s %v: %d rounds, %d messages; setup %d and %d", program.Name, task.Params,
		result.Cost.Rounds, result.Cost.Messages, result.Setup.Rounds, result.Setup.Messages)
	return result
}

func TestTargetsShortcutsBeatFloodingOnTheApexGrid(t *testing.T) {
	algotest.OnlyForTargets(t)
	g := algotest.Generate(t, "apex:8x512")
	for _, program := range []algos.Program{Randomized, Deterministic} {
		if logged(t, g, program, byRows(g, 512)).Cost.Rounds > 150 {
			t.Errorf("%s: want at most 150 rounds", program.Name)
		}
	}
	if logged(t, g, Flood, byRows(g, 512)).Cost.Rounds < 512 {
		t.Error("flooding cannot cross a row in so few rounds")
	}
}

func TestTargetsSubPartsSaveMessages(t *testing.T) {
	algotest.OnlyForTargets(t)
	g := algotest.Generate(t, "apex:32x128")
	for _, program := range []algos.Program{Randomized, Deterministic} {
		task := byRows(g, 128)
		few := logged(t, g, program, task).Cost.Messages
		task.Params["representatives"] = everyNode
		if all := logged(t, g, program, task).Cost.Messages; all < 4*few {
			t.Errorf("%s: want a saving of at least 4x", program.Name)
		}
	}
}
