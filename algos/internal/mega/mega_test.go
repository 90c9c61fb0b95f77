package mega

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// gossip sleeps, sends and listens by a seeded schedule, and outputs a digest of what it heard and when.
func gossip(index int, node *algos.Node) algos.Output {
	random, digest := algos.NewRand(uint64(index), node.ID()), int64(index)
	for range 12 {
		node.SleepUntil(node.Round() + random.Int64N(2))
		var ports []int
		for port := range node.Degree() {
			if random.IntN(3) > 0 {
				node.Send(port, algos.Message{Words: algos.Words{digest}})
			}
			if random.IntN(3) > 0 {
				ports = append(ports, port)
			}
		}
		for _, in := range node.Await(node.Round()+1+random.Int64N(4), ports...) {
			digest = digest*31 + in.Words[0] + int64(in.Port) + node.Round() + int64(in.Channel)
		}
	}
	return algos.Output{{Name: "digest", Value: algos.Int(digest)}}
}

func TestEachSubprogramRunsAsIfAlone(t *testing.T) {
	var restarted, straight int
	algotest.ForAwkward(t, 150, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		plan := Plan{Run: gossip, Length: 1 + random.Int64N(5)}
		for range 1 + random.IntN(6) {
			plan.Delays = append(plan.Delays, random.Int64N(20))
		}
		simulate := func(main func(*algos.Node) algos.Output) []algos.Output {
			result, err := sim.New(g).Run(t.Context(), algos.Program{Main: main}, algos.Task{})
			if err != nil {
				t.Fatal(err)
			}
			return result.Outputs()
		}
		together, longest := make([][]algos.Output, g.N()), plan.Length
		simulate(func(node *algos.Node) algos.Output {
			plan := plan
			plan.Tree = forest.Span(node)
			outputs, length := Run(node, plan)
			together[node.ID()], longest = outputs, max(longest, length)
			return nil
		})
		for index := range plan.Delays {
			for id, alone := range simulate(func(node *algos.Node) algos.Output { return gossip(index, node) }) {
				if !reflect.DeepEqual(together[id][index], alone) {
					t.Fatalf("node %d, subprogram %d: %v, but alone %v", id, index, together[id][index], alone)
				}
			}
		}
		if longest > plan.Length {
			restarted++
		} else {
			straight++
		}
	})
	if restarted < 20 || straight < 20 {
		t.Errorf("%d runs overflowed and %d did not; the test needs plenty of both", restarted, straight)
	}
}
