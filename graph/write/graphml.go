package write

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"html"
	"io"

	"example.com/torpor/graph"
)

// GraphML writes the attributes weight and label, and longitude and latitude or x and y.
func GraphML(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprint(out, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	declared := map[string]bool{}
	declare := func(name, domain, kind string) {
		if !declared[name] {
			declared[name] = true
			fmt.Fprintf(out, "  <key id=%q for=%q attr.name=%[1]q attr.type=%[3]q/>\n", name, domain, kind)
		}
	}
	for id := range g.N() {
		if g.Label(id) != "" {
			declare("label", "node", "string")
		}
		for _, c := range coordinates(g, id) {
			declare(c.name, "node", "double")
		}
	}
	declare("weight", "edge", "double")

	fmt.Fprintln(out, `  <graph edgedefault="undirected">`)
	for id := range g.N() {
		fmt.Fprintf(out, `    <node id="%s">`, html.EscapeString(g.Name(id)))
		if label := g.Label(id); label != "" {
			fmt.Fprintf(out, `<data key="label">%s</data>`, html.EscapeString(label))
		}
		for _, c := range coordinates(g, id) {
			fmt.Fprintf(out, `<data key="%s">%s</data>`, c.name, c.value)
		}
		fmt.Fprintln(out, "</node>")
	}
	for e := range edges(g) {
		fmt.Fprintf(out, `    <edge source="%s" target="%s"><data key="weight">%s</data></edge>`+"\n",
			html.EscapeString(g.Name(e.from)), html.EscapeString(g.Name(e.to)), e.weight)
	}
	fmt.Fprintln(out, "  </graph>\n</graphml>")
	return out.Flush()
}
