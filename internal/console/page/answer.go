package page

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/torpor/internal/console/report"
)

// answer is a run's outputs as things to draw. The zero answer draws nothing, and leaves them to the table.
type answer struct {
	Headline string `json:"headline,omitempty"`
	// Marked nodes and Edges stand out, and the legend calls them by their titles.
	Marked      []int  `json:"marked,omitempty"`
	MarkedTitle string `json:"markedTitle,omitempty"`
	Edges       []int  `json:"edges,omitzero"`
	EdgesTitle  string `json:"edgesTitle,omitempty"`
	// Groups may overlap.
	Groups      []group `json:"groups,omitempty"`
	GroupsTitle string  `json:"groupsTitle,omitempty"`
	// Trees are shown one at a time, and Metric says how their next hops were chosen.
	Trees  []tree `json:"trees,omitempty"`
	Metric metric `json:"metric,omitempty"`
}

// reading is what an interpreter works from.
type reading struct {
	report.Document
	*network
	byID entries
}

// interpreters go by problem, so a user's own method for one of these is drawn too, if its outputs have the usual names.
var interpreters = map[string]func(reading) answer{
	"sssp":       func(r reading) answer { return r.forest(byWeight) },
	"bfs":        func(r reading) answer { return r.forest(byHops) },
	"apsp":       func(r reading) answer { return r.treePerRoot("routes", byWeight) },
	"wbfs":       func(r reading) answer { return r.treePerRoot("trees", byHopsThenWeight) },
	"mst":        reading.spanningTree,
	"spanner":    func(r reading) answer { return r.subgraph("spanner") },
	"cds":        reading.backbone,
	"kdom":       func(r reading) answer { return r.set(r.Parameters["k"] + "-dominating set") },
	"components": reading.components,
	"cover":      reading.cover,
	"aggregate":  reading.parts,
	"mincut":     reading.cut,
	"diameter":   reading.diameter,
	"verify":     reading.verdict,
}

func interpret(d report.Document, n *network, byID entries) answer {
	problem, _, _ := strings.Cut(d.Algorithm, "/")
	if interpreter, known := interpreters[problem]; known {
		return interpreter(reading{d, n, byID})
	}
	return answer{}
}

func (r reading) has(field string) bool {
	return slices.ContainsFunc(r.byID, func(e *report.NodeEntry) bool { return output(e, field) != nil })
}

// agreed returns a field that all nodes give alike, or "".
func (r reading) agreed(field string) string {
	values := map[string]bool{}
	for _, entry := range r.byID {
		if entry != nil {
			values[r.cell(output(entry, field))] = true
		}
	}
	if len(values) != 1 {
		return ""
	}
	return slices.Collect(maps.Keys(values))[0]
}

func (r reading) nodesWhere(field string) (ids []int) {
	for id, entry := range r.byID {
		if as[bool](output(entry, field)) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (r reading) edgesWhere(holds func(edge) bool) []int {
	chosen := []int{}
	for i, e := range r.Edges {
		if !e.LeftOut && holds(e) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

func (r reading) idsOf(names ...string) (ids []int) {
	for _, name := range names {
		if id, known := r.ids[name]; known {
			ids = append(ids, id)
		}
	}
	return ids
}

func (r reading) subgraph(title string) answer {
	if !r.has("edges") {
		return answer{}
	}
	named := map[[2]int]bool{}
	for id, entry := range r.byID {
		for _, other := range r.idsOf(as[[]string](output(entry, "edges"))...) {
			named[[2]int{id, other}], named[[2]int{other, id}] = true, true
		}
	}
	edges := r.edgesWhere(func(e edge) bool { return named[[2]int{e.A, e.B}] })
	all := r.edgesWhere(func(edge) bool { return true })
	return answer{Edges: edges, EdgesTitle: title, Headline: fmt.Sprintf("The %s keeps %d of the %s", title, len(edges), report.Count(len(all), "link"))}
}

func (r reading) spanningTree() answer {
	if a := r.subgraph("spanning tree"); len(a.Edges) == len(r.Document.Nodes.Keys)-1 {
		return a
	}
	return r.subgraph("spanning forest")
}

func (r reading) backbone() answer {
	a := r.set("connected dominating set")
	if a.Marked != nil {
		member := func(id int) bool { _, is := slices.BinarySearch(a.Marked, id); return is }
		a.Edges, a.EdgesTitle = r.edgesWhere(func(e edge) bool { return member(e.A) && member(e.B) }), "link between members"
	}
	return a
}

func (r reading) set(title string) answer {
	if !r.has("member") {
		return answer{}
	}
	members := r.nodesWhere("member")
	return answer{Marked: members, MarkedTitle: "member", Headline: fmt.Sprintf("The %s has %s", title, report.Count(len(members), "member"))}
}

func (r reading) cut() answer {
	value := r.agreed("value")
	if value == "" || !r.has("side") {
		return answer{}
	}
	side := func(id int) bool { return as[bool](output(r.byID[id], "side")) }
	edges := r.edgesWhere(func(e edge) bool { return side(e.A) != side(e.B) })
	return answer{
		Edges: edges, EdgesTitle: "cut", Headline: fmt.Sprintf("The cut weighs %s and crosses %s", value, report.Count(len(edges), "link")),
		Groups: r.groupBy(func(id int) []string { return []string{fmt.Sprint(side(id))} }), GroupsTitle: "side",
	}
}

func (r reading) diameter() answer {
	if value := r.agreed("diameter"); value != "" {
		return answer{Headline: "The nodes give the diameter as " + value}
	}
	return answer{}
}

func (r reading) verdict() answer {
	outcome, decided := map[string]string{"true": "holds", "false": "does not hold"}[r.agreed("holds")]
	if !decided {
		return answer{}
	}
	p := r.Parameters
	return answer{
		Headline: fmt.Sprintf("The property %s %s", p["property"], outcome),
		Marked:   r.idsOf(p["from"], p["to"], p["edge-from"], p["edge-to"]), MarkedTitle: "named in the question",
	}
}
