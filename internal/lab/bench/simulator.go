package bench

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	"example.com/torpor/algos"
	probes "example.com/torpor/algos/probe"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// simulator measures the time per message with every edge busy, and how it grows with the graph.
func simulator(ctx context.Context, o Options) ([]Figure, error) {
	const rounds = 200
	small, tenfold := generate("grid:100x100"), generate("grid:316x316")
	simulate := func(g *graph.Graph, rounds int64) func() (float64, error) {
		return func() (float64, error) {
			began := time.Now()
			result, err := sim.New(g).Run(ctx, probes.Exchange, algos.Task{Params: algos.Params{"rounds": rounds}})
			if err != nil {
				return 0, err
			}
			return float64(time.Since(began)) / float64(result.Cost.Messages), nil
		}
	}
	onOneCore := func() (float64, error) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		return simulate(small, rounds)()
	}
	each, err := o.medians(simulate(small, rounds), func() (float64, error) { return plainLoop(small, 10*rounds) }, simulate(tenfold, rounds/2), onOneCore)
	if err != nil {
		return nil, err
	}
	return []Figure{
		{Name: "probe/exchange on a 100x100 grid", Value: each[0], Unit: "ns/message", Baseline: "a plain loop over arrays", BaselineValue: each[1]},
		{Name: "the same on one core, like the loop", Value: each[3], Unit: "ns/message", Baseline: "a plain loop over arrays", BaselineValue: each[1]},
		{Name: "the same on a 316x316 grid", Value: each[2], Unit: "ns/message", Baseline: "the 100x100 grid", BaselineValue: each[0]},
	}, nil
}

// plainLoop moves messages of the same size along the same edges, and returns the nanoseconds for each.
// A node only adds up one word of each message, where the probe also hashes all of them.
func plainLoop(g *graph.Graph, rounds int) (float64, error) {
	first := make([]int, g.N()+1)
	for id := range g.N() {
		first[id+1] = first[id] + len(g.Arcs(id))
	}
	var far []int
	for id := range g.N() {
		for _, arc := range g.Arcs(id) {
			far = append(far, first[arc.To]+arc.Back)
		}
	}
	mail, heard := make([]algos.Message, len(far)), make([]int64, g.N())
	began := time.Now()
	for range rounds {
		for id := range heard {
			for _, slot := range far[first[id]:first[id+1]] {
				mail[slot] = algos.Message{Tag: 1, Words: algos.Words{1, heard[id], 2, 3, 4, 5}}
			}
		}
		for id := range heard {
			for slot := first[id]; slot < first[id+1]; slot++ {
				heard[id] += mail[slot].Words[0]
			}
		}
	}
	took := time.Since(began)
	if want := int64(rounds * len(g.Arcs(0))); heard[0] != want {
		return 0, fmt.Errorf("the plain loop delivered %d of %d messages", heard[0], want)
	}
	return float64(took) / float64(rounds*len(far)), nil
}

// million simulates in a process of its own, whose peak memory is then its own too.
func million(ctx context.Context, o Options) ([]Figure, error) {
	began := time.Now()
	cmd := exec.CommandContext(ctx, o.Self, "sim", "bfs/flood", "--graph", "grid:1000x1000", "--source", "0", "--check")
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %.500s", err, output)
	}
	peakKiB := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	return []Figure{
		{Name: "bfs/flood on a million nodes, checked", Value: time.Since(began).Seconds(), Unit: "s"},
		{Name: "its peak memory", Value: float64(peakKiB) * 1024 / 1e9, Unit: "GB"},
	}, nil
}
