package write

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"example.com/torpor/graph"
)

// DOT writes for Graphviz. An edge has its weight as weight and as label; a node may have
// label and pos, and longitude and latitude.
func DOT(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprintln(out, "graph {")
	for id := range g.N() {
		fmt.Fprintf(out, "  %s", dotString(g.Name(id)))
		if attributes := dotAttributes(g, id); len(attributes) > 0 {
			fmt.Fprintf(out, " [%s]", strings.Join(attributes, ", "))
		}
		fmt.Fprintln(out, ";")
	}
	for e := range edges(g) {
		fmt.Fprintf(out, "  %s -- %s [weight=%s, label=%[3]q];\n", dotString(g.Name(e.from)), dotString(g.Name(e.to)), e.weight)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func dotAttributes(g *graph.Graph, id int) (attributes []string) {
	// Left to itself, Graphviz would draw "&lt;" in a name as "<", and a name that starts with % as a number of its own.
	if name := g.Name(id); g.Label(id) != "" || strings.ContainsAny(name, `&%\`) {
		attributes = append(attributes, "label="+dotString(strings.ReplaceAll(cmp.Or(g.Label(id), name), "&", "&amp;")))
	}
	if at := coordinates(g, id); at != nil {
		attributes = append(attributes, fmt.Sprintf(`pos="%s,%s!"`, at[0].value, at[1].value))
		if p, _ := g.Position(id); p.Geographic {
			attributes = append(attributes, at[0].name+"="+at[0].value, at[1].name+"="+at[1].value)
		}
	}
	return attributes
}

func dotString(text string) string {
	return `"` + strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), `"`, `\"`) + `"`
}
