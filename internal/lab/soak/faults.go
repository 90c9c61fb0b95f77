package soak

import (
	"context"
	"errors"
	"time"

	"example.com/torpor/testnet"
)

// fault strikes a network in the middle of a run, and returns what repairs it afterwards.
type fault struct {
	name   string
	strike func(context.Context, *trial) (repair func() error, err error)
}

var faults = []fault{
	{"no fault", func(context.Context, *trial) (func() error, error) { return nothing, nil }},
	{"loss", func(ctx context.Context, t *trial) (func() error, error) {
		return t.weather(ctx, testnet.Change{Loss: new(0.02 + 0.18*t.random.Float64())})
	}},
	{"delay and reordering", func(ctx context.Context, t *trial) (func() error, error) {
		return t.weather(ctx, testnet.Change{Delay: new(t.upTo(30 * time.Millisecond)), Jitter: new(t.upTo(20 * time.Millisecond))})
	}},
	{"duplicates", func(ctx context.Context, t *trial) (func() error, error) {
		return t.weather(ctx, testnet.Change{Duplicates: new(0.5), Jitter: new(t.upTo(2 * time.Millisecond))})
	}},
	{"a stall", stall},
	{"loss, jitter and a stall", func(ctx context.Context, t *trial) (func() error, error) {
		calm, err := t.weather(ctx, testnet.Change{Loss: new(0.1), Jitter: new(5 * time.Millisecond)})
		_, stallErr := stall(ctx, t)
		return calm, errors.Join(err, stallErr)
	}},
	{"a brief cut", func(ctx context.Context, t *trial) (func() error, error) {
		heal, err := t.cut(ctx, t.anyLink())
		time.Sleep(t.aWhile())
		return nothing, errors.Join(err, heal())
	}},
	{"a lasting cut", func(ctx context.Context, t *trial) (func() error, error) {
		t.culprits = t.anyLink()
		return t.cut(ctx, t.culprits)
	}},
	{"a crash", crash},
}

func nothing() error { return nil }

func (t *trial) upTo(most time.Duration) time.Duration {
	return time.Duration(t.random.Int64N(int64(most)))
}

// aWhile is mostly short, and one time in four not far below what counts as a crash.
func (t *trial) aWhile() time.Duration {
	if t.random.IntN(4) == 0 {
		return 4*time.Second + t.upTo(4500*time.Millisecond)
	}
	return t.upTo(2 * time.Second)
}

func (t *trial) anyLink() []string {
	for {
		id := t.random.IntN(t.Graph.N())
		if arcs := t.Graph.Arcs(id); len(arcs) > 0 {
			return []string{t.Graph.Name(id), t.Graph.Name(arcs[t.random.IntN(len(arcs))].To)}
		}
	}
}

// weather troubles all the packets of a quarter of the nodes.
func (t *trial) weather(ctx context.Context, change testnet.Change) (func() error, error) {
	var names []string
	for _, id := range t.random.Perm(t.Graph.N())[:(t.Graph.N()+3)/4] {
		names = append(names, t.Graph.Name(id))
	}
	calm := testnet.Change{Loss: new(0.0), Duplicates: new(0.0), Delay: new(time.Duration), Jitter: new(time.Duration)}
	err := testnet.ChangeNodes(ctx, t.Network.Dir.Path, change, names...)
	t.struck = time.Now()
	return func() error { return testnet.ChangeNodes(ctx, t.Network.Dir.Path, calm, names...) }, err
}

func (t *trial) cut(ctx context.Context, ends []string) (heal func() error, err error) {
	set := func(cut bool) error {
		return testnet.ChangeLink(ctx, t.Network.Dir.Path, testnet.Change{Cut: &cut}, ends[0], ends[1])
	}
	return func() error { return set(false) }, set(true)
}

// victim is the coordinator one time in four.
func (t *trial) victim(among int) string {
	if t.random.IntN(4) == 0 {
		return t.Graph.Name(0)
	}
	return t.Graph.Name(t.random.IntN(among))
}

func stall(ctx context.Context, t *trial) (func() error, error) {
	name := t.victim(t.Graph.N())
	err := testnet.Freeze(t.Network.Dir.Path, name)
	time.Sleep(t.aWhile())
	return nothing, errors.Join(err, testnet.Thaw(ctx, t.Network.Dir.Path, name))
}

// crash spares the upper half of the nodes, so that those live long enough to show a leak.
func crash(ctx context.Context, t *trial) (func() error, error) {
	t.culprits = []string{t.victim(t.Graph.N() / 2)}
	return func() error {
		began := time.Now()
		err := testnet.Restart(ctx, t.Network.Dir.Path, t.Launch, t.culprits...)
		took := time.Since(began)
		if t.tally.SlowestRejoin = max(t.tally.SlowestRejoin, took.Seconds()); took > rejoinWithin {
			t.find("node %q took %v to rejoin", t.culprits[0], took.Round(100*time.Millisecond))
		}
		return err
	}, testnet.Kill(t.Network.Dir.Path, t.culprits...)
}
