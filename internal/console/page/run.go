package page

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// run is one finished run. Its lists go by node, or by edge.
type run struct {
	method
	Facts []string `json:"facts"`
	Notes []string `json:"notes,omitempty"`
	// Columns is the table. Those with a Key can also shade the nodes.
	Columns []column `json:"columns"`
	// Messages and Spells are nil if the result has none.
	Messages [][2]int64      `json:"messages"`
	Spells   [][]algos.Spell `json:"spells"`
	// Subgraph lists the edges of the run's input.
	Subgraph []int  `json:"subgraph"`
	Answer   answer `json:"answer"`
}

// entries holds each node's part of a document, or nil for one that was left out.
type entries []*report.NodeEntry

func newRun(d report.Document, n *network) run {
	byID := make(entries, len(n.Nodes))
	for i, name := range d.Nodes.Keys {
		if id, listed := n.ids[name]; listed {
			byID[id] = &d.Nodes.Values[i]
		}
	}
	r := run{method: newMethod(d.Totals, 0), Facts: facts(d, n), Notes: d.Notes, Columns: columns(d, n, byID)}
	if slices.ContainsFunc(d.Nodes.Values, func(e report.NodeEntry) bool { return e.Spells != nil }) {
		r.Spells = slices.Repeat([][]algos.Spell{{}}, len(byID))
		for id, entry := range byID {
			if entry != nil && entry.Spells != nil {
				r.Spells[id] = entry.Spells
			}
		}
	}
	if d.Graph != nil {
		r.addEdges(d.Graph.Edges)
		r.Answer = interpret(d, n, byID)
	}
	return r
}

func (r *run) addEdges(edges []report.TopologyEdge) {
	for i, e := range edges {
		if e.Messages != nil {
			if r.Messages == nil {
				r.Messages = make([][2]int64, len(edges))
			}
			r.Messages[i] = *e.Messages
		}
		if e.InSubgraph != nil && r.Subgraph == nil {
			r.Subgraph = []int{}
		}
		if e.InSubgraph != nil && *e.InSubgraph {
			r.Subgraph = append(r.Subgraph, i)
		}
	}
}

// facts says what was asked for, and how it ran.
func facts(d report.Document, n *network) []string {
	var facts []string
	if len(d.Sources) > 0 {
		var titles []string
		for _, name := range d.Sources {
			titles = append(titles, n.title(name))
		}
		facts = append(facts, "from "+abridge(titles))
	}
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		facts = append(facts, name+" "+isolate(d.Parameters[name]))
	}
	facts = append(facts, "seed "+strconv.FormatUint(d.Seed, 10))
	if d.LeftOut != nil {
		facts = append(facts, "left out "+report.DescribeLeftOut(d.LeftOut))
	}
	if d.Backend == runs.Network && d.Slot != nil {
		slot := time.Duration(*d.Slot * float64(time.Second)).Round(time.Microsecond)
		facts = append(facts, fmt.Sprintf("%.3f s at slot %v, %s", d.WallSeconds, slot, report.Count(d.Replays, "replay")), "run "+d.ID)
	}
	return facts
}

func abridge(items []string) string {
	const shown = 12
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

// isolate keeps a right-to-left name from reordering the text around it.
func isolate(name string) string {
	const firstRightToLeft, open, shut = '\u0590', "\u2068", "\u2069"
	if strings.ContainsFunc(name, func(r rune) bool { return r >= firstRightToLeft }) {
		return open + name + shut
	}
	return name
}
