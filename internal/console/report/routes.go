package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

// Routes is the routing tables that a run computed, or that a mesh holds.
type Routes struct {
	// AsCSV makes Text write for spreadsheets.
	AsCSV bool
	// Check is set if a mesh's tables have been compared with the shortest paths.
	Check *Check

	request runs.Request
	// computedAt is zero for a mesh's own tables, and down lists the nodes on a run's routes that are down now.
	computedAt time.Time
	down       []string
	nodes      []routingTable
	labels     labels
	choice     *choice
}

type routingTable struct {
	node   string
	routes []route
}

// route has no next hop at its destination.
type route struct {
	destination, distance, next string
}

// NewRoutes reads a run's outputs as routing tables. From a shortest-path forest
// each reached node has one route, to its nearest source.
func NewRoutes(r Result) (Routes, error) {
	record, request := r.Record, r.Request
	switch {
	case record.Status != runs.Done:
		return Routes{}, fmt.Errorf("run %s has no routes, since its status is %s", request.ID, record.Status)
	case !record.HasRoutes():
		return Routes{}, fmt.Errorf("run %s has no routes, since %s gives no next hops; run sssp, bfs or apsp", request.ID, request.Algorithm)
	}
	routes := Routes{request: request, computedAt: record.StartedAt, labels: r.labels()}
	for id, node := range record.Nodes {
		table := routingTable{node: node.Name}
		add := func(destination string, dist, next algos.Value) {
			entry := route{destination: destination, distance: r.scalar(node, dist)}
			if next.Kind != algos.KindNull {
				entry.next = r.scalar(node, next)
			}
			table.routes = append(table.routes, entry)
		}
		for _, to := range r.parts(node.Output.Get("routes")) {
			add(to.Name, to.Value.Fields.Get("dist"), to.Value.Fields.Get("next"))
		}
		if dist := node.Output.Get("dist"); dist.Kind != algos.KindNull {
			add(rootOf(record, id), dist, node.Output.Get("parent"))
		}
		routes.nodes = append(routes.nodes, table)
	}
	return routes, nil
}

// NoteDown takes the nodes that are down now, and returns a warning if any is on the routes.
func (r *Routes) NoteDown(names []string) (warning string) {
	down, broken := map[string]bool{}, 0
	for _, table := range r.nodes {
		if len(table.routes) > 0 && slices.Contains(names, table.node) {
			r.down, down[table.node] = append(r.down, table.node), true
		}
	}
	if r.down == nil {
		return ""
	}
	for _, table := range r.nodes {
		for _, route := range table.routes {
			if !down[table.node] && down[route.next] {
				broken++
			}
		}
	}
	return fmt.Sprintf("these routes are out of date: %s down now (%s), and the next hop of %s; `ctl run --survivors` computes new ones",
		Count(len(r.down), "node")+map[bool]string{true: " is", false: " are"}[len(r.down) == 1], Names(r.down), Count(broken, "route"))
}

// age is by this machine's clock against the coordinator's.
func (r Routes) age() time.Duration { return max(time.Since(r.computedAt), 0).Round(time.Second) }

// rootOf follows the parents. The bound keeps a faulty program's loop from hanging us.
func rootOf(record *runs.Record, id int) string {
	node := record.Nodes[id]
	for range record.Nodes {
		parent := node.Output.Get("parent")
		if parent.Kind != algos.KindNeighbour {
			break
		}
		node = record.Nodes[node.Neighbours[parent.Number]]
	}
	return node.Name
}

// MarshalJSON writes {"routes": {node: {destination: {"dist", "next"}}}} with the id and algorithm of any run.
func (r Routes) MarshalJSON() ([]byte, error) {
	type entry struct {
		Dist json.Number `json:"dist"`
		Next *string     `json:"next"`
	}
	var tables Object[Object[entry]]
	for _, table := range r.nodes {
		var entries Object[entry]
		for _, route := range table.routes {
			e := entry{Dist: json.Number(route.distance)}
			if route.next != "" {
				e.Next = &route.next
			}
			entries.add(route.destination, e)
		}
		tables.add(table.node, entries)
	}
	var startedAt, age *float64
	if !r.computedAt.IsZero() {
		startedAt, age = new(unixSeconds(r.computedAt)), new(r.age().Seconds())
	}
	return json.Marshal(struct {
		ID        string                `json:"id,omitempty"`
		Algorithm string                `json:"algorithm,omitempty"`
		StartedAt *float64              `json:"started_at,omitempty"`
		Age       *float64              `json:"age_seconds,omitempty"`
		Down      []string              `json:"down,omitempty"`
		Routes    Object[Object[entry]] `json:"routes"`
		Choice    *choice               `json:"choice,omitempty"`
		Check     *Check                `json:"check,omitempty"`
	}{r.request.ID, r.request.Algorithm, startedAt, age, r.down, tables, r.choice, r.Check})
}

// rows has one row for each route, and one for each node that has none.
func (r Routes) rows(cells func(node string, to route) []string) [][]string {
	var rows [][]string
	for _, table := range r.nodes {
		routes := table.routes
		if len(routes) == 0 {
			routes = []route{{}}
		}
		for _, route := range routes {
			rows = append(rows, cells(table.node, route))
		}
	}
	return rows
}

// Text is one table of all routes.
func (r Routes) Text() string {
	if r.AsCSV {
		return r.csv()
	}
	name := func(node string) string { return cmp.Or(r.labels.beside(node), none) }
	text := layOut([]column{words("node"), words("destination"), numbers("distance"), words("next hop")}, r.rows(func(node string, to route) []string {
		return []string{name(node), name(to.destination), cmp.Or(to.distance, none), name(to.next)}
	}))
	if !r.computedAt.IsZero() {
		text += fmt.Sprintf("\nfrom run %s, %s, %v ago\n", r.request.ID, r.request.Algorithm, r.age())
	}
	if r.choice != nil {
		text += r.choice.text(r.labels)
	}
	if r.Check != nil {
		text += "check " + r.Check.verdict() + "\n"
	}
	return text
}

func (r Routes) csv() string {
	header := []string{"node", "destination", "dist", "next"}
	if len(r.labels) > 0 {
		header = append(header, "node_label", "destination_label", "next_label")
	}
	return spreadsheet(header, r.rows(func(node string, to route) []string {
		return []string{node, to.destination, to.distance, to.next, r.labels[node], r.labels[to.destination], r.labels[to.next]}[:len(header)]
	}))
}
