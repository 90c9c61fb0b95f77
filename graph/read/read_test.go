package read

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/torpor/graph"
	"example.com/torpor/graph/write"
)

// reading is a file that must be read. With no warning given, there must be none.
type reading struct {
	name, text, flags string
	rows              string // of the plain form, joined by spaces
	source, warning   string
	format            string // if it is not that of its table
	details           string // labels and positions, if they are to be checked
}

// refusal is a file that must be refused.
type refusal struct{ name, text, flags, message string }

// optionsOf reads flags such as "weight=none ends=1,2".
func optionsOf(flags string) (options Options) {
	for flag := range strings.FieldsSeq(flags) {
		switch name, text, _ := strings.Cut(flag, "="); name {
		case "weight":
			options.Weight = text
		case "format":
			options.Format = text
		default:
			options.Ends[0], options.Ends[1], _ = strings.Cut(text, ",")
		}
	}
	return options
}

// detailsOf writes "name=label@x,y" for each node that has any, with a degree sign if it is geographic.
func detailsOf(g *graph.Graph) string {
	var list []string
	for id := range g.N() {
		text := g.Label(id)
		if p, known := g.Position(id); known {
			text += fmt.Sprintf("@%g,%g", p.X, p.Y)
			if p.Geographic {
				text += "°"
			}
		}
		if text != "" {
			list = append(list, g.Name(id)+"="+text)
		}
	}
	return strings.Join(list, " ")
}

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "net")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func plainForm(g *graph.Graph) string {
	var text strings.Builder
	if err := write.CSV(&text, g); err != nil {
		panic(err)
	}
	return text.String()
}

func rowsOf(g *graph.Graph) string {
	return strings.Join(strings.Split(strings.TrimSpace(plainForm(g)), "\n")[1:], " ")
}

func testReadings(t *testing.T, format string, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			got, err := File(save(t, r.text), optionsOf(r.flags))
			if err != nil {
				t.Fatal(err)
			}
			if details := detailsOf(got.Graph); r.details != "" && details != r.details {
				t.Errorf("the nodes are %s, want %s", details, r.details)
			}
			format := cmp.Or(r.format, format)
			if rows := rowsOf(got.Graph); rows != r.rows || got.Format != format {
				t.Errorf("read %s as %s, want %s as %s", rows, got.Format, r.rows, format)
			}
			if r.source != "" && got.WeightSource != r.source {
				t.Errorf("weights from %q, want %q", got.WeightSource, r.source)
			}
			if all := strings.Join(got.Warnings, "\n"); !strings.Contains(all, r.warning) || r.warning == "" && all != "" {
				t.Errorf("warnings %q, want %q", all, r.warning)
			}
		})
	}
}

func testRefusals(t *testing.T, refusals []refusal) {
	for _, r := range refusals {
		t.Run(r.name, func(t *testing.T) {
			_, err := File(save(t, r.text), optionsOf(r.flags))
			wantError(t, err, r.message)
		})
	}
}

func wantError(t *testing.T, err error, message string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), message) {
		t.Errorf("got error %v, want one with %q", err, message)
	}
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	testRefusals(t, []refusal{
		{"gexf", "<?xml version=\"1.0\"?><gexf/>", "", "<gexf>"},
		{"web page", "<!DOCTYPE html>\n<html><p>", "", "web page"},
		{"pajek", "*Vertices 2\n", "", "Pajek"},
		{"tgf", "1 First\n2 Second\n#\n1 2\n", "", "Trivial Graph"},
		{"lfs", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", "", "git lfs pull"},
		{"workbook", "PK\x03\x04", "", "save the sheet as CSV"},
		{"tar", strings.Repeat("\x00", 257) + "ustar\x00", "", "tar archive"},
		{"empty", " \n", "", "empty"},
		{"unknown format", "a b\n", "format=xls", "use one of csv, edgelist"},
		{"ends of a format that has none", "graph { a -- b }", "ends=1,2", "drop --ends"},
	})
}

func TestOnlyAWellFormedFileHasNoNodes(t *testing.T) {
	for _, text := range []string{
		plainHeader, "# FromNodeId\tToNodeId\n", "graph {}", "graph [ ]", "<graphml><graph/></graphml>", `{"nodes": [], "links": []}`, "[]",
		"p sp 0 0", "%%MatrixMarket matrix coordinate real general\n0 0 0", "NODES 0\nlabel x y\nEDGES 0", "NODES (\n)", "<network><networkStructure/></network>",
	} {
		if _, err := parse([]byte(text), Options{}); !errors.Is(err, ErrNoNodes) {
			t.Errorf("%q: got %v", text, err)
		}
	}
	for _, format := range append(Formats(), "") {
		for _, text := range []string{"", "{}", "words", "<?xml version=\"1.0\"?>", "graph {", "graph ["} {
			if _, err := parse([]byte(text), Options{Format: format}); errors.Is(err, ErrNoNodes) {
				t.Errorf("%q as %s passes for an empty graph", text, format)
			}
		}
	}
}

func numbers(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprint(&text, i, " ")
	}
	return text.String()
}

func TestLoad(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("cycle", []byte("source,target\na,b\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ argument, weight, rows string }{
		{"cycle", "", "a,b,1"},
		{"path:3,weights=5", "", "0,1,5 1,2,5"},
		{"path:3,weights=5", "none", "0,1,1 1,2,1"},
		{"path:1", "none", "0,,"},
	} {
		got, err := Load(c.argument, Options{Weight: c.weight})
		if err != nil {
			t.Fatal(err)
		}
		if rows := rowsOf(got.Graph); rows != c.rows {
			t.Errorf("%v: got %s", c, rows)
		}
	}
	for argument, message := range map[string]string{"gird:3x3": "no such file", "grid": "grid:32x32", ".": "folder"} {
		_, err := Load(argument, Options{})
		wantError(t, err, message)
	}
	_, err := Load("path:3", Options{Weight: "delay"})
	wantError(t, err, "drop --weight")
}

func TestLimits(t *testing.T) {
	path := save(t, "")
	if err := os.Truncate(path, maxBytes+1); err != nil {
		t.Fatal(err)
	}
	_, err := File(path, Options{})
	wantError(t, err, "256 MiB")

	full := newDraft(Options{})
	full.nodes = make([]node, maxNodes)
	wantError(t, parseTabular("source,target\na,b\n", full), "2000000 nodes")
	full = newDraft(Options{})
	for range maxEdges {
		full.links.Add(link{})
	}
	wantError(t, parseTabular("source,target\na,b\n", full), "10000000 edges")

	testRefusals(t, []refusal{
		{"gml nesting", "graph [" + strings.Repeat("a [", maxNesting), "", "100 levels"},
		{"xml nesting", "<graphml>" + strings.Repeat("<a>", maxNesting), "", "100 levels"},
		{"json nesting", `{"a":` + strings.Repeat("[", maxNesting), "", "100 levels"},
		{"dot nesting", "graph {" + strings.Repeat("{", maxNesting), "", "100 levels"},
		{"announced nodes", "p sp 2000001 1\n", "", "2000000 nodes"},
		{"announced edges", "%%MatrixMarket matrix coordinate real general\n2 2 99999999999999999999\n", "", "10000000 edges"},
		{"announced in Repetita", "NODES 3000000\nlabel x y\n", "", "2000000 nodes"},
		{"edges of one statement", "graph { {" + numbers(4000) + "} -- {" + numbers(4000) + "} }", "", "10000000 edges"},
		{"attributes of one statement", "graph { {" + numbers(100) + "} -- {" + numbers(100) + "} [a=" + strings.Repeat("x", 60000) + "] }", "", "256 MiB"},
		{"overflowing distances", "a b 9000000000000.000001\n", "weight=3", "could overflow"},
		{"columns", "source,target\na,b" + strings.Repeat(",", maxAttributes), "", "20000 columns"},
	})
}
