package page

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

func TestInChromium(t *testing.T) {
	c := startChromium(t)
	for _, scenario := range []struct {
		name string
		run  func(*testing.T, *chromium)
	}{
		{"a click explains the next hop", clickExplainsTheNextHop},
		{"large distances are exact", largeDistancesAreExact},
		{"names stay text", namesStayText},
		{"a large network by mouse and keys", largeNetworkByMouseAndKeys},
		{"the timeline", timelineShowsWhoWasAwake},
		{"every kind of answer", everyKindOfAnswerIsDrawn},
		{"what is missing is named", whatIsMissingIsNamed},
		{"growth curves", growthCurves},
	} {
		t.Run(scenario.name, func(t *testing.T) {
			c.t = t
			scenario.run(t, c)
		})
	}
}

func routesFrom(t *testing.T, g *graph.Graph, source string) report.Result {
	return simulate(t, g, runs.Request{Algorithm: "sssp", Sources: []string{source}})
}

// marks is an expression for the number of shapes on the map that have a class.
func marks(class string) string {
	return fmt.Sprintf(`[...document.querySelectorAll("#map .%s")].flatMap((path) => path.getAttribute("d").match(/M/g)).length`, class)
}

func clickExplainsTheNextHop(t *testing.T, c *chromium) {
	// In floating point, 0.1 + 0.2 would not tie with 0.15 + 0.15.
	g := build(t, [3]string{"s", "a", "0.1"}, [3]string{"a", "t", "0.2"}, [3]string{"s", "b", "0.15"}, [3]string{"b", "t", "0.15"}, [3]string{"s", "t", "7"})
	c.open(save(t, routesFrom(t, g, "s")), "")
	c.expect(marks("node")+"+' '+"+marks("answer"), "4 3")
	c.clickNode(3)
	c.shows("#why", "the least distance, tied with 1 other neighbour")
	c.shows("#offers", "a 0.1 + 0.2 0.3 ", "b 0.15 + 0.15 0.3 ", "0.3 won", "0.3 tie", "s 0 + 7 7")
	c.shows("#route", "t → ", " → s")
	c.expect(marks("route"), "2")
	c.click("#route button:last-child")
	c.shows("#inspector", "It is a source")
}

func largeDistancesAreExact(t *testing.T, c *chromium) {
	const far = "90071992547.409931"
	g := build(t, [3]string{"s", "a", far}, [3]string{"a", "c", "0.000003"}, [3]string{"a", "b", "0.000001"}, [3]string{"b", "c", "0.000001"})
	c.open(save(t, routesFrom(t, g, "s")), "#node=c")
	c.shows("#why", "0.000001 less than the next best")
	c.shows("#offers", "b 90071992547.409932 + 0.000001 90071992547.409933 won", "a "+far+" + 0.000003 90071992547.409934")
	const names = `[...document.querySelectorAll("#nodes tbody button")].map((name) => name.innerText)`
	for _, want := range []string{"s,a,b,c", "c,b,a,s"} {
		c.click("#nodes th:nth-child(2) button")
		c.expect(names, want)
	}
}

func namesStayText(t *testing.T, c *chromium) {
	names := []string{"</script><b id=x>", `"it's" &amp; <!--`, "=1+1", "שלום 1", "__proto__", "{{script}}"}
	var builder graph.Builder
	for i, name := range names {
		check(t, builder.AddEdge(name, names[(i+1)%len(names)], graph.One))
	}
	check(t, builder.SetLabel("=1+1", "<img src=x id=x>"))
	g, err := builder.Build()
	check(t, err)
	result := routesFrom(t, g, names[0])
	result.Notes = names
	c.open(save(t, result), "")
	for id := range g.N() {
		c.clickNode(id)
		c.shows("#inspector h2", g.Name(id), g.Label(id))
		c.expect(fmt.Sprintf(`byId("map").textContent.includes(%q) && !byId("x")`, g.Name(id)), "true")
	}
	c.shows("#nodes", append(names, "=1+1 (<img src=x id=x>)")...)
	c.shows("#notes", names...)
	c.shows("#headline", names[0])
}

func largeNetworkByMouseAndKeys(t *testing.T, c *chromium) {
	c.open(save(t, routesFrom(t, generate(t, "geometric:754"), "0")), "")
	c.expect(marks("node")+"+' '+"+marks("answer")+`+' '+byId("nodes").rows.length`, "754 753 755")
	c.press("#search", "7", "5", "Enter")
	c.expect(`byId("inspector").firstChild.innerText`, "75")
	c.shows("#matches", "11 nodes")
	c.expect(`byId("nodes").rows.length`, "12")

	before := c.node(75)
	c.call("Input.dispatchMouseEvent", params{"type": "mouseWheel", "x": math.Round(before.X), "y": math.Round(before.Y), "deltaX": 0, "deltaY": -800}, nil)
	c.expect(marks("node")+" < 200 && byId('map').querySelectorAll('text').length > 5", "true")
	c.drag(before, pixel{before.X + 40, before.Y})
	c.press("#map", "ArrowRight")
	if after := c.node(75); math.Hypot(after.X-(before.X+40-60), after.Y-before.Y) > 10 {
		t.Errorf("the node went from %v to %v; zooming should hold it, the drag move it 40 right and the key 60 left", before, after)
	}
	c.press("#map", "0", "n")
	c.expect(marks("node")+`+' '+byId("inspector").firstChild.innerText`, "754 76")

	const paper = `getComputedStyle(byId("inspector")).backgroundColor`
	c.expect(paper, "rgb(255, 255, 255)")
	c.click("#theme")
	c.expect(paper, "rgb(23, 28, 36)")
}

func timelineShowsWhoWasAwake(t *testing.T, c *chromium) {
	// In a flood along a path, node d is awake until round d. Node 3 has nobody to pass it on to.
	c.open(save(t, simulate(t, generate(t, "path:4"), runs.Request{Algorithm: "bfs", Sources: []string{"0"}})), "")
	c.expect(`byId("awake-rows").getContext("2d").getImageData(0, 0, 3, 4).data.filter((_, i) => i % 4 === 3).map(Math.sign).join("")`, "100110111111")
	c.press("#order", "ArrowDown")
	c.expect(`byId("order").value + " " + explorer.timeline.order`, "distance 0,1,2,3")
	c.press("#round", "ArrowRight", "ArrowRight")
	c.shows("#moment", "round 1: 3 awake")
	c.expect(marks("asleep"), "1")

	c.open(save(t, simulate(t, generate(t, "path:2"), runs.Request{Algorithm: "probe/doze", Params: map[string]string{"rounds": "20000"}})), "")
	c.shows("#timeline-note", "Coarsened: 2 nodes", "A column is ")
}

func everyKindOfAnswerIsDrawn(t *testing.T, c *chromium) {
	// The numbers of answer edges, marked nodes, patches and cased edges.
	wants := []struct{ algorithm, counts string }{
		{"sssp/rounding", "0,1,0,0"}, {"wbfs/pipelined", "5,1,0,0"}, {"mst/randomized", "5,0,0,0"}, {"mincut/tree-packing", "1,0,2,1"},
		{"cds/shortcuts", "1,2,0,0"}, {"components/shortcuts", "3,0,3,0"}, {"aggregate/flood", "0,0,2,0"}, {"verify/shortcuts", "3,2,0,0"},
		{"diameter/hybrid", "0,0,0,0"}, {"probe/exchange", "0,0,0,0"}, {"apsp/pipelined", "5,1,0,0"},
	}
	comparison := report.Comparison{Problem: "all", Results: []report.Result{simulate(t, generate(t, "grid:3x3"), runs.Request{Algorithm: "sssp/hybrid", Sources: []string{"0"}})}}
	for _, want := range wants {
		entry, err := catalog.Find(want.algorithm)
		check(t, err)
		comparison.Results = append(comparison.Results, onBowTie(t, entry))
	}
	c.open(save(t, comparison), "#node=4")
	c.shows("#methods", "sssp/hybrid the network is not a cactus", "skipped")
	counts := strings.Join([]string{marks("answer"), marks("marked"), `document.querySelectorAll("#map .region").length`, marks("casing")}, ",")
	for i, want := range wants {
		c.click(fmt.Sprintf("#methods tr:nth-child(%d) input", i+2))
		c.expect(`byId("headline").innerText.split(":")[0] + " " + [`+counts+"]", want.algorithm+" "+want.counts)
	}
	c.shows("#route", "4 → 3 → 2 → 0")
	c.press("#focus", "ArrowDown")
	c.shows("#route", "4 → 3 → 2 → 1")
	c.shows("#nodes", "distance to 1", "4 6.5 3 to 6 nodes")
}

func whatIsMissingIsNamed(t *testing.T, c *chromium) {
	result := simulate(t, generate(t, "path:4"), runs.Request{Algorithm: "sssp", Sources: []string{"0"}, LeftOut: &runs.LeftOut{Nodes: []string{"2"}}})
	for id := range result.Nodes {
		result.Nodes[id].Trace = nil
	}
	c.open(save(t, result), "#node=2")
	c.shows("#inspector", "left it out")
	c.shows("#legend", "left out", "no messages per link")
	c.shows("#timeline", "has no timeline")
	c.expect(marks("dashed")+"+' '+"+marks("node"), "2 3")
	c.clickNode(3)
	c.shows("#inspector", "It has no route")

	result.Graph = nil
	c.open(save(t, result), "")
	c.shows("#placement", "There is no picture")
	c.shows("#nodes", "1 1 0 ")
}

func growthCurves(t *testing.T, c *chromium) {
	growth := report.NewGrowth("sssp", "path:N")
	for _, spec := range []string{"path:2", "path:32"} {
		g := generate(t, spec)
		flooding := simulate(t, g, runs.Request{Algorithm: "sssp/bellman-ford", Sources: []string{"0"}})
		growth.Sizes = append(growth.Sizes, report.Size{Graph: spec, Nodes: g.N(), Results: []report.Totals{routesFrom(t, g, "0").Totals(), flooding.Totals()}})
	}
	c.open(save(t, growth), "")
	c.shows("#crossovers", "rounds: sssp/sweep is below sssp/bellman-ford from 32 nodes")
	c.shows("#methods", "32 sssp/bellman-ford 93 ")
	c.expect(`document.querySelectorAll(".plot g").length + " " + document.querySelectorAll(".plot g title").length`, "8 32")
}
