package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"time"

	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

const (
	// hopeless is after how many periods a mesh has failed to repair itself.
	hopeless = 30
	// calmPeriods is enough for the extra meetings after a change to end.
	calmPeriods = 3
)

// meshBench is a mesh, and the figures that have been taken on it.
type meshBench struct {
	network
	Options
	random  *rand.Rand
	figures []Figure
}

// mesh measures a mesh from its cold start on: idle, carrying lone packets, and under faults.
func mesh(ctx context.Context, o Options) ([]Figure, error) {
	o.Launch.Mesh, o.Launch.Tethered = &testnet.Mesh{Period: o.Period}, true
	return o.onNetwork(ctx, o.Mesh, func(n network) ([]Figure, error) {
		b := &meshBench{network: n, Options: o, random: rand.New(rand.NewPCG(1, 1))}
		for _, step := range []struct {
			name string
			take func(context.Context) error
		}{{"cold start", b.coldStart}, {"idle", b.idle}, {"lone packets", b.lonePackets}, {"loss", b.lossy}, {"repairs", b.repairs}, {"a dead node", b.bereaved}} {
			o.Launch.Progress("measuring the mesh: " + step.name)
			if err := step.take(ctx); err != nil {
				return b.figures, fmt.Errorf("%s: %w", step.name, err)
			}
			if err := operator.Pause(ctx, calmPeriods*o.Period); err != nil {
				return b.figures, err
			}
		}
		resident, err := n.eachProcess(memory("VmRSS:"))
		b.addSpread("resident memory", "MB", resident)
		return b.figures, err
	})
}

func (b *meshBench) addSpread(name, unit string, values []float64) {
	if len(values) > 0 {
		b.figures = append(b.figures, Figure{Name: name + ", median", Value: median(values), Unit: unit}, Figure{Name: name + ", most", Value: slices.Max(values), Unit: unit})
	}
}

func (b *meshBench) coldStart(ctx context.Context) error {
	shortest, err := b.AwaitShortest(ctx, b.graph, nil, hopeless)
	if err != nil {
		return err
	}
	started, err := b.lastStart()
	b.figures = append(b.figures, Figure{Name: fmt.Sprintf("%d daemons: routes shortest after the last one's start", b.graph.N()), Value: shortest.Sub(started).Seconds(), Unit: "s"})
	return err
}

// lastStart goes by the pid files, which are written as each daemon is started.
func (b *meshBench) lastStart() (last time.Time, err error) {
	for id := range b.graph.N() {
		info, err := os.Stat(b.Dir.File(id, "noded.pid"))
		if err != nil {
			return last, err
		}
		if info.ModTime().After(last) {
			last = info.ModTime()
		}
	}
	return last, nil
}

// lonePackets sends each at a random time, and so seldom that none is part of a flow.
func (b *meshBench) lonePackets(ctx context.Context) error {
	const eachToOthers, spreadPeriods = 3, 4
	var inward, across []float64
	var failures []error
	var mu sync.Mutex
	var pings sync.WaitGroup
	for from := range b.graph.N() {
		for _, to := range append(b.random.Perm(b.graph.N())[:min(eachToOthers, b.graph.N())], 0) {
			wait := time.Duration(b.random.Int64N(int64(spreadPeriods * b.Period)))
			if to == from {
				continue
			}
			pings.Go(func() {
				_ = operator.Pause(ctx, wait) // the ping fails too
				outcome, err := b.Ping(ctx, from, to, 0)
				mu.Lock()
				defer mu.Unlock()
				switch periods := float64(outcome.Outbound) / float64(b.Period); {
				case err != nil:
					failures = append(failures, err)
				case outcome.Path == nil:
					failures = append(failures, fmt.Errorf("a packet from %q to %q was dropped: %s", b.graph.Name(from), b.graph.Name(to), outcome.Cause))
				case to == 0:
					inward = append(inward, periods)
				default:
					across = append(across, periods)
				}
			})
		}
	}
	pings.Wait()
	b.addSpread("a lone packet to the gateway", "periods", inward)
	b.addSpread("a lone packet to any node", "periods", across)
	return cmp.Or(failures...)
}

// repairs cuts and heals links that routes use, and kills and restarts nodes, first the root.
func (b *meshBench) repairs(ctx context.Context) error {
	took := map[string][]float64{}
	suffer := func(fault string, down *runs.LeftOut, strike func() error) error {
		if err := operator.Pause(ctx, (calmPeriods-1)*b.Period+time.Duration(b.random.Int64N(int64(b.Period)))); err != nil {
			return err
		}
		struck := time.Now()
		if err := strike(); err != nil {
			return err
		}
		shortest, err := b.AwaitShortest(ctx, b.graph, down, hopeless)
		took[fault] = append(took[fault], float64(shortest.Sub(struck))/float64(b.Period))
		return err
	}
	path, victims := b.Dir.Path, append([]int{0}, b.random.Perm(b.graph.N())...)
	for round := range b.Repeats {
		ends, err := b.linkInUse(ctx)
		if err != nil {
			return err
		}
		victim := b.graph.Name(victims[round%len(victims)])
		setCut := func(cut bool) func() error {
			return func() error { return testnet.ChangeLink(ctx, path, testnet.Change{Cut: &cut}, ends[0], ends[1]) }
		}
		if err := errors.Join(
			suffer("cut", &runs.LeftOut{Links: [][2]string{ends}}, setCut(true)),
			suffer("heal", nil, setCut(false)),
			suffer("crash", &runs.LeftOut{Nodes: []string{victim}}, func() error { return testnet.Kill(path, victim) }),
			suffer("restart", nil, func() error { return testnet.Restart(ctx, path, b.Launch, victim) }),
		); err != nil {
			return err
		}
	}
	for _, fault := range []string{"cut", "heal", "crash", "restart"} {
		b.addSpread("routes shortest after a "+fault, "periods", took[fault])
	}
	return nil
}

// linkInUse picks one from a random node's route to another, since losing any other link may change nothing.
func (b *meshBench) linkInUse(ctx context.Context) (ends [2]string, err error) {
	for _, id := range b.random.Perm(b.graph.N()) {
		table, err := b.Table(ctx, id, api.RoutesRequest{})
		if err != nil {
			return ends, err
		}
		if routes := slices.DeleteFunc(table.Routes, func(r api.MeshRoute) bool { return r.Next == "" }); len(routes) > 0 {
			slices.SortFunc(routes, func(a, b api.MeshRoute) int { return cmp.Compare(a.To, b.To) })
			return [2]string{b.graph.Name(id), routes[b.random.IntN(len(routes))].Next}, nil
		}
	}
	return ends, errors.New("no node has a route")
}
