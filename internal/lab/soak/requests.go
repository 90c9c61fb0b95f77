package soak

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/contract/runs"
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

// runOnSurvivors runs sweep, which suits any graph, on what a crash or a cut has left.
func (t *trial) runOnSurvivors(ctx context.Context) error {
	leftOut, err := t.Network.FindDown(ctx, t.Graph)
	if err != nil {
		return err
	}
	down := slices.Clone(leftOut.Nodes)
	for _, ends := range leftOut.Links {
		down = append(down, ends[:]...)
	}
	if !slices.Equal(slices.Sorted(slices.Values(down)), slices.Sorted(slices.Values(t.culprits))) {
		return fmt.Errorf("%q were left out, and not %q", down, t.culprits)
	}
	last := t.Graph.Name(t.Graph.N() - 1) // never killed
	request := runs.Request{ID: runs.NewID(), Algorithm: "sssp/sweep", Sources: []string{last}, Slot: new(5 * time.Millisecond)}.Without(leftOut)
	record, err := t.Network.Run(ctx, request, func(runs.Progress) {})
	if err == nil && record.Status != runs.Done {
		err = errors.New(record.Error)
	}
	if err == nil {
		err = record.Check(t.Graph)
	}
	if err == nil {
		t.tally.Survivors++
	}
	return err
}
