package page

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"example.com/torpor/internal/console/report"
)

// maxTreeCells bounds trees times nodes: all pairs of 1414 nodes.
const maxTreeCells = 2_000_000

// noNode is a missing next hop, or the root of a tree that has several.
const noNode = -1

// metric is what a next hop minimises.
type metric string

const (
	byWeight         metric = "weight"
	byHops           metric = "hops"
	byHopsThenWeight metric = "hops-then-weight"
)

// tree holds each node's way to one root, or to the nearest of the sources.
type tree struct {
	Root int `json:"root"`
	// Dist is empty at a node with no route.
	Dist []string `json:"dist"`
	// Next is nil if the method gives only distances.
	Next []int `json:"next"`
	Hops []int `json:"hops,omitempty"`
}

func (r reading) newTree(root int) tree {
	return tree{Root: root, Dist: make([]string, len(r.byID)), Next: slices.Repeat([]int{noNode}, len(r.byID))}
}

func (r reading) idOf(name string) int {
	if id, known := r.ids[name]; known {
		return id
	}
	return noNode
}

func (r reading) forest(by metric) answer {
	if !r.has("dist") {
		return answer{}
	}
	t, reached := r.newTree(noNode), 0
	for id, entry := range r.byID {
		if dist := output(entry, "dist"); isNumber(dist) {
			t.Dist[id], t.Next[id] = string(dist), r.idOf(as[string](output(entry, "parent")))
			reached++
		}
	}
	found := "a route"
	if !r.has("parent") {
		t.Next, found = nil, "an estimate of the distance"
	}
	sources, goal := r.idsOf(r.Sources...), "the nearest of "+report.Count(len(r.Sources), "source")
	if len(r.Sources) == 1 {
		goal = r.title(r.Sources[0])
	}
	return answer{
		Trees: []tree{t}, Metric: by, Marked: sources, MarkedTitle: "source", EdgesTitle: "next hop",
		Headline: fmt.Sprintf("%d of %s found %s to %s", reached, report.Count(len(r.Document.Nodes.Keys), "node"), found, goal),
	}
}

// treePerRoot reads outputs that hold a route for each of several roots.
func (r reading) treePerRoot(field string, by metric) answer {
	type route struct {
		Dist, Weight json.Number
		Next, Parent string
		Hops         int
	}
	trees, roots := map[int]tree{}, map[int]bool{}
	for id, entry := range r.byID {
		routes := as[report.Object[route]](output(entry, field))
		for i, to := range routes.Values {
			root := r.idOf(routes.Keys[i])
			if root == noNode {
				continue
			}
			roots[root] = true
			t, begun := trees[root]
			if !begun && (len(trees)+1)*len(r.byID) > maxTreeCells {
				continue
			}
			if !begun {
				if t = r.newTree(root); by == byHopsThenWeight {
					t.Hops = make([]int, len(r.byID))
				}
				trees[root] = t
			}
			t.Dist[id], t.Next[id] = cmp.Or(to.Dist, to.Weight).String(), r.idOf(cmp.Or(to.Next, to.Parent))
			if t.Hops != nil {
				t.Hops[id] = to.Hops
			}
		}
	}
	if len(trees) == 0 {
		return answer{}
	}
	a := answer{Metric: by, MarkedTitle: "destination", EdgesTitle: "next hop", Headline: "Routes to " + report.Count(len(roots), "destination")}
	for _, root := range slices.Sorted(maps.Keys(trees)) {
		a.Trees = append(a.Trees, trees[root])
	}
	if len(trees) < len(roots) {
		a.Headline += fmt.Sprintf(", of which this page has room for %d", len(trees))
	}
	return a
}
