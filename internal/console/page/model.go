package page

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/page/layout"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// model is all that the page's scripts get. Nodes and edges are named by their place in its lists.
// Numbers that a reader may compare are text, since JavaScript would round them.
type model struct {
	Title    string `json:"title"`
	Subtitle string `json:"subtitle"`
	// Methods is the table of a comparison or of growth curves.
	Methods    []method `json:"methods,omitempty"`
	Crossovers []string `json:"crossovers,omitzero"`
	Network    *network `json:"network,omitempty"`
	Runs       []run    `json:"runs,omitempty"`
}

type method struct {
	Algorithm string `json:"algorithm"`
	Nodes     int    `json:"nodes,omitempty"`
	Cost      *cost  `json:"cost,omitempty"`
	Setup     *cost  `json:"setup,omitempty"`
	Verdict   string `json:"verdict"`
	Reason    string `json:"reason,omitempty"`
}

type cost struct {
	Rounds     int64 `json:"rounds,string"`
	Messages   int64 `json:"messages,string"`
	Awake      int64 `json:"awake,string"`
	Congestion int64 `json:"congestion,string"`
}

type network struct {
	Nodes []node `json:"nodes"`
	Edges []edge `json:"edges"`
	// Drawn is false if the document has no graph.
	Drawn bool `json:"drawn"`
	// Placement says where the positions come from, or why there is no picture.
	Placement string `json:"placement"`

	ids map[string]int
}

type node struct {
	Name    string  `json:"name"`
	Label   string  `json:"label,omitempty"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	LeftOut bool    `json:"leftOut,omitempty"`
}

type edge struct {
	A       int    `json:"a"`
	B       int    `json:"b"`
	Weight  string `json:"weight"`
	LeftOut bool   `json:"leftOut,omitempty"`
}

func newModel(saved report.Saved) model {
	switch {
	case saved.Growth != nil:
		g := saved.Growth
		m := model{Title: g.Problem + ", as the network grows", Subtitle: g.Generator + ", simulated", Crossovers: append([]string{}, g.Crossovers()...)}
		for _, size := range g.Sizes {
			for _, totals := range size.Results {
				m.Methods = append(m.Methods, newMethod(totals, size.Nodes))
			}
		}
		return m
	case saved.Comparison != nil:
		m := model{Title: saved.Comparison.Problem + ", method by method"}
		for _, d := range saved.Comparison.Results {
			m.Methods = append(m.Methods, newMethod(d.Totals, 0))
			m.addRun(d)
		}
		return m
	}
	m := model{Title: saved.Result.Algorithm}
	m.addRun(*saved.Result)
	return m
}

func (m *model) addRun(d report.Document) {
	if d.Status != runs.Done {
		return
	}
	if m.Network == nil {
		m.Network, m.Subtitle = newNetwork(d), describeVenue(d)
	}
	m.Runs = append(m.Runs, newRun(d, m.Network))
}

func describeVenue(d report.Document) string {
	text := report.Count(len(d.Nodes.Keys), "simulated node")
	if d.Backend == runs.Network {
		text = report.Count(len(d.Nodes.Keys), "daemon")
	}
	if d.Graph != nil {
		up := slices.DeleteFunc(slices.Clone(d.Graph.Edges), func(e report.TopologyEdge) bool { return e.LeftOut })
		text += ", " + report.Count(len(up), "link")
	}
	return text
}

func newMethod(t report.Totals, nodes int) method {
	m := method{Algorithm: t.Algorithm, Nodes: nodes, Verdict: t.Verdict(), Reason: t.Reason()}
	if t.Status == runs.Done {
		m.Cost, m.Setup = newCost(t.Cost), newCost(t.Setup)
	}
	return m
}

func newCost(c algos.Cost) *cost { return &cost{c.Rounds, c.Messages, c.MaxAwake, c.MaxCongestion} }

func newNetwork(d report.Document) *network {
	n := &network{Edges: []edge{}, ids: map[string]int{}}
	if d.Graph == nil {
		n.listOnly(d)
		return n
	}
	var known []*graph.Position
	var ends [][2]int
	for id, v := range d.Graph.Nodes {
		n.Nodes, n.ids[v.ID], known = append(n.Nodes, node{Name: v.ID, Label: v.Label, LeftOut: v.LeftOut}), id, append(known, v.Position)
	}
	for _, e := range d.Graph.Edges {
		a, b := n.ids[e.Source], n.ids[e.Target]
		n.Edges, ends = append(n.Edges, edge{a, b, e.Weight.String(), e.LeftOut}), append(ends, [2]int{a, b})
	}
	points, used := layout.Place(known, ends)
	for id, p := range points {
		n.Nodes[id].X, n.Nodes[id].Y = math.Round(p.X*1000)/1000, math.Round(-p.Y*1000)/1000
	}
	n.Drawn, n.Placement = true, "Nodes are at their coordinates, and those that share a spot are fanned out."
	if used == 0 {
		n.Placement = "Laid out automatically: lengths do not show weights."
	} else if used < len(points) {
		n.Placement += fmt.Sprintf(" Coordinates are missing for %s, placed by their links.", report.Count(len(points)-used, "node"))
	}
	return n
}

func (n *network) listOnly(d report.Document) {
	n.Placement = "There is no picture, since the result does not carry its graph."
	if d.GraphOmitted != "" {
		n.Placement = "There is no picture of the graph: " + d.GraphOmitted + "."
	}
	names := d.Nodes.Keys
	if len(names) > report.MaxGraphNodes {
		names = names[:report.MaxGraphNodes]
		n.Placement += " The table has the first " + strconv.Itoa(len(names)) + " nodes."
	}
	for id, name := range names {
		n.Nodes, n.ids[name] = append(n.Nodes, node{Name: name}), id
	}
}

// title writes a name with its label, as in "12 (Oslo)".
func (n *network) title(name string) string {
	if id, known := n.ids[name]; known && n.Nodes[id].Label != "" {
		return isolate(name) + " (" + isolate(n.Nodes[id].Label) + ")"
	}
	return isolate(name)
}
