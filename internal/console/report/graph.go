package report

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"example.com/torpor/graph/read"
)

// GraphInfo is what was read, and how.
type GraphInfo struct {
	Format       string      `json:"format"`
	Nodes        int         `json:"nodes"`
	Edges        int         `json:"edges"`
	Components   int         `json:"components"`
	Class        string      `json:"class"`
	WeightSource string      `json:"weight_source"`
	TotalWeight  json.Number `json:"total_weight"`
	MaxWeight    json.Number `json:"max_weight"`
	Labelled     int         `json:"labelled_nodes"`
	Placed       int         `json:"placed_nodes"`
	Topology     string      `json:"topology"`
}

// NewGraphInfo measures a graph.
func NewGraphInfo(loaded *read.Result) GraphInfo {
	g := loaded.Graph
	info := GraphInfo{
		Format: loaded.Format, Nodes: g.N(), Edges: g.M(), Components: len(g.Components()), Class: g.Class(), WeightSource: loaded.WeightSource,
		TotalWeight: json.Number(g.TotalWeight()), MaxWeight: json.Number(g.Scale().Format(g.MaxWeight())), Topology: g.Hash(),
	}
	for id := range g.N() {
		if g.Label(id) != "" {
			info.Labelled++
		}
		if _, known := g.Position(id); known {
			info.Placed++
		}
	}
	return info
}

// Text gives one fact a line.
func (g GraphInfo) Text() string {
	var f facts
	f.add("format", "%s", g.Format)
	f.add("nodes", "%d", g.Nodes)
	f.add("edges", "%d", g.Edges)
	f.add("components", "%d", g.Components)
	f.add("class", "%s", g.Class)
	if strings.ContainsFunc(g.WeightSource, unicode.IsControl) { // the file chose this name
		g.WeightSource = strconv.Quote(g.WeightSource)
	}
	f.add("weights", "%s", g.WeightSource)
	f.add("total weight", "%s", g.TotalWeight)
	f.add("max weight", "%s", g.MaxWeight)
	if g.Labelled > 0 {
		f.add("labels", "on %s", Count(g.Labelled, "node"))
	}
	if g.Placed > 0 {
		f.add("coordinates", "on %s", Count(g.Placed, "node"))
	}
	f.add("topology", "%s", g.Topology)
	return f.String()
}

// Converted is a graph file that was written.
type Converted struct {
	File     string `json:"file"`
	Format   string `json:"format"`
	Nodes    int    `json:"nodes"`
	Edges    int    `json:"edges"`
	Topology string `json:"topology"`
}

// Text is one line.
func (c Converted) Text() string {
	return fmt.Sprintf("%s: wrote %s and %s, as %s\n", c.File, Count(c.Nodes, "node"), Count(c.Edges, "edge"), c.Format)
}

// Verbatim is output that has its form already.
type Verbatim string

// Text returns it unchanged.
func (v Verbatim) Text() string { return string(v) }
