package write

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"example.com/torpor/graph"
)

// JSON writes the node-link form that NetworkX reads, with the links under "edges" and one item on each line.
func JSON(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprint(out, `{"directed": false, "multigraph": false, "graph": {}, "nodes": [`)
	separator := "\n"
	for id := range g.N() {
		fmt.Fprintf(out, `%s  {"id": %s`, separator, jsonString(g.Name(id)))
		if label := g.Label(id); label != "" {
			fmt.Fprintf(out, `, "label": %s`, jsonString(label))
		}
		for _, c := range coordinates(g, id) {
			fmt.Fprintf(out, `, %q: %s`, c.name, c.value)
		}
		fmt.Fprint(out, "}")
		separator = ",\n"
	}
	fmt.Fprint(out, "\n], \"edges\": [")
	separator = "\n"
	for e := range edges(g) {
		fmt.Fprintf(out, `%s  {"source": %s, "target": %s, "weight": %s}`, separator, jsonString(g.Name(e.from)), jsonString(g.Name(e.to)), e.weight)
		separator = ",\n"
	}
	fmt.Fprintln(out, "\n]}")
	return out.Flush()
}

func jsonString(text string) []byte {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return quoted
}
