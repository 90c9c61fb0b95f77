package layout

import (
	"math"
	"slices"
	"testing"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
)

// edgesOf joins the graphs of some specs as components of one.
func edgesOf(t *testing.T, specs ...string) (nodes int, edges [][2]int) {
	t.Helper()
	for _, spec := range specs {
		g, err := gen.Generate(spec)
		if err != nil {
			t.Fatal(err)
		}
		for id := range g.N() {
			for _, arc := range g.Arcs(id) {
				if arc.To > id {
					edges = append(edges, [2]int{nodes + id, nodes + arc.To})
				}
			}
		}
		nodes += g.N()
	}
	return nodes, edges
}

func apart(p, q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// closest is NaN if any point is.
func closest(points []Point) float64 {
	least := math.Inf(1)
	for i, p := range points {
		for _, q := range points[:i] {
			least = min(least, apart(p, q))
		}
	}
	return least
}

func TestRegularGraphsAreDrawnWithoutFolds(t *testing.T) {
	for _, spec := range []string{"path:3", "cycle:3", "cycle:50", "grid:8x12", "grid:28x30", "path:100", "grid:2x60"} {
		nodes, edges := edgesOf(t, spec)
		points, _ := Place(make([]*graph.Position, nodes), edges)
		if least := closest(points); !(least > 0.5) {
			t.Errorf("%s: two nodes are %g apart", spec, least)
		}
		for _, ends := range edges {
			if length := apart(points[ends[0]], points[ends[1]]); length > 2 {
				t.Fatalf("%s: the edge %v is %g long", spec, ends, length)
			}
		}
		if b := around(points); nodes > 3 && b.width() > 3*b.height() {
			t.Errorf("%s: the picture is %g by %g", spec, b.width(), b.height())
		}
	}
}

func TestComponentsStayApartAndThePictureRepeats(t *testing.T) {
	nodes, edges := edgesOf(t, "star:30", "path:1", "path:2", "cliques:1x1,size=8", "path:1")
	points, used := Place(make([]*graph.Position, nodes), edges)
	if again, _ := Place(make([]*graph.Position, nodes), edges); !slices.Equal(points, again) || used != 0 || !(closest(points) > 0.1) {
		t.Errorf("got %v, and then %v", points, again)
	}
	star := around(points[:30])
	for _, p := range points[30:] {
		if p.X >= star.low.X && p.X <= star.high.X && p.Y >= star.low.Y && p.Y <= star.high.Y {
			t.Errorf("%v lies within the star's box %v", p, star)
		}
	}
}

func TestCoordinatesAreKeptAndTheRestFilledIn(t *testing.T) {
	place := func(longitude, latitude float64) *graph.Position {
		return &graph.Position{X: longitude, Y: latitude, Geographic: true}
	}
	// Across the date line: Auckland, a node with no position, Apia twice, and an island with neither position nor link.
	points, used := Place([]*graph.Position{place(175, -37), nil, place(-172, -14), place(-172, -14), nil}, [][2]int{{0, 1}, {1, 2}, {2, 3}})
	auckland, between, apia := points[0], points[1], points[2]
	if used != 3 || apia.X <= auckland.X || apia.X-auckland.X > apia.Y-auckland.Y {
		t.Errorf("Apia should lie north-north-east of Auckland: %v", points)
	}
	if math.Abs(apart(between, auckland)-apart(between, apia)) > 1e-6 || !(closest(points) > 0.1) {
		t.Errorf("got %v", points)
	}
}

func TestUselessCoordinatesStillGiveAPicture(t *testing.T) {
	for name, c := range map[string]struct {
		known []*graph.Position
		used  int
	}{
		"one spot": {[]*graph.Position{{X: 5}, {X: 5}, {X: 5}}, 0},
		"origin":   {[]*graph.Position{{}, {}, {}}, 0},
		"too few":  {[]*graph.Position{{X: 5}, nil, nil}, 0},
		"huge":     {[]*graph.Position{{X: -math.MaxFloat64}, {X: math.MaxFloat64}, {Y: 1}}, 3},
	} {
		if points, used := Place(c.known, [][2]int{{0, 1}, {1, 2}}); used != c.used || !(closest(points) > 0.5) {
			t.Errorf("%s: got %v from %d positions", name, points, used)
		}
	}
}
