package hybrid_test

import (
	"fmt"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/diameter"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/testnet/sim"
)

// coldCost adds up setup and run: the rounds, and the most global messages that one node received.
func coldCost(result *sim.Result) (rounds, busiest int64) {
	for _, node := range result.Nodes {
		busiest = max(busiest, node.Setup.MaxGlobalTotal+node.Cost.MaxGlobalTotal)
	}
	return result.Setup.Rounds + result.Cost.Rounds, busiest
}

// On daemons each round costs a barrier over the whole network.
func TestTheDiameterOfFortyNodesTakesFewRounds(t *testing.T) {
	result := on(t, algotest.Generate(t, "cactus:40")).answers(diameter.Hybrid, check.Diameter, algos.Task{})
	if rounds, _ := coldCost(result); rounds > 200 {
		t.Errorf("%d rounds, want at most 200", rounds)
	}
}

// Gathering the graph at one node would be fast enough at these sizes, but its costs would grow about fourfold.
func TestTargetsOfHybridRoundsAndGrowth(t *testing.T) {
	algotest.OnlyForTargets(t)
	type method struct {
		algos.Program
		verify check.Func
	}
	exact := []method{{sssp.Hybrid, check.ShortestPaths}, {diameter.Hybrid, check.Diameter}}
	approximate := []method{{sssp.HybridSparse, listedCheck(t, sssp.HybridSparse)}, {diameter.HybridSparse, listedCheck(t, diameter.HybridSparse)}, {mst.Hybrid, check.MinimumForest}}
	const weighted = ",weights=1..100,shuffle"
	for _, target := range []struct {
		kind, options string
		methods       []method
		// rounds limits the first method at 4096 nodes.
		rounds int64
	}{
		{"path", weighted, exact, 100}, {"tree", weighted, exact, 100}, {"broom", weighted, exact, 100}, {"star", weighted, exact, 100},
		{"cycle", weighted, exact, 400}, {"pseudotree", weighted, exact, 400},
		{"cactus", weighted, exact, 400}, {"triangles", weighted, exact, 400}, {"windmill", weighted, exact, 400},
		{"sparse", weighted, approximate, 2000}, {"fan", ",shuffle", approximate[:2], 2000},
	} {
		t.Run(target.kind, func(t *testing.T) {
			sized := func(n int) network {
				return on(t, algotest.Generate(t, fmt.Sprint(target.kind, ":", n, target.options)))
			}
			small, large := sized(1024), sized(4096)
			for i, m := range target.methods {
				fewRounds, fewMessages := coldCost(small.answers(m.Program, m.verify, from(0)))
				rounds, messages := coldCost(large.answers(m.Program, m.verify, from(0)))
				t.Logf("%s: rounds %d to %d (%.2fx); busiest node %d to %d (%.2fx)", m.Name,
					fewRounds, rounds, float64(rounds)/float64(fewRounds), fewMessages, messages, float64(messages)/float64(fewMessages))
				if i == 0 && rounds > target.rounds {
					t.Errorf("want at most %d rounds", target.rounds)
				}
				if 10*rounds > 16*fewRounds || messages > 2*fewMessages {
					t.Error("want rounds to grow at most 1.6x, and the busiest node's messages at most 2x")
				}
			}
		})
	}
}
