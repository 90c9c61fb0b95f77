package store

import (
	"errors"
	"testing"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
)

func TestRunsOfVersion1StillReportWithoutTraces(t *testing.T) {
	var builder graph.Builder
	check(t, errors.Join(builder.AddEdge("Bergen", "Oslo", 3*graph.One/2), builder.AddEdge("Oslo", "Rome", 20*graph.One)))
	g, err := builder.Build()
	check(t, err)
	records, _ := contents(t, open(t, write(t, fixture(t))))
	for _, record := range records[1:] {
		d := report.Result{Record: record, Graph: g}.Document()
		check(t, report.Saved{Result: &d}.Validate())
		if edge := d.Graph.Edges[0]; edge.Weight != "1.5" || edge.Messages != nil || d.Nodes.Values[0].Spells != nil || d.Nodes.Values[0].Awake == 0 {
			t.Errorf("got %+v with the edge %+v", d, edge)
		}
	}
}
