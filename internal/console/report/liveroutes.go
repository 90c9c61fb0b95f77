package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
)

// NewLiveRoutes returns routes of no run, to which tables are then added in order.
func NewLiveRoutes(g *graph.Graph) Routes { return Routes{labels: Result{Graph: g}.labels()} }

// Add takes a node's table: all of it, or only its route to one destination and why that was chosen.
func (r *Routes) Add(node string, table api.RoutingTable, only string) {
	added := routingTable{node: node}
	for _, to := range slices.SortedFunc(slices.Values(table.Routes), func(a, b api.MeshRoute) int { return graph.CompareNames(a.To, b.To) }) {
		if only == "" || to.To == only {
			added.routes = append(added.routes, route{destination: to.To, distance: to.Dist.String(), next: to.Next})
		}
	}
	if r.nodes = append(r.nodes, added); only != "" {
		r.choice = newChoice(node, only, table.Candidates)
	}
}

// choice is why one node sends to one destination the way that it does.
type choice struct {
	From string `json:"from"`
	To   string `json:"to"`
	// Chosen is nil without a route, and RunnerUp without another link.
	Chosen   *candidate  `json:"chosen"`
	RunnerUp *candidate  `json:"runner_up"`
	Others   []candidate `json:"others"`
}

type candidate struct {
	Next string      `json:"next"`
	Dist json.Number `json:"dist,omitempty"`
	Hops int64       `json:"hops,omitempty"`
	Fate string      `json:"fate"`
	Why  string      `json:"why"`
}

// fateOrder puts the offers that could be used before those that could not.
var fateOrder = map[string]int{"chosen": -1, "leads-back": 1, "link-down": 2, "no-route": 3}

func newChoice(from, to string, offers []api.Candidate) *choice {
	slices.SortStableFunc(offers, func(a, b api.Candidate) int {
		return cmp.Or(fateOrder[a.Fate]-fateOrder[b.Fate], cmp.Compare(a.Dist, b.Dist), cmp.Compare(a.Hops, b.Hops))
	})
	c := &choice{From: from, To: to, Others: []candidate{}}
	for _, offer := range offers {
		entry := candidate{Next: offer.Next, Hops: offer.Hops, Fate: offer.Fate, Why: why(offer, offers[0], from)}
		if offer.Hops > 0 {
			entry.Dist = json.Number(offer.Dist.String())
		}
		switch {
		case offer.Fate == "chosen":
			c.Chosen = &entry
		case c.RunnerUp == nil:
			c.RunnerUp = &entry
		default:
			c.Others = append(c.Others, entry)
		}
	}
	return c
}

func why(offer, chosen api.Candidate, from string) string {
	switch offer.Fate {
	case "chosen":
		return "the shortest that is safe"
	case "longer":
		return fmt.Sprintf("longer by %v", offer.Dist-chosen.Dist)
	case "more-hops":
		return "as long, with " + Count(offer.Hops-chosen.Hops, "hop") + " more"
	case "tied":
		return "as long in as many hops, and its name comes later"
	case "unproven":
		return "it could loop; the destination has been asked to vouch for it"
	case "leads-back":
		return "its own route leads back through " + from
	case "link-down":
		return "the link is down, or still proving itself"
	}
	return "it has no route"
}

func (c *choice) text(labels labels) string {
	var rows [][]string
	add := func(rank string, entry *candidate) {
		if entry == nil {
			return
		}
		hops := none
		if entry.Hops > 0 {
			hops = fmt.Sprint(entry.Hops)
		}
		rows = append(rows, []string{rank, labels.beside(entry.Next), cmp.Or(string(entry.Dist), none), hops, entry.Why})
	}
	add("chosen", c.Chosen)
	add("runner-up", c.RunnerUp)
	for _, other := range c.Others {
		add("", &other)
	}
	switch {
	case c.From == c.To:
		return ""
	case rows == nil:
		return inert(fmt.Sprintf("\n%s has never heard of %s.\n", c.From, c.To))
	}
	text := "\n" + layOut([]column{words(""), words("next hop"), numbers("distance"), numbers("hops"), words("why")}, rows)
	if c.RunnerUp == nil {
		text += inert(fmt.Sprintf("There is no runner-up, since %s has only this link.\n", c.From))
	}
	return text
}
