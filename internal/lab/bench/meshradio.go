package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/lab/sockets"
	"example.com/torpor/testnet"
)

// watchedPeriods is how long each look at the radios lasts.
const watchedPeriods = 12

// counters is one scrape of each node that runs, by id.
type counters []map[string]float64

func (b network) scrapeAll(ctx context.Context, ids []int) (counters, error) {
	all := make(counters, b.graph.N())
	for _, id := range ids {
		var err error
		if all[id], err = b.Scrape(ctx, id); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// rates returns by how much a series grew each second, on each node's own clock.
func (before counters) rates(after counters, series string, ids []int, factor float64) (rates []float64) {
	for _, id := range ids {
		rates = append(rates, factor*(after[id][series]-before[id][series])/(after[id][operator.IdleSeries]-before[id][operator.IdleSeries]))
	}
	return rates
}

func (b network) allBut(dead int) (ids []int) {
	for id := range b.graph.N() {
		if id != dead {
			ids = append(ids, id)
		}
	}
	return ids
}

// watchRadios sets what the kernel shows beside what the nodes say.
func (b *meshBench) watchRadios(ctx context.Context, state string, ids []int) error {
	before, err := b.scrapeAll(ctx, ids)
	if err != nil {
		return err
	}
	watching, stop := context.WithTimeout(ctx, watchedPeriods*b.Period)
	defer stop()
	from := time.Now()
	seen, watchErr := sockets.UDP.Watch(watching, 500*time.Microsecond)
	to := time.Now()
	after, err := b.scrapeAll(ctx, ids)
	if err := errors.Join(watchErr, err); err != nil {
		return err
	}
	var open []float64
	for _, id := range ids {
		node := b.Dir.Nodes[id]
		open = append(open, 100*float64(seen.OpenFor(from, to, sockets.Port(node.Link), sockets.Port(node.Overlay)))/float64(to.Sub(from)))
	}
	said := before.rates(after, operator.RadioSeries, ids, 100)
	b.figures = append(b.figures,
		Figure{Name: state + ": a port seen open, median", Value: median(open), Unit: "%", Baseline: "by the metrics", BaselineValue: median(said)},
		Figure{Name: state + ": a port seen open, most", Value: slices.Max(open), Unit: "%", Baseline: "by the metrics", BaselineValue: slices.Max(said)})
	return nil
}

// idle takes the processor time in a span of its own, since watching and scraping would add to it.
func (b *meshBench) idle(ctx context.Context) error {
	ids := b.allBut(-1)
	if err := b.watchRadios(ctx, "idle", ids); err != nil {
		return err
	}
	before, err1 := b.scrapeAll(ctx, ids)
	err2 := operator.Pause(ctx, 2*b.Period) // the admin connections close
	cpuBefore, err3 := b.eachProcess(scheduled(0))
	began := time.Now()
	err4 := operator.Pause(ctx, watchedPeriods*b.Period)
	cpu, err5 := b.eachProcess(scheduled(0))
	span := time.Since(began)
	after, err6 := b.scrapeAll(ctx, ids)
	if err := errors.Join(err1, err2, err3, err4, err5, err6); err != nil {
		return err
	}
	for id := range cpu {
		cpu[id] = (cpu[id] - cpuBefore[id]) / 1e6 / span.Seconds()
	}
	ofThree := slices.DeleteFunc(slices.Clone(ids), func(id int) bool { return len(b.graph.Arcs(id)) != 3 })
	var cpuOfThree []float64
	for _, id := range ofThree {
		cpuOfThree = append(cpuOfThree, cpu[id])
	}
	b.addSpread("idle, unwatched: radio on by the metrics", "%", before.rates(after, operator.RadioSeries, ids, 100))
	b.addSpread("idle: packets sent at degree 3", "/min", before.rates(after, "torpor_mesh_link_packets_total", ofThree, 60))
	b.addSpread("idle: processor time at degree 3", "ms/s", cpuOfThree)
	b.addSpread("idle: processor time", "ms/s", cpu)
	return nil
}

func (b *meshBench) lossy(ctx context.Context) error {
	var names []string
	for _, node := range b.Dir.Nodes {
		names = append(names, node.Name)
	}
	setLoss := func(share float64) error {
		return testnet.ChangeNodes(ctx, b.Dir.Path, testnet.Change{Loss: &share}, names...)
	}
	if err := setLoss(0.1); err != nil {
		return err
	}
	return errors.Join(b.watchRadios(ctx, "10% loss", b.allBut(-1)), setLoss(0))
}

// bereaved kills the last of the nodes with the most links, and looks at the others: through the whole outage, and closely at its end.
func (b *meshBench) bereaved(ctx context.Context) error {
	dead := 0
	for id := range b.graph.N() {
		if len(b.graph.Arcs(id)) >= len(b.graph.Arcs(dead)) {
			dead = id
		}
	}
	name, ids := b.graph.Name(dead), b.allBut(dead)
	before, err := b.scrapeAll(ctx, ids)
	if err != nil {
		return err
	}
	state := fmt.Sprintf("a node dead for %v", b.Outage)
	if err := errors.Join(testnet.Kill(b.Dir.Path, name), operator.Pause(ctx, b.Outage), b.watchRadios(ctx, "after "+state, ids)); err != nil {
		return err
	}
	after, err := b.scrapeAll(ctx, ids)
	if err != nil {
		return err
	}
	b.addSpread(state+", its repair included: radio on by the metrics", "%", before.rates(after, operator.RadioSeries, ids, 100))
	if _, err := b.AwaitShortest(ctx, b.graph, &runs.LeftOut{Nodes: []string{name}}, 0); err != nil {
		return err
	}
	return testnet.Restart(ctx, b.Dir.Path, b.Launch, name)
}
