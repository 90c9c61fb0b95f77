package runs

import (
	"context"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// Simulator runs requests in the simulator, keeping structures from one to the next as a live network does.
type Simulator struct {
	graph   *graph.Graph
	network *sim.Network
}

// NewSimulator returns a cold simulator.
func NewSimulator(g *graph.Graph) *Simulator { return &Simulator{graph: g, network: sim.New(g)} }

// Run returns an error only if the request is bad. A run that fails has a record that says so.
func (s *Simulator) Run(ctx context.Context, request Request, watch func(Progress)) (*Record, error) {
	entry, task, err := request.Resolve(s.graph)
	if err != nil {
		return nil, err
	}
	request.Algorithm = entry.Name
	record := &Record{Request: request, Backend: Sim, StartedAt: time.Now()}
	s.network.Progress = func(phase string, round int64) { watch(Progress{Phase: phase, Round: round}) }
	result, err := s.network.Run(ctx, entry.Program, task)
	switch {
	case err != nil && ctx.Err() != nil:
		record.Abort(ErrCancelled)
	case err != nil:
		record.Abort(err)
	default:
		outcomes := make([]Outcome, len(result.Nodes))
		for id, node := range result.Nodes {
			outcomes[id] = Outcome{Output: node.Output, Notes: node.Notes, Main: Effort{Cost: node.Cost}, Setup: Effort{Cost: node.Setup}, Trace: node.Trace}
		}
		record.StartedAt, record.Wall, record.SetupReused = result.Started, time.Since(result.Started), result.SetupReused
		record.Complete(s.graph, outcomes)
	}
	return record, nil
}
