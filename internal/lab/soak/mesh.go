package soak

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

const (
	// repairWithin is the periods in which routes must be shortest on what a fault has left.
	repairWithin = 10
	// returnWithin allows besides for the longest probation of a link that the soak has troubled often.
	returnWithin = repairWithin + 32
)

// meshFault strikes a mesh, and says what is down for as long as it lasts.
type meshFault struct {
	name   string
	strike func(context.Context, *trial) (down *runs.LeftOut, repair func() error, err error)
}

var meshFaults = []meshFault{
	{"a run", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		if err := t.runOnSurvivors(ctx); err != nil {
			t.find("%v", err)
		}
		return nil, nothing, nil
	}},
	{"loss", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		calm, err := t.weather(ctx, testnet.Change{Loss: new(0.3 * t.random.Float64()), Duplicates: new(0.1)})
		t.sleepUpTo(4)
		return nil, calm, err
	}},
	{"delay and reordering", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		calm, err := t.weather(ctx, testnet.Change{Delay: new(t.upTo(5 * time.Millisecond)), Jitter: new(t.upTo(5 * time.Millisecond))})
		t.sleepUpTo(4)
		return nil, calm, err
	}},
	{"a stall", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		name := t.victim(t.Graph.N())
		err := testnet.Freeze(t.Network.Dir.Path, name)
		t.sleepUpTo(5)
		t.passing = true
		return nil, nothing, errors.Join(err, testnet.Thaw(ctx, t.Network.Dir.Path, name))
	}},
	{"a cut", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		ends := t.anyLink()
		heal, err := t.cut(ctx, ends)
		return &runs.LeftOut{Links: [][2]string{[2]string(ends)}}, heal, err
	}},
	{"a flapping link", func(ctx context.Context, t *trial) (_ *runs.LeftOut, _ func() error, err error) {
		ends := t.anyLink()
		for range 3 {
			heal, cutErr := t.cut(ctx, ends)
			t.sleepUpTo(4)
			err = errors.Join(err, cutErr, heal())
			t.sleepUpTo(2)
		}
		t.passing = true
		return nil, nothing, err
	}},
	{"a node that hears but is not heard", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		name := t.victim(t.Graph.N())
		lose := func(share float64) error {
			return testnet.ChangeNodes(ctx, t.Network.Dir.Path, testnet.Change{Loss: &share}, name)
		}
		return &runs.LeftOut{Nodes: []string{name}}, func() error { return lose(0) }, lose(1)
	}},
	{"a crash", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		return t.crashRouter(ctx, false)
	}},
	{"a crash that loses the store", func(ctx context.Context, t *trial) (*runs.LeftOut, func() error, error) {
		return t.crashRouter(ctx, true)
	}},
}

func (t *trial) sleepUpTo(periods time.Duration) {
	time.Sleep(t.upTo(periods * t.Network.Dir.Mesh.Period))
}

// crashRouter hits the root one time in four, and spares the upper half of the nodes, as crash does.
func (t *trial) crashRouter(ctx context.Context, losesStore bool) (*runs.LeftOut, func() error, error) {
	name, path := t.victim(max(t.Graph.N()/2, 1)), t.Network.Dir.Path
	err := testnet.Kill(path, name)
	if id, _ := t.Graph.ID(name); losesStore {
		err = errors.Join(err, os.Remove(t.Network.Dir.File(id, "store.db")))
	}
	return &runs.LeftOut{Nodes: []string{name}}, func() error { return testnet.Restart(ctx, path, t.Launch, name) }, err
}

// meshRound is one fault. The routes must be shortest, and carry a packet, both while it lasts and after it.
func (s *soak) meshRound(ctx context.Context, number int, f meshFault, tally *Tally) error {
	t := &trial{soak: s, tally: tally, title: fmt.Sprintf("round %d, %s", number, f.name)}
	findings := len(s.report.Findings)
	down, repair, err := f.strike(ctx, t)
	if err != nil {
		return err
	}
	if !t.passing {
		t.expectRoutes(ctx, down, time.Now(), repairWithin, &tally.SlowestRepair)
	}
	repaired := time.Now()
	if err := repair(); err != nil {
		return err
	}
	t.expectRoutes(ctx, nil, repaired, returnWithin, &tally.SlowestReturn)
	if len(s.report.Findings) == findings {
		tally.Right++
	}
	return s.awaitIdle(ctx)
}

func (t *trial) expectRoutes(ctx context.Context, down *runs.LeftOut, since time.Time, within int, slowest *float64) {
	shortest, err := t.Network.AwaitShortest(ctx, t.Graph, down, within)
	if err == nil {
		*slowest = max(*slowest, float64(shortest.Sub(since))/float64(t.Network.Dir.Mesh.Period))
		err = t.pingAcross(ctx, down)
	}
	if err != nil && ctx.Err() == nil {
		t.find("%v", err)
	}
}

// pingAcross picks two nodes that are still connected.
func (t *trial) pingAcross(ctx context.Context, down *runs.LeftOut) error {
	rest, err := down.Remove(t.Graph)
	if err != nil {
		return err
	}
	part := slices.MaxFunc(rest.Components(), func(a, b []int) int { return len(a) - len(b) })
	var ends [2]int
	for i := range ends {
		ends[i], _ = t.Graph.ID(rest.Name(part[t.random.IntN(len(part))]))
	}
	// A link that the fault has only just taken down may be the only way, and must prove itself first.
	outcome, err := t.Network.Ping(ctx, ends[0], ends[1], returnWithin*t.Network.Dir.Mesh.Period)
	if to := t.Graph.Name(ends[1]); err == nil && outcome.Path == nil {
		err = fmt.Errorf("a ping from %q to %q: %s", t.Graph.Name(ends[0]), to, report.DescribeEcho(to, outcome))
	}
	return err
}
