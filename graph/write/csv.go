package write

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/internal/textfile"
)

// CSV writes the plain form, which has no place for labels and positions. A node with no edges is a
// row with an empty target. A name that a spreadsheet would run as a formula gets an apostrophe.
func CSV(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprintln(out, "source,target,weight")
	for v := range g.N() {
		source := cell(g.Name(v))
		if len(g.Arcs(v)) == 0 {
			fmt.Fprintf(out, "%s,,\n", source)
		}
		for _, arc := range g.Arcs(v) {
			if arc.To > v {
				fmt.Fprintf(out, "%s,%s,%s\n", source, cell(g.Name(arc.To)), g.Scale().Format(arc.Weight))
			}
		}
	}
	return out.Flush()
}

func cell(name string) string {
	name = textfile.Defuse(name)
	if strings.ContainsAny(name, `",;|#`) || strings.TrimSpace(name) != name {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
