package sim_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"example.com/torpor/algos"
	"example.com/torpor/algos/probe"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// A failed run must leave no program's coroutine behind.
func TestManyCoresGiveWhatOneGives(t *testing.T) {
	g, err := gen.Generate("grid:60x60")
	if err != nil {
		t.Fatal(err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	failing := algos.Program{Name: "test/failing", Main: func(node *algos.Node) algos.Output {
		if node.Listen(); node.ID()%1000 == 999 {
			node.Failf("on purpose")
		}
		return nil
	}}
	var results [][]sim.NodeResult
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		result, err := sim.New(g).Run(t.Context(), probe.Doze, algos.Task{Seed: 1, Params: algos.Params{"rounds": 20}})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, result.Nodes)
		if _, err := sim.New(g).Run(t.Context(), failing, algos.Task{}); err == nil || err.Error() != `node "999": round 1: on purpose` {
			t.Errorf("on %d cores the failure is %v", cores, err)
		}
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the results differ")
	}
}

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func generate(t testing.TB, spec string) *graph.Graph {
	g, err := gen.Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func run(t *testing.T, spec string, model algos.Model, main func(*algos.Node) algos.Output) (*sim.Result, error) {
	return sim.New(generate(t, spec)).Run(t.Context(), algos.Program{Name: "test/test", Model: model, Main: main}, algos.Task{})
}

func word(w int64) algos.Message { return algos.Message{Words: algos.Words{w}} }

// diary outputs the round, port and first word of all that the node heard.
type diary []algos.Value

func (d *diary) note(node *algos.Node, inbox []algos.Envelope) {
	for _, e := range inbox {
		*d = append(*d, algos.Int(node.Round()-1), algos.Int(int64(e.Port)), algos.Int(e.Words[0]))
	}
}

func (d diary) output() algos.Output { return algos.Output{{Name: "heard", Value: algos.List(d...)}} }

func heard(result *sim.Result, id int) (numbers []int64) {
	for _, item := range result.Nodes[id].Output.Get("heard").Items {
		numbers = append(numbers, item.Number)
	}
	return numbers
}

func TestOnlyAwakeNodesHearAndOnlyOnNamedPorts(t *testing.T) {
	result, err := run(t, "path:3", algos.Sleeping, func(node *algos.Node) algos.Output {
		var d diary
		if node.ID() != 1 {
			for round := range int64(5) {
				node.Send(0, word(10*int64(node.ID())+round))
				node.Listen()
			}
			return nil
		}
		node.SleepUntil(1)
		d.note(node, node.Listen(1))
		node.Listen()
		d.note(node, node.Listen(1, 0, 1))
		return d.output()
	})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := heard(result, 1), []int64{1, 1, 21, 3, 0, 3, 3, 1, 23}; !slices.Equal(got, want) {
		t.Errorf("heard %v, want %v", got, want)
	}
	if want := (algos.Cost{Rounds: 5, Messages: 10, MaxAwake: 5, MaxCongestion: 5}); result.Cost != want || result.Nodes[1].Cost.MaxAwake != 3 {
		t.Errorf("cost %+v, and %+v at the listener", result.Cost, result.Nodes[1].Cost)
	}
}

func TestIdleRoundsAreFreeButWaitingCountsAsAwake(t *testing.T) {
	const late = 1_000_000_000_000
	result, err := run(t, "path:2", algos.Sleeping, func(node *algos.Node) algos.Output {
		var d diary
		if node.ID() == 0 {
			node.SleepUntil(late)
			node.Send(0, word(7))
			return nil
		}
		d.note(node, node.Await(late, 0)) // ends just too soon
		d.note(node, node.Await(late, 0)) // ends at once
		d.note(node, node.Await(algos.Never, 0))
		d.note(node, node.Await(2*late, 0))
		return d.output()
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := heard(result, 1); !slices.Equal(got, []int64{late, 0, 7}) || result.Cost.MaxAwake != 2*late || result.Nodes[0].Cost.MaxAwake != 1 {
		t.Errorf("heard %v at a cost of %+v", got, result.Cost)
	}
}

func TestGlobalMessagesWakeWaitersAndMissSleepers(t *testing.T) {
	result, err := run(t, "path:4", algos.Hybrid, func(node *algos.Node) algos.Output {
		if node.ID() > 1 {
			node.SleepUntil(3)
			node.SendGlobal(0, word(2))
			node.SendGlobal(0, word(1))
			node.SendGlobal(1, word(9))
			return nil
		}
		node.SleepUntil(4 * int64(node.ID()))
		node.Await(9)
		var d diary
		for _, e := range node.Global() {
			d = append(d, algos.Int(int64(e.Peer)), algos.Int(e.Words[0]))
		}
		return d.output()
	})
	if err != nil {
		t.Fatal(err)
	}
	want := algos.Cost{Rounds: 9, Messages: 6, MaxAwake: 5, MaxGlobalLoad: 4, MaxGlobalTotal: 4}
	if got := heard(result, 0); !slices.Equal(got, []int64{2, 2, 2, 1, 3, 2, 3, 1}) || heard(result, 1) != nil || result.Cost != want {
		t.Errorf("heard %v and %v at a cost of %+v", got, heard(result, 1), result.Cost)
	}
}

func TestBreakingTheModelFailsTheRunByName(t *testing.T) {
	repeat := func(times int, do func()) {
		for range times {
			do()
		}
	}
	for want, misbehave := range map[string]func(*algos.Node){
		"port 1: a second message in one round":  func(n *algos.Node) { repeat(2, func() { n.Send(1, word(0)) }) },
		"port 2: no such port":                   func(n *algos.Node) { n.Listen(2) },
		"port -1: no such port":                  func(n *algos.Node) { n.Weight(-1) },
		`port 0: meets "0", which is not`:        func(n *algos.Node) { n.Meet(0) },
		"asked to sleep until round 6, which is": func(n *algos.Node) { n.SleepUntil(6) },
		"asked to sleep until round 92233":       func(n *algos.Node) { n.SleepUntil(algos.Never) },
		"waits for a message that no node will":  func(n *algos.Node) { n.Await(algos.Never, 0) },
		"the program panicked at sim_test.go":    func(n *algos.Node) { _ = n.Kept()[3] },
		"not a cactus: 3":                        func(n *algos.Node) { n.Failf("not a cactus: %d", 3) },
		"a global message to id 3":               func(n *algos.Node) { n.SendGlobal(3, word(0)) },
		"sent more than 24 global messages":      func(n *algos.Node) { repeat(25, func() { n.SendGlobal(0, word(0)) }) },
		"received 25 global messages": func(n *algos.Node) {
			repeat(24, func() { n.SendGlobal(1, word(0)) })
			n.Listen()
		},
		`output "next" names port 2`: func(*algos.Node) {},
	} {
		_, err := run(t, "path:3", algos.Hybrid, func(node *algos.Node) algos.Output {
			node.SleepUntil(7)
			if node.ID() == 1 {
				misbehave(node)
				return algos.Output{{Name: "next", Value: algos.List(algos.Neighbour(2))}}
			}
			if strings.HasPrefix(want, "received") && node.ID() == 2 {
				node.SendGlobal(1, word(0))
			}
			node.Await(20)
			return nil
		})
		if want = `node "1": round 7: ` + want; err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s...", err, want)
		}
	}
	_, err := run(t, "path:2", algos.AlwaysAwake, func(node *algos.Node) algos.Output {
		node.SendGlobal(0, word(0))
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "not Hybrid") {
		t.Errorf("a local program used the overlay: %v", err)
	}
}

func TestSetupSeesNothingOfTheRunAndIsKept(t *testing.T) {
	limit := algos.Param{Name: "limit"}
	program := algos.Program{
		Setup: &algos.Setup{Key: "test", Build: func(node *algos.Node) algos.Kept {
			node.Await(5)
			return algos.Kept{node.Rand().Int64(), int64(node.Sources()), node.Param(limit)}
		}},
		Main: func(node *algos.Node) algos.Output {
			node.Kept()[1]++
			return algos.Output{{Name: "seen", Value: algos.List(algos.Int(node.Round()), algos.Int(node.Kept()[0]), algos.Int(node.Kept()[1]))}}
		},
	}
	g := generate(t, "path:2")
	warm := sim.New(g)
	var first *sim.Result
	for i, network := range []*sim.Network{warm, warm, sim.New(g)} {
		result, err := network.Run(t.Context(), program, algos.Task{Seed: uint64(i), Sources: []int{0}, Params: algos.Params{"limit": 9}})
		if err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = result
		}
		kept := result.Nodes[0].Kept
		if !reflect.DeepEqual(result.Nodes, first.Nodes) || kept[1] != 0 || kept[2] != 0 || result.Setup.Rounds != 5 || result.SetupReused != (i == 1) {
			t.Errorf("run %d: %+v", i, result)
		}
	}
}

func TestCancellingStopsAnEndlessRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	network := sim.New(generate(t, "path:2"))
	network.Progress = func(_ string, round int64) {
		if round > 0 {
			cancel()
		}
	}
	_, err := network.Run(ctx, algos.Program{Main: func(node *algos.Node) algos.Output {
		for {
			node.Listen()
		}
	}}, algos.Task{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func Example() {
	g, _ := gen.Generate("cycle:4")
	sumOfNeighbours := algos.Program{Main: func(node *algos.Node) algos.Output {
		node.SendAll(algos.Message{Words: algos.Words{int64(node.ID())}})
		var sum int64
		for _, message := range node.Meet(node.Ports()...) {
			sum += message.Words[0]
		}
		return algos.Output{{Name: "sum", Value: algos.Int(sum)}}
	}}
	result, _ := sim.New(g).Run(context.Background(), sumOfNeighbours, algos.Task{})
	fmt.Println(result.Nodes[0].Output.Get("sum").Number, result.Cost.Rounds, result.Cost.Messages)
	// Output: 4 1 8
}
