// Package sim runs node programs in one process. It gives the outputs and costs that
// real daemons give, checks every claim made by Meet, and spends no time on rounds
// in which nothing is sent and nobody wakes. The nodes of a large network run on all cores.
package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Network is a simulated network. Like a real one, it keeps what setup phases
// have built, so later runs start warm. It runs one program at a time.
type Network struct {
	// Progress, if set, is called now and then during a run, with the phase ("setup" or "main") and its round.
	Progress func(phase string, round int64)

	graph *graph.Graph
	kept  map[string][]structure
}

// structure is one node's share of a finished setup phase.
type structure struct {
	kept algos.Kept
	cost algos.Cost
}

// Result is the outcome of a run.
type Result struct {
	Cost algos.Cost
	// Setup is what the kept structure cost, whether this run or an earlier one built it.
	Setup algos.Cost
	// SetupReused says that an earlier run built it.
	SetupReused bool
	// Started is when the main phase began.
	Started time.Time
	// Nodes is indexed by id.
	Nodes []NodeResult
}

// NodeResult is one node's part of a [Result].
type NodeResult struct {
	Output      algos.Output
	Cost, Setup algos.Cost
	Kept        algos.Kept
	Notes       []string
	// Trace is of the main phase, and nil beyond [algos.MaxTracedNodes].
	Trace *algos.Trace
}

// Outputs returns every node's output, by id.
func (r *Result) Outputs() []algos.Output {
	outputs := make([]algos.Output, len(r.Nodes))
	for id, node := range r.Nodes {
		outputs[id] = node.Output
	}
	return outputs
}

// New returns a cold network.
func New(g *graph.Graph) *Network {
	return &Network{graph: g, kept: map[string][]structure{}}
}

// Run runs the program's setup, unless the network has kept its result, and then its main phase.
func (n *Network) Run(ctx context.Context, program algos.Program, task algos.Task) (*Result, error) {
	knowledge, err := n.knowledge(program, task)
	if err != nil {
		return nil, err
	}
	result := &Result{Nodes: make([]NodeResult, n.graph.N())}
	if setup := program.Setup; setup != nil {
		key := setup.KeyFor(task)
		if _, result.SetupReused = n.kept[key]; !result.SetupReused {
			if err := n.build(ctx, setup, key, knowledge); err != nil {
				return nil, err
			}
		}
		for id, share := range n.kept[key] {
			knowledge[id].Kept = share.kept
			result.Nodes[id] = NodeResult{Setup: share.cost, Kept: slices.Clone(share.kept)}
			result.Setup.Add(share.cost)
		}
	}
	result.Started = time.Now()
	machines, err := n.runPhase(ctx, "main", func(id int) *algos.Machine { return program.Start(knowledge[id]) })
	if err != nil {
		return nil, err
	}
	for id, machine := range machines {
		node := &result.Nodes[id]
		node.Output, node.Cost, node.Notes, node.Trace = machine.Output(), machine.Cost(), machine.Notes(), machine.Trace()
		result.Cost.Add(machine.Cost())
	}
	return result, nil
}

func (n *Network) build(ctx context.Context, setup *algos.Setup, key string, knowledge []algos.Knowledge) error {
	topology := n.graph.Hash()
	machines, err := n.runPhase(ctx, "setup", func(id int) *algos.Machine {
		return setup.Start(knowledge[id].ForSetup(setup, topology, key))
	})
	if _, refused := errors.AsType[algos.Refusal](err); refused {
		return err
	}
	if err != nil {
		return fmt.Errorf("setup: %w", err)
	}
	shares := make([]structure, len(machines))
	for id, machine := range machines {
		shares[id] = structure{kept: machine.Kept(), cost: machine.Cost()}
	}
	n.kept[key] = shares
	return nil
}

func (n *Network) knowledge(program algos.Program, task algos.Task) ([]algos.Knowledge, error) {
	if program.NeedsSources && len(task.Sources) == 0 {
		return nil, fmt.Errorf("%s needs at least one source", program.Name)
	}
	g := n.graph
	if program.Input != algos.NoInput && len(task.Inputs) != g.N() {
		return nil, fmt.Errorf("%s needs an input for each of the %d nodes, and the task has %d", program.Name, g.N(), len(task.Inputs))
	}
	knowledge := make([]algos.Knowledge, g.N())
	for id := range knowledge {
		weights := make([]int64, len(g.Arcs(id)))
		for port, arc := range g.Arcs(id) {
			weights[port] = arc.Weight
		}
		knowledge[id] = algos.Knowledge{
			ID: id, N: g.N(), MaxWeight: g.MaxWeight(), Weights: weights,
			Seed: task.Seed, Sources: len(task.Sources), Params: task.Params,
		}
		if program.Input != algos.NoInput {
			knowledge[id].Input = task.Inputs[id]
		}
	}
	for _, id := range task.Sources {
		if id < 0 || id >= g.N() || knowledge[id].Source {
			return nil, fmt.Errorf("source %d is repeated or not among the ids 0..%d", id, g.N()-1)
		}
		knowledge[id].Source = true
	}
	return knowledge, nil
}
