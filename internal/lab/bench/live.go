package bench

import (
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/contract/runs"
)

const fortyNodes = "grid:5x8"

// exchange measures how fast daemons turn rounds with every link busy.
func exchange(ctx context.Context, o Options) ([]Figure, error) {
	const rounds = 1000
	return o.onNetwork(ctx, generate(fortyNodes), func(n network) ([]Figure, error) {
		rates, err := o.medians(func() (float64, error) {
			record, err := n.run(ctx, probe(rounds, 0))
			if err != nil {
				return 0, err
			}
			return rounds / record.Wall.Seconds(), nil
		}, func() (float64, error) {
			took, err := bareExchange(ctx, o.Self, n.graph, rounds, 0)
			return rounds / took.Seconds(), err
		})
		if err != nil {
			return nil, err
		}
		onQUIC, err := n.shareOnQUIC(ctx)
		return []Figure{
			{Name: "probe/exchange on 40 daemons", Value: rates[0], Unit: "rounds/s", Baseline: "bare UDP", BaselineValue: rates[1]},
			{Name: "its frames that went by QUIC", Value: 100 * onQUIC, Unit: "%"},
		}, err
	})
}

func (n network) shareOnQUIC(ctx context.Context) (float64, error) {
	var quic, sealed float64
	for id := range n.Dir.Nodes {
		series, err := n.Scrape(ctx, id)
		if err != nil {
			return 0, err
		}
		quic, sealed = quic+series[`torpor_link_frames_total{via="quic"}`], sealed+series[`torpor_link_frames_total{via="sealed"}`]
	}
	return quic / (quic + sealed), nil
}

func busiestRadio(record *runs.Record) (most time.Duration) {
	for _, node := range record.Nodes {
		most = max(most, node.Main.RadioOn)
	}
	return most
}

// meeting measures for how long two sleepers have a socket open to swap one message each.
func meeting(ctx context.Context, o Options) ([]Figure, error) {
	const meetings, slot = 100, 20 * time.Millisecond
	return o.onNetwork(ctx, generate("path:2"), func(n network) ([]Figure, error) {
		on, err := o.medians(func() (float64, error) {
			record, err := n.run(ctx, probe(meetings, slot))
			if err != nil {
				return 0, err
			}
			return milliseconds(busiestRadio(record)) / meetings, nil
		}, func() (float64, error) {
			took, err := bareExchange(ctx, o.Self, n.graph, meetings, slot)
			return milliseconds(took) / meetings, err
		})
		if err != nil {
			return nil, err
		}
		return []Figure{{Name: "socket open per meeting", Value: on[0], Unit: "ms", Baseline: "re-bind and one UDP round trip", BaselineValue: on[1]}}, nil
	})
}

// large compares the radio time of sweep with that of Bellman-Ford at its best slot.
func large(ctx context.Context, o Options) ([]Figure, error) {
	slots := []time.Duration{0, 5 * time.Millisecond, 20 * time.Millisecond, 100 * time.Millisecond}
	return o.onNetwork(ctx, o.Large, func(n network) ([]Figure, error) {
		awake := map[string]float64{}
		radio := func(algorithm string, slot *time.Duration) func() (float64, error) {
			return func() (float64, error) {
				record, err := n.run(ctx, runs.Request{Algorithm: algorithm, Sources: []string{n.graph.Name(0)}, Slot: slot})
				if err != nil {
					return 0, err
				}
				awake[algorithm] = float64(record.Cost.MaxAwake)
				return milliseconds(busiestRadio(record)), nil
			}
		}
		measurements := []func() (float64, error){radio("sssp/sweep", nil)}
		for _, slot := range slots {
			measurements = append(measurements, radio("sssp/bellman-ford", &slot))
		}
		on, err := o.medians(measurements...)
		if err != nil {
			return nil, err
		}
		best := slices.Index(on[1:], slices.Min(on[1:]))
		resident, err := n.mostResident()
		return append([]Figure{
			{Name: fmt.Sprintf("%d daemons ready in", n.graph.N()), Value: n.upIn.Seconds(), Unit: "s"},
			{Name: "sssp/sweep, busiest radio on", Value: on[0], Unit: "ms", Baseline: fmt.Sprintf("Bellman-Ford at its best slot, %v", slots[best]), BaselineValue: on[1+best]},
			{Name: "the same in awake rounds", Value: awake["sssp/sweep"], Unit: "rounds", Baseline: "Bellman-Ford", BaselineValue: awake["sssp/bellman-ford"]},
		}, resident...), err
	})
}
