package soak

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/runs"
)

// mostAwakeRounds keeps to methods whose runs take a second or two.
const mostAwakeRounds = 300

// pickRequest draws a short run that the simulator can do, and returns the simulator's record with it.
func (s *soak) pickRequest(ctx context.Context) (runs.Request, *runs.Record, error) {
	const tries = 1000
	entries := catalog.All()
	for range tries {
		entry := entries[s.random.IntN(len(entries))]
		if s.random.IntN(4) == 0 {
			entry, _ = catalog.Find("probe/doze") // it relies on silence most, so faults most often force a replay
		}
		request := runs.Request{ID: runs.NewID(), Algorithm: entry.Name, Seed: s.random.Uint64N(1000)}
		if entry.Problem() == "probe" {
			request.Params = map[string]string{"rounds": "50"}
		}
		if entry.NeedsSources {
			request.Sources = []string{s.Graph.Name(s.random.IntN(s.Graph.N()))}
		}
		want, err := s.simulator.Run(ctx, request, func(runs.Progress) {})
		if ctx.Err() != nil {
			return request, nil, ctx.Err()
		}
		if err != nil || want.Status != runs.Done || want.Cost.MaxAwake+want.Setup.MaxAwake > mostAwakeRounds {
			continue
		}
		if entry.Model == algos.Sleeping {
			request.Slot = new(time.Second / time.Duration(max(want.Cost.Rounds, want.Setup.Rounds, 50)))
		}
		return request, want, nil
	}
	return runs.Request{}, nil, errors.New("no method has a short run on this graph; use a smaller one")
}

func equal(live, simulated *runs.Record) bool {
	// Packing makes the two alike in what JSON cannot tell apart, such as empty and missing lists.
	packed, err := simulated.Pack()
	if err == nil {
		simulated, err = runs.Unpack(packed)
	}
	return err == nil && slices.EqualFunc(live.Nodes, simulated.Nodes, func(a, b runs.Node) bool {
		return a.Name == b.Name && a.Main.Cost == b.Main.Cost && a.Setup.Cost == b.Setup.Cost && reflect.DeepEqual(a.Output, b.Output)
	})
}
