package report

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/simulator"
	"example.com/torpor/internal/contract/runs"
)

func generate(t *testing.T, spec string) *graph.Graph {
	t.Helper()
	g, err := gen.Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func simulate(t *testing.T, g *graph.Graph, request runs.Request) Result {
	t.Helper()
	request.ID = "test"
	remaining, err := request.LeftOut.Remove(g)
	if err != nil {
		t.Fatal(err)
	}
	record, err := simulator.New(remaining).Run(t.Context(), request, func(runs.Progress) {})
	if err != nil || record.Status != runs.Done {
		t.Fatal(record, err)
	}
	return Result{Record: record, Graph: g}
}

func TestTrafficAndSpellsAddUpToTheCost(t *testing.T) {
	for _, algorithm := range []string{"sssp/sweep", "sssp/bellman-ford", "sssp/low-energy"} {
		d := simulate(t, generate(t, "grid:2x20,weights=1..100"), runs.Request{Algorithm: algorithm, Sources: []string{"0"}}).Document()
		var sum algos.Cost
		for _, edge := range d.Graph.Edges {
			sum.Add(algos.Cost{Messages: edge.Messages[0] + edge.Messages[1], MaxCongestion: max(edge.Messages[0], edge.Messages[1])})
		}
		for i, node := range d.Nodes.Values {
			var own algos.Cost
			for _, spell := range node.Spells {
				own.MaxAwake, own.Rounds = own.MaxAwake+spell.Awake(), spell.Until()
			}
			if sum.Add(own); own.MaxAwake != node.Awake {
				t.Errorf("%s: node %d was awake for %d rounds, but its spells hold %d", algorithm, i, node.Awake, own.MaxAwake)
			}
		}
		if sum != d.Cost {
			t.Errorf("%s: the parts add up to %+v, and the cost is %+v", algorithm, sum, d.Cost)
		}
	}
}

func TestARunOnSurvivorsShowsWhatItLeftOut(t *testing.T) {
	leftOut := &runs.LeftOut{Nodes: []string{"0"}, Links: [][2]string{{"3", "4"}}}
	d := simulate(t, generate(t, "path:5"), runs.Request{Algorithm: "bfs", Sources: []string{"3"}, LeftOut: leftOut}).Document()
	var got []string
	for _, edge := range d.Graph.Edges {
		got = append(got, fmt.Sprint(edge.Source, "-", edge.Target, " ", edge.LeftOut, " ", edge.Messages))
	}
	if want := []string{"0-1 true <nil>", "1-2 false &[0 1]", "2-3 false &[0 1]", "3-4 true <nil>"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := (Saved{Result: &d}).Validate(); err != nil || !d.Graph.Nodes[0].LeftOut || d.Graph.Nodes[1].LeftOut {
		t.Errorf("got %+v, %v", d.Graph.Nodes, err)
	}
}

func TestAHugeGraphIsLeftOutWithTheReason(t *testing.T) {
	result := Result{Record: &runs.Record{Status: runs.Done}, Graph: generate(t, fmt.Sprint("path:", MaxGraphNodes+1))}
	if d := result.Document(); d.Graph != nil || !strings.Contains(d.GraphOmitted, "50001 nodes") {
		t.Errorf("got the reason %q", d.GraphOmitted)
	}
}

func TestNamesStayTextInTerminalsAndSpreadsheets(t *testing.T) {
	var builder graph.Builder
	const formula, reversing, quoted = "=1+1", "a\u202Eb", `say "hi", שלום`
	err := errors.Join(builder.AddEdge(formula, reversing, graph.One), builder.AddEdge(reversing, quoted, graph.One), builder.SetLabel(formula, "@home"))
	g, buildErr := builder.Build()
	if err := errors.Join(err, buildErr); err != nil {
		t.Fatal(err)
	}
	result := simulate(t, g, runs.Request{Algorithm: "sssp", Sources: []string{formula}})
	routes, err := NewRoutes(result)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{result.Text(), routes.Text()} {
		if strings.Contains(text, reversing) || !strings.Contains(text, `a\u202eb`) || !strings.Contains(text, quoted) || strings.Count(text, "=1+1 (@home)") < 2 {
			t.Errorf("got:\n%s", text)
		}
	}
	routes.AsCSV = true
	rows, err := csv.NewReader(strings.NewReader(routes.Text())).ReadAll()
	if want := []string{quoted, "'=1+1", "2", reversing, "", "'@home", ""}; err != nil || !slices.Equal(rows[3], want) {
		t.Errorf("got %q, %v; want the last row to be %q", rows, err, want)
	}
}

func TestACrossoverIsWhereOneMethodStaysBelowAnother(t *testing.T) {
	const skipped = 0
	rounds := map[string][]int64{"wobbly": {9, 1, 9, 1, 1}, "steady": {5, 5, 5, 5, 5}, "slow": {20, 20, 20, skipped, skipped}}
	var growth Growth
	for i := range 5 {
		size := Size{Nodes: 10 << i}
		for _, method := range []string{"wobbly", "steady", "slow"} {
			totals := Totals{Algorithm: method, Status: runs.Done, Cost: algos.Cost{Rounds: rounds[method][i]}}
			if rounds[method][i] == skipped {
				totals.Status, totals.TimedOut, totals.Error = runs.Cancelled, true, "too slow"
			}
			size.Results = append(size.Results, totals)
		}
		growth.Sizes = append(growth.Sizes, size)
	}
	if got, want := growth.Crossovers(), []string{"rounds: wobbly is below steady from 80 nodes"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if text := growth.CSV(); !strings.HasSuffix(text, ",160,0,slow,,,,,,,,,,,skipped,too slow\n") {
		t.Errorf("a skipped method should have empty cells:\n%s", text)
	}
}
