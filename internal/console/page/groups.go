package page

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
)

type group struct {
	Name    string `json:"name"`
	Members []int  `json:"members"`
}

// groupBy puts each node that took part into the groups that it names.
func (r reading) groupBy(names func(id int) []string) []group {
	members := map[string][]int{}
	for id, entry := range r.byID {
		if entry == nil {
			continue
		}
		for _, name := range names(id) {
			if name != "" {
				members[name] = append(members[name], id)
			}
		}
	}
	var groups []group
	for _, name := range slices.SortedFunc(maps.Keys(members), graph.CompareNames) {
		groups = append(groups, group{name, members[name]})
	}
	return groups
}

func grouped(groups []group, title, headline string) answer {
	if len(groups) == 0 {
		return answer{}
	}
	return answer{Groups: groups, GroupsTitle: title, Headline: fmt.Sprintf(headline, report.Count(len(groups), title))}
}

func (r reading) components() answer {
	return grouped(r.groupBy(func(id int) []string { return []string{r.cell(output(r.byID[id], "label"))} }), "component", "Found %s")
}

func (r reading) cover() answer {
	return grouped(r.groupBy(func(id int) (names []string) {
		for _, cluster := range as[[]json.RawMessage](output(r.byID[id], "clusters")) {
			names = append(names, r.cell(cluster))
		}
		return names
	}), "cluster", "The cover has %s")
}

func (r reading) parts() answer {
	return grouped(r.groupBy(func(id int) []string {
		return []string{fmt.Sprintf("%s: %s %s", isolate(r.Graph.Nodes[id].Part), cmp.Or(r.Parameters["op"], "sum"), r.cell(output(r.byID[id], "value")))}
	}), "part", "Aggregated over %s")
}
