package probe_test

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/probe"
	"example.com/torpor/graph"
)

// The catalog checks a probe by replaying it.
var (
	exchange, _ = catalog.Find(probe.Exchange.Name)
	doze, _     = catalog.Find(probe.Doze.Name)
)

func TestProbesMatchTheirReplays(t *testing.T) {
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		rounds := random.Int64N(50)
		task := algos.Task{Seed: random.Uint64(), Params: algos.Params{"rounds": rounds}}
		if cost := algotest.Run(t, g, probe.Exchange, task, exchange.Check).Cost; cost.MaxAwake != rounds || cost.Messages != 2*int64(g.M())*rounds {
			t.Errorf("%d rounds of exchange on %d edges cost %+v", rounds, g.M(), cost)
		}
		if cost := algotest.Run(t, g, probe.Doze, task, doze.Check).Cost; cost.Rounds > rounds {
			t.Errorf("%d rounds of doze cost %+v", rounds, cost)
		}
	})
}

func TestDozeMostlySleepsYetEveryNodeHearsSomething(t *testing.T) {
	g := algotest.Generate(t, "grid:5x5")
	silent := algotest.Run(t, algotest.Build(t, g.N()), probe.Doze, algos.Task{}, doze.Check)
	for id, node := range algotest.Run(t, g, probe.Doze, algos.Task{}, doze.Check).Nodes {
		digest := node.Output.Get("digest").Number
		if digest == silent.Nodes[id].Output.Get("digest").Number {
			t.Errorf("node %d heard nothing", id)
		}
		if digest < 0 || digest >= 1<<53 {
			t.Errorf("node %d: the digest %d does not fit 53 bits", id, digest)
		}
		if node.Cost.MaxAwake > 50 {
			t.Errorf("node %d was awake for %d of 100 rounds", id, node.Cost.MaxAwake)
		}
	}
}

func TestProbeChecksRefuseATamperedDigestAndAnotherSeed(t *testing.T) {
	for _, test := range []struct {
		program algos.Program
		verify  check.Func
	}{{probe.Exchange, exchange.Check}, {probe.Doze, doze.Check}} {
		g, task := algotest.Generate(t, "cycle:4"), algos.Task{Seed: 1}
		outputs := algotest.Run(t, g, test.program, task, test.verify).Outputs()
		if test.verify(g, algos.Task{Seed: 2}, outputs) == nil {
			t.Errorf("%s: the outputs pass for another seed", test.program.Name)
		}
		outputs[2][0].Value.Number ^= 1
		if test.verify(g, task, outputs) == nil {
			t.Errorf("%s: a digest with one wrong bit passes", test.program.Name)
		}
	}
}
