package netdir

import (
	"strings"
	"testing"

	"example.com/torpor/graph"
)

func TestLabelsAndPositionsAreKept(t *testing.T) {
	oslo := graph.Position{X: 10.75, Y: 59.91, Geographic: true}
	var builder graph.Builder
	check(t, builder.AddEdge("1", "2", graph.One))
	check(t, builder.SetLabel("2", "Oslo"))
	check(t, builder.SetPosition("2", oslo))
	made, err := builder.Build()
	check(t, err)
	path := t.TempDir()
	_, err = Create(path, made, make([]Plan, 2), nil)
	check(t, err)

	dir, err := Open(path)
	check(t, err)
	g, err := dir.Graph()
	check(t, err)
	if at, _ := g.Position(1); at != oslo || g.Label(1) != "Oslo" || g.Hash() != made.Hash() {
		t.Errorf("node 2 is %q at %v", g.Label(1), at)
	}
	if id, err := dir.ID("Oslo"); id != 1 || err != nil {
		t.Errorf("Oslo is node %d: %v", id, err)
	}
	if _, err := dir.ID("Olso"); err == nil || !strings.Contains(err.Error(), `did you mean "Oslo"`) {
		t.Errorf("a slip gave %v", err)
	}
}
