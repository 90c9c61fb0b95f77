// Package simulator answers run requests in the simulator. It stands apart from package runs so that noded links no simulator.
package simulator

import (
	"context"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet/sim"
)

// Simulator runs requests in the simulator, keeping structures from one to the next as a live network does.
type Simulator struct {
	graph   *graph.Graph
	network *sim.Network
}

// New returns a cold simulator.
func New(g *graph.Graph) *Simulator { return &Simulator{graph: g, network: sim.New(g)} }

// Run returns an error only if the request is bad. A run that fails has a record that says so.
func (s *Simulator) Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error) {
	entry, task, err := request.Resolve(s.graph)
	if err != nil {
		return nil, err
	}
	request.Algorithm = entry.Name
	record := &runs.Record{Request: request, Backend: runs.Sim, StartedAt: time.Now()}
	s.network.Progress = func(phase string, round int64) { watch(runs.Progress{Phase: phase, Round: round}) }
	result, err := s.network.Run(ctx, entry.Program, task)
	switch {
	case err != nil && ctx.Err() != nil:
		record.Abort(runs.ErrCancelled)
	case err != nil:
		record.Abort(err)
	default:
		outcomes := make([]runs.Outcome, len(result.Nodes))
		for id, node := range result.Nodes {
			outcomes[id] = runs.Outcome{Output: node.Output, Notes: node.Notes, Main: runs.Effort{Cost: node.Cost}, Setup: runs.Effort{Cost: node.Setup}, Trace: node.Trace}
		}
		record.StartedAt, record.Wall, record.SetupReused = result.Started, time.Since(result.Started), result.SetupReused
		record.Complete(s.graph, outcomes)
	}
	return record, nil
}
