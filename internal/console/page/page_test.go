package page

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/console/simulator"
	"example.com/torpor/internal/contract/runs"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func generate(t *testing.T, spec string) *graph.Graph {
	t.Helper()
	g, err := gen.Generate(spec)
	check(t, err)
	return g
}

// build takes edges as their two ends and a weight.
func build(t *testing.T, edges ...[3]string) *graph.Graph {
	t.Helper()
	var builder graph.Builder
	for _, e := range edges {
		weight, _, err := graph.ParseDecimal(e[2])
		check(t, errors.Join(err, builder.AddEdge(e[0], e[1], weight)))
	}
	g, err := builder.Build()
	check(t, err)
	return g
}

func simulate(t *testing.T, g *graph.Graph, request runs.Request) report.Result {
	t.Helper()
	request.ID = "test"
	remaining, err := request.LeftOut.Remove(g)
	check(t, err)
	record, err := simulator.New(remaining).Run(t.Context(), request, func(runs.Progress) {})
	check(t, err)
	return report.Result{Record: record, Graph: g}
}

// save takes a view through its JSON, as a user's file does.
func save(t *testing.T, view report.View) report.Saved {
	t.Helper()
	var file bytes.Buffer
	check(t, report.Write(&file, view, true))
	saved, err := report.ReadSaved(&file)
	check(t, err)
	return saved
}

// bowTie is two triangles, 0-1-2 and 3-4-5, joined by the light edge 2-3.
func bowTie(t *testing.T) *graph.Graph {
	return build(t, [3]string{"0", "1", "2"}, [3]string{"0", "2", "3"}, [3]string{"1", "2", "4"}, [3]string{"2", "3", "0.5"},
		[3]string{"3", "4", "2"}, [3]string{"3", "5", "3"}, [3]string{"4", "5", "4"})
}

// onBowTie runs any method of the catalog.
func onBowTie(t *testing.T, entry catalog.Entry) report.Result {
	request := runs.Request{Algorithm: entry.Name, Params: map[string]map[string]string{
		"kdom": {"k": "5"}, "verify": {"property": "st-connected", "from": "0", "to": "5"},
	}[entry.Problem()]}
	if entry.NeedsSources {
		request.Sources = []string{"0"}
	}
	if entry.Input == algos.Subgraph {
		request.Subgraph = [][2]string{{"1", "0"}, {"3", "4"}, {"4", "5"}}
	}
	for id := 0; id < 6 && entry.Input == algos.PartsAndValues; id++ {
		request.Values = append(request.Values, runs.NodeValue{Node: strconv.Itoa(id), Part: []string{"west", "east"}[id/3], Value: strconv.Itoa(id)})
	}
	return simulate(t, bowTie(t), request)
}

func TestEveryMethodsAnswerIsDrawn(t *testing.T) {
	// Each is a part of the answer's JSON. Edges go in the order of bowTie.
	wants := map[string][]string{
		"sssp":       {"6 of 6 nodes found", `"marked":[0]`, `"dist":["0",`},
		"bfs":        {`"dist":["0","1","1","2","3","3"],"next":[-1,0,0,2,3,3]`, `"metric":"hops"`},
		"apsp":       {"6 destinations", `{"root":5,"dist":["6.5","7.5","3.5","3","4","0"],"next":[2,2,3,5,5,-1]}`},
		"wbfs":       {`"dist":["0","2","3","3.5","5.5","6.5"],"next":[-1,0,0,2,3,3],"hops":[0,1,1,2,3,3]`},
		"mst":        {"spanning tree keeps 5 of the 7 links", `"edges":[0,1,3,4,5]`},
		"spanner":    {"The spanner keeps", `"edges":[`},
		"mincut":     {"weighs 0.5 and crosses 1 link", `"edges":[3]`, `"members":[0,1,2]`, `"members":[3,4,5]`},
		"cds":        {`"marked":[2,3]`, `"edges":[3]`},
		"kdom":       {"5-dominating set", `"marked":[`},
		"components": {`{"name":"0","members":[0,1]},{"name":"2","members":[2]},{"name":"3","members":[3,4,5]}`},
		"aggregate":  {`{"name":"east: sum 12","members":[3,4,5]},{"name":"west: sum 3","members":[0,1,2]}`},
		"cover":      {"The cover has", `"members":[0,1,2`},
		"diameter":   {"give the diameter as "},
		"verify":     {"st-connected does not hold", `"marked":[0,5]`},
		"probe":      {"{}"},
	}
	for _, entry := range catalog.All() {
		if wants[entry.Problem()] == nil {
			continue // a user's own
		}
		got, err := json.Marshal(newModel(save(t, onBowTie(t, entry))).Runs[0].Answer)
		check(t, err)
		for _, want := range wants[entry.Problem()] {
			if !strings.Contains(string(got), want) {
				t.Errorf("%s: want %s in %s", entry.Name, want, got)
			}
		}
	}
}

func TestAUsersOwnProgramGetsItsTable(t *testing.T) {
	for _, algorithm := range []string{"colouring/greedy", "sssp/mine", "mst/mine", "apsp/mine", "mincut/mine", "cover/mine"} {
		result := simulate(t, generate(t, "path:2"), runs.Request{Algorithm: "probe"})
		result.Request.Algorithm = algorithm
		result.Nodes[0].Output = algos.Output{{Name: "colour", Value: algos.Int(1 << 60)}, {Name: "seen", Value: algos.List(algos.Neighbour(0), algos.Bool(true))}}
		result.Nodes[1].Output = nil
		r := newModel(save(t, result)).Runs[0]
		if colour, seen := r.Columns[0], r.Columns[1]; r.Answer.Headline != "" ||
			!colour.Numeric || !slices.Equal(colour.Cells, []string{"1152921504606846976", ""}) || seen.Numeric || seen.Cells[0] != "1, true" {
			t.Errorf("%s: got %+v", algorithm, r)
		}
	}
}

func TestThePlotIsWellFormedWhateverTheNames(t *testing.T) {
	const name = `</svg><script>"&'`
	growth := report.NewGrowth(name, "path:N\x01")
	growth.Sizes = []report.Size{{Graph: name, Nodes: 5, Results: []report.Totals{{Algorithm: name, Status: runs.Done}}}}
	plot, found := Plot(growth), false
	for decoder := xml.NewDecoder(bytes.NewReader(plot)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		check(t, err)
		text, _ := token.(xml.CharData)
		found = found || string(text) == name
	}
	if !found || bytes.Contains(plot, []byte("NaN")) || bytes.Contains(plot, []byte("Inf")) {
		t.Errorf("got %s", plot)
	}
}

// Whatever the reader accepts becomes a page, in which nothing from the file has become an element.
func FuzzReadAndDraw(f *testing.F) {
	fixtures, err := filepath.Glob("../report/testdata/*.json")
	check(f, err)
	for _, path := range fixtures {
		text, err := os.ReadFile(path)
		check(f, err)
		var compact bytes.Buffer
		check(f, json.Compact(&compact, text))
		f.Add(compact.String())
		for problem := range interpreters {
			f.Add(strings.NewReplacer("sssp", problem, "Oslo", "</script><script>", "path:N", "<script>").Replace(compact.String()))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		saved, err := report.ReadSaved(strings.NewReader(text))
		if err != nil {
			return
		}
		if page := HTML(saved); bytes.Count(page, []byte("<script")) != 2 || bytes.Count(page, []byte("</script")) != 2 {
			t.Errorf("the page should have its data and its script, and no other:\n%s", page)
		}
	})
}
