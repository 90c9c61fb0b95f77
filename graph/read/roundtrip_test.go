package read

import (
	"bytes"
	"io"
	"testing"

	"pgregory.net/rapid"

	"example.com/torpor/graph"
	"example.com/torpor/graph/write"
)

var writers = map[string]func(io.Writer, *graph.Graph) error{"csv": write.CSV, "graphml": write.GraphML, "dot": write.DOT, "json": write.JSON}

func checkRoundTrips(t rapid.TB, g *graph.Graph) {
	t.Helper()
	for format, writer := range writers {
		var text bytes.Buffer
		if err := writer(&text, g); err != nil {
			t.Fatal(err)
		}
		back, err := parse(text.Bytes(), Options{})
		if err != nil || back.Format != format || back.Graph.Hash() != g.Hash() {
			t.Fatalf("this does not read back: %v\n%.2000s", err, &text)
		}
		if got, want := detailsOf(back.Graph), detailsOf(g); format != "csv" && got != want {
			t.Fatalf("%s turns %.500q into %.500q", format, want, got)
		}
	}
}

func TestWrittenGraphsReadBack(t *testing.T) {
	name := rapid.OneOf(
		rapid.SampledFrom([]string{"source", "target", "weight", "graph [", "<graphml>", "sep=;", "1", "1.0", "node", "null", "&amp;", `\N`, "]]>", "1.000000e+00"}),
		rapid.StringOfN(rapid.RuneFrom([]rune(" ,;|\"'#%/\\=@-&<{a1é\u00a0\u2028\uFEFF\uFFFD")), 1, 4, -1),
		rapid.String().Filter(func(s string) bool { return graph.CheckName(s) == nil }),
	)
	weight := rapid.OneOf(rapid.Int64Range(0, 1e15), rapid.Just[int64](1_234_000))
	rapid.Check(t, func(t *rapid.T) {
		check := func(err error) {
			if err != nil {
				t.Fatal(err)
			}
		}
		var builder graph.Builder
		end := rapid.SampledFrom(rapid.SliceOfN(name, 1, 8).Draw(t, "names"))
		for range rapid.IntRange(1, 12).Draw(t, "edges") {
			check(builder.AddEdge(end.Draw(t, "from"), end.Draw(t, "to"), graph.Decimal(weight.Draw(t, "weight"))))
		}
		at := graph.Position{X: rapid.Float64Range(-180, 180).Draw(t, "x"), Y: 45.5, Geographic: rapid.Bool().Draw(t, "geographic")}
		check(builder.SetPosition(end.Draw(t, "placed"), at))
		check(builder.SetLabel(end.Draw(t, "labelled"), name.Draw(t, "label")))
		g, err := builder.Build()
		check(err)
		checkRoundTrips(t, g)
	})
}
