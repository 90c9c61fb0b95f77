package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/torpor/internal/contract/runs"
)

// Validate refuses a run that has no answer, and a document whose parts do not fit together.
func (s Saved) Validate() error {
	switch {
	case s.Growth != nil:
		return s.Growth.validate()
	case s.Comparison != nil:
		return s.Comparison.validate()
	case s.Result.Status == runs.Running:
		return errors.New("the run had not ended; save it with `ctl show --wait --json`")
	case s.Result.Status == runs.Failed || s.Result.Status == runs.Cancelled:
		return errors.New(inert(fmt.Sprintf("the run of %.60s has no answer to draw, since its status is %s: %.500s", s.Result.Algorithm, s.Result.Status, s.Result.Error)))
	}
	return s.Result.validate()
}

func (g *Growth) validate() error {
	if len(g.Sizes) == 0 || len(g.Sizes) > MaxSizes {
		return damaged("it has %s", Count(len(g.Sizes), "size"))
	}
	for i, size := range g.Sizes {
		if size.Nodes < 1 || len(size.Results) > maxMethods || i > 0 && size.Nodes < g.Sizes[i-1].Nodes {
			return damaged("size %d has %s and %s", i+1, Count(size.Nodes, "node"), Count(len(size.Results), "result"))
		}
	}
	if methods := len(g.Methods()); methods > maxMethods {
		return damaged("it has %d methods", methods)
	}
	return nil
}

func (c *ComparisonDocument) validate() error {
	if len(c.Results) == 0 || len(c.Results) > maxMethods {
		return damaged("it has %s", Count(len(c.Results), "result"))
	}
	var first *Document
	for i := range c.Results {
		d := &c.Results[i]
		if d.Status == runs.Failed || d.Status == runs.Cancelled {
			continue
		}
		if err := d.validate(); err != nil {
			return err
		}
		if first = cmp.Or(first, d); !first.sameGraph(d) {
			return damaged("%.60q and %.60q ran on different graphs", first.Algorithm, d.Algorithm)
		}
	}
	return nil
}

func (d *Document) sameGraph(other *Document) bool {
	if d.Graph == nil || other.Graph == nil {
		return d.Graph == other.Graph && slices.Equal(d.Nodes.Keys, other.Nodes.Keys)
	}
	return slices.EqualFunc(d.Graph.Nodes, other.Graph.Nodes, func(a, b TopologyNode) bool { return a.ID == b.ID }) &&
		slices.EqualFunc(d.Graph.Edges, other.Graph.Edges, func(a, b TopologyEdge) bool { return a.Source == b.Source && a.Target == b.Target })
}

// validate checks a run that claims to be done.
func (d *Document) validate() error {
	switch {
	case d.Version > documentVersion:
		return laterVersion(d.Version)
	case d.Version < 1 || d.Status != runs.Done:
		return errForeign
	case len(d.Nodes.Keys) == 0:
		return damaged("it has no nodes")
	}
	answered := make(map[string]bool, len(d.Nodes.Keys))
	for i, name := range d.Nodes.Keys {
		if answered[name] {
			return damaged("node %.60q is there twice", name)
		}
		answered[name] = true
		var end int64
		for _, spell := range d.Nodes.Values[i].Spells {
			if spell.From() < end || spell.Until() <= spell.From() || spell.Until() > d.Cost.Rounds || spell.Awake() < 1 || spell.Awake() > spell.Until()-spell.From() {
				return damaged("node %.60q has the impossible spell %d", name, spell)
			}
			end = spell.Until()
		}
	}
	if d.Graph == nil {
		return nil
	}
	return d.Graph.validate(answered)
}

func (t *Topology) validate(answered map[string]bool) error {
	if len(t.Nodes) > MaxGraphNodes || len(t.Edges) > maxGraphEdges {
		return damaged("its graph has over %d nodes or %d edges", MaxGraphNodes, maxGraphEdges)
	}
	listed, took := make(map[string]bool, len(t.Nodes)), 0
	for _, node := range t.Nodes {
		if listed[node.ID] || answered[node.ID] == node.LeftOut {
			return damaged("its graph and its answers disagree about node %.60q", node.ID)
		}
		if listed[node.ID] = true; !node.LeftOut {
			took++
		}
	}
	if took != len(answered) {
		return damaged("%s took part by its graph, and %d by its answers", Count(took, "node"), len(answered))
	}
	for _, edge := range t.Edges {
		if !listed[edge.Source] || !listed[edge.Target] || edge.Source == edge.Target || edge.Weight == "" {
			return damaged("the edge from %.60q to %.60q lacks an end or a weight", edge.Source, edge.Target)
		}
	}
	return nil
}
