package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

const (
	sixteenNodes = "grid:4x4,weights=1..100"
	// coldConnections is after how long the admin ports have dropped their idle connections, as they have between an operator's runs.
	coldConnections = 6 * time.Second
)

// control measures what it costs to conduct a sweep: on a mesh, and as its baseline on the same graph without one.
func control(ctx context.Context, o Options) (figures []Figure, err error) {
	for _, g := range []*graph.Graph{generate(sixteenNodes), o.Large} {
		var both [2][]Figure
		for i, mesh := range []*testnet.Mesh{{Period: o.Period}, nil} {
			o.Launch.Mesh, o.Launch.Tethered = mesh, true
			if both[i], err = o.onNetwork(ctx, g, func(n network) ([]Figure, error) { return n.conductSweeps(ctx, o) }); err != nil {
				return slices.Concat(figures, both[0]), err
			}
		}
		for i, figure := range both[0] {
			figure.Baseline, figure.BaselineValue = "without a mesh", both[1][i].Value
			figures = append(figures, figure)
		}
	}
	return figures, nil
}

// conductSweeps takes the bytes from the metrics, which also count what comes after a node's release.
func (n network) conductSweeps(ctx context.Context, o Options) ([]Figure, error) {
	sweep, calm := runs.Request{Algorithm: "sssp/sweep", Sources: []string{n.graph.Name(0)}}, coldConnections
	if n.Dir.Mesh != nil {
		calm = max(calm, calmPeriods*o.Period)
	}
	figures := []Figure{{Name: "ready in", Value: n.upIn.Seconds(), Unit: "s"}}
	err := operator.Pause(ctx, calm)
	began := time.Now()
	if _, runErr := n.run(ctx, sweep); errors.Join(err, runErr) != nil {
		return nil, errors.Join(err, runErr)
	}
	figures = append(figures, Figure{Name: "a cold sweep", Value: time.Since(began).Seconds(), Unit: "s"})
	var warm [][]Figure
	for range o.Repeats {
		taken, err := n.warmSweep(ctx, sweep, calm)
		if err != nil {
			return nil, err
		}
		warm = append(warm, taken)
	}
	for i, figure := range warm[0] {
		var values []float64
		for _, taken := range warm {
			values = append(values, taken[i].Value)
		}
		figure.Value = median(values)
		figures = append(figures, figure)
	}
	resident, err := n.mostResident()
	figures = append(figures, resident...)
	for i := range figures {
		figures[i].Name = fmt.Sprintf("%d nodes: %s", n.graph.N(), figures[i].Name)
	}
	return figures, err
}

func (n network) warmSweep(ctx context.Context, sweep runs.Request, calm time.Duration) ([]Figure, error) {
	const controlSeries, framingSeries = "torpor_control_bytes_total", "torpor_mesh_control_framing_bytes_total"
	ids := n.allBut(-1)
	err1 := operator.Pause(ctx, calm)
	before, err2 := n.scrapeAll(ctx, ids)
	began := time.Now()
	record, err3 := n.run(ctx, sweep)
	took := time.Since(began)
	after, err4 := n.scrapeAll(ctx, ids)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	var control, calls, rounds, controlRadio, roundsRadio []float64
	for id, node := range record.Nodes {
		if node.Traffic == nil {
			return nil, fmt.Errorf("node %q was not released", node.Name)
		}
		bytes, framing := after[id][controlSeries]-before[id][controlSeries], after[id][framingSeries]-before[id][framingSeries]
		control, calls, rounds = append(control, bytes/1e3), append(calls, (bytes-framing)/1e3), append(rounds, float64(node.Traffic.RoundBytes)/1e3)
		controlRadio, roundsRadio = append(controlRadio, milliseconds(node.Traffic.ControlRadioOn)), append(roundsRadio, milliseconds(node.Main.RadioOn))
	}
	return []Figure{
		{Name: "a warm sweep", Value: took.Seconds(), Unit: "s"},
		{Name: "its control, median node", Value: median(control), Unit: "kB"},
		{Name: "of that the calls, without the links' headers and seals", Value: median(calls), Unit: "kB"},
		{Name: "its control, busiest node", Value: slices.Max(control), Unit: "kB"},
		{Name: "its rounds, median node", Value: median(rounds), Unit: "kB"},
		{Name: "radio on for control, median node", Value: median(controlRadio), Unit: "ms"},
		{Name: "radio on for the rounds, median node", Value: median(roundsRadio), Unit: "ms"},
	}, nil
}
