package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/runs"
)

// A document carries its graph up to this size.
const (
	MaxGraphNodes = algos.MaxTracedNodes
	maxGraphEdges = 200_000
)

// Topology is the whole network, with a run's inputs and traffic on it.
type Topology struct {
	Nodes []TopologyNode `json:"nodes"`
	Edges []TopologyEdge `json:"edges"`
}

// TopologyNode is a node, and its row of the values file if there was one.
type TopologyNode struct {
	ID       string          `json:"id"`
	Label    string          `json:"label,omitempty"`
	Position *graph.Position `json:"position,omitempty"`
	Part     string          `json:"part,omitempty"`
	Input    string          `json:"input,omitempty"`
	LeftOut  bool            `json:"left_out,omitempty"`
}

// TopologyEdge is a link.
type TopologyEdge struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Weight json.Number `json:"weight"`
	// Messages counts those of the main phase from Source to Target, and back. It is nil if they are not known.
	Messages *[2]int64 `json:"messages,omitempty"`
	// InSubgraph is nil unless the run was given a subgraph.
	InSubgraph *bool `json:"in_subgraph,omitempty"`
	LeftOut    bool  `json:"left_out,omitempty"`
}

// TopologyOf returns a graph with no run on it, or else why it is too large.
func TopologyOf(g *graph.Graph) (topology *Topology, omitted string) {
	return Result{Record: new(runs.Record), Graph: g}.topology()
}

func (r Result) topology() (topology *Topology, omitted string) {
	g := r.Graph
	if g == nil {
		return nil, ""
	}
	if g.N() > MaxGraphNodes || g.M() > maxGraphEdges {
		return nil, fmt.Sprintf("it has %s and %s, and a result carries up to %d and %d", Count(g.N(), "node"), Count(g.M(), "edge"), MaxGraphNodes, maxGraphEdges)
	}
	return &Topology{Nodes: r.topologyNodes(), Edges: r.topologyEdges()}, ""
}

func (r Result) topologyNodes() []TopologyNode {
	g := r.Graph
	nodes := make([]TopologyNode, g.N())
	for id := range nodes {
		nodes[id] = TopologyNode{ID: g.Name(id), Label: g.Label(id), LeftOut: r.Request.LeftOut.HasNode(g.Name(id))}
		if position, placed := g.Position(id); placed {
			nodes[id].Position = &position
		}
	}
	for _, row := range r.Request.Values {
		if id, known := g.ID(row.Node); known {
			nodes[id].Part, nodes[id].Input = row.Part, row.Value
		}
	}
	return nodes
}

func (r Result) topologyEdges() []TopologyEdge {
	g := r.Graph
	listed := map[[2]string]bool{}
	for _, ends := range r.Request.Subgraph {
		listed[ends], listed[[2]string{ends[1], ends[0]}] = true, true
	}
	// A run on survivors has ids of its own.
	runID := make([]int, g.N())
	for id := range runID {
		var took bool
		if runID[id], took = slices.BinarySearchFunc(r.Nodes, g.Name(id), func(n runs.Node, name string) int { return graph.CompareNames(n.Name, name) }); !took {
			runID[id] = -1
		}
	}
	edges := make([]TopologyEdge, 0, g.M())
	for id := range g.N() {
		for _, arc := range g.Arcs(id) {
			if arc.To < id {
				continue
			}
			edge := TopologyEdge{Source: g.Name(id), Target: g.Name(arc.To), Weight: json.Number(g.Scale().Format(arc.Weight))}
			edge.LeftOut = r.Request.LeftOut.HasLink(edge.Source, edge.Target)
			there, knownThere := r.sent(runID[id], runID[arc.To])
			if back, knownBack := r.sent(runID[arc.To], runID[id]); knownThere && knownBack {
				edge.Messages = &[2]int64{there, back}
			}
			if r.Request.Subgraph != nil {
				edge.InSubgraph = new(listed[[2]string{edge.Source, edge.Target}])
			}
			edges = append(edges, edge)
		}
	}
	return edges
}

func (r Result) sent(from, to int) (messages int64, known bool) {
	if from < 0 {
		return 0, false
	}
	node := r.Nodes[from]
	port, linked := slices.BinarySearch(node.Neighbours, to)
	if !linked || node.Trace == nil || port >= len(node.Trace.Sent) {
		return 0, false
	}
	return node.Trace.Sent[port], true
}
