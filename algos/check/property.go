package check

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// propertyCase is a subgraph, with the parameters of the question about it.
type propertyCase struct {
	n, k            int
	inside, outside idPairs
	terminals, edge [2]int

	rank, touched, maxDegree int // of inside
}

type subgraphProperty struct {
	name string
	// takes lists the parameters that apply. An end of the edge defaults to the terminal of that name.
	takes []string
	holds func(c propertyCase) bool
}

var (
	takesTerminals = []string{"from", "to"}
	takesEdge      = []string{"from", "to", "edge-from", "edge-to"}
)

// subgraphProperties follows the order of the choices of --property.
var subgraphProperties = []subgraphProperty{
	{"spanning-tree", nil, func(c propertyCase) bool { return c.rank == c.n-1 && len(c.inside) == c.rank }},
	{"spanning-connected", nil, func(c propertyCase) bool { return c.rank == c.n-1 }},
	{"connected", nil, func(c propertyCase) bool { return c.rank >= c.touched-1 }},
	{"k-components", []string{"k"}, func(c propertyCase) bool { return c.n-c.rank == c.k }},
	{"st-connected", takesTerminals, func(c propertyCase) bool { return c.inside.connects(c.n, c.terminals) }},
	{"has-cycle", nil, func(c propertyCase) bool { return len(c.inside) > c.rank }},
	{"cycle-through-edge", takesEdge, func(c propertyCase) bool {
		rest := c.inside.without(c.edge)
		return len(rest) < len(c.inside) && rest.rank(c.n) == c.rank
	}},
	{"edge-on-all-paths", takesEdge, func(c propertyCase) bool { return !c.inside.without(c.edge).connects(c.n, c.terminals) }},
	{"cut", nil, func(c propertyCase) bool { return c.outside.rank(c.n) < c.n-1 }},
	{"st-cut", takesTerminals, func(c propertyCase) bool { return !c.outside.connects(c.n, c.terminals) }},
	{"bipartite", nil, func(c propertyCase) bool { return c.inside.bipartite(c.n) }},
	{"simple-path", nil, func(c propertyCase) bool { return c.maxDegree <= 2 && len(c.inside) == c.rank && c.rank == c.touched-1 }},
	{"hamiltonian-cycle", nil, func(c propertyCase) bool { return c.maxDegree == 2 && len(c.inside) == c.n && c.rank == c.n-1 }},
}

// Property checks that every node says whether the subgraph has the task's property.
func Property(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := PropertyTask(g, task); err != nil {
		return err
	}
	params := task.Params
	c := propertyCase{n: g.N(), k: int(params["k"]), terminals: [2]int{int(params["from"]), int(params["to"])}}
	c.edge, _ = propertyEdge(params)
	c.inside, c.outside = splitBySubgraph(g, task)
	c.rank = c.inside.rank(c.n)
	c.touched, c.maxDegree = c.inside.degrees()
	holds := algos.Bool(subgraphProperties[params["property"]].holds(c))
	return expectField(g, outputs, "holds", func(int) algos.Value { return holds })
}

// PropertyTask refuses parameters that are missing, that the property does not take, or that name no edge.
func PropertyTask(g *graph.Graph, task algos.Task) error {
	params := task.Params
	index, given := params["property"]
	if !given || index < 0 || index >= int64(len(subgraphProperties)) {
		var names []string
		for _, property := range subgraphProperties {
			names = append(names, property.name)
		}
		return fmt.Errorf("verify needs --property; choose from %s", strings.Join(names, ", "))
	}
	property := subgraphProperties[index]
	for _, name := range append([]string{"k"}, takesEdge...) {
		if _, given := params[name]; given && !slices.Contains(property.takes, name) {
			return fmt.Errorf("--property %s takes no --%s", property.name, name)
		}
	}
	_, hasFrom := params["from"]
	_, hasTo := params["to"]
	switch {
	case property.name == "k-components" && params["k"] < 1:
		return fmt.Errorf("--property %s needs --k, a number of components of 1 or more", property.name)
	case property.name != "cycle-through-edge" && slices.Contains(property.takes, "from") && (!hasFrom || !hasTo):
		return fmt.Errorf("--property %s needs two nodes, --from and --to", property.name)
	case !slices.Contains(property.takes, "edge-from"):
		return nil
	}
	edge, named := propertyEdge(params)
	if !named {
		return fmt.Errorf("--property %s needs an edge: name its ends with --edge-from and --edge-to", property.name)
	}
	if !slices.ContainsFunc(g.Arcs(edge[0]), func(arc graph.Arc) bool { return arc.To == edge[1] }) {
		return fmt.Errorf("--property %s is about an edge, but none joins %q and %q; name one with --edge-from and --edge-to",
			property.name, g.Name(edge[0]), g.Name(edge[1]))
	}
	return nil
}

func propertyEdge(params algos.Params) (edge [2]int, named bool) {
	for i, terminal := range takesTerminals {
		fallback := params.Get(algos.Param{Name: terminal, Default: algos.NoNode})
		edge[i] = int(params.Get(algos.Param{Name: "edge-" + terminal, Default: fallback}))
	}
	return edge, edge[0] >= 0 && edge[1] >= 0
}
