package sim_test

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/probe"
	"example.com/torpor/graph/gen"
	"example.com/torpor/testnet/sim"
)

// BenchmarkExchange is the simulator's part of `ctl bench`, for use with a profiler.
func BenchmarkExchange(b *testing.B) {
	g, err := gen.Generate("grid:100x100")
	if err != nil {
		b.Fatal(err)
	}
	var messages int64
	for b.Loop() {
		result, err := sim.New(g).Run(b.Context(), probe.Exchange, algos.Task{Params: algos.Params{"rounds": 200}})
		if err != nil {
			b.Fatal(err)
		}
		messages += result.Cost.Messages
	}
	b.ReportMetric(float64(b.Elapsed())/float64(messages), "ns/message")
}
