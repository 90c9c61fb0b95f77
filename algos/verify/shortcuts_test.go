package verify

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

func ask(name string, params algos.Params, inputs []algos.Input) algos.Task {
	task := algos.Task{Params: algos.Params{"property": int64(slices.Index(property.Choices, name))}, Inputs: inputs}
	maps.Copy(task.Params, params)
	return task
}

// listed reads edges such as "01 12".
func listed(g *graph.Graph, edges string) []algos.Input {
	return algotest.SubgraphOf(g, func(low, high int) bool { return strings.Contains(edges, fmt.Sprintf("%d%d", low, high)) })
}

func TestYesAndNoForEveryProperty(t *testing.T) {
	g := algotest.Generate(t, "wheel:7") // the rim is 0 to 5, and the hub 6
	const rim, spokes = "01 12 23 34 45 05", "06 16 26 36 46 56"
	ends := algos.Params{"from": 0, "to": 3}
	covered := map[string]bool{}
	for _, c := range []struct {
		property string
		params   algos.Params
		yes, no  []string
	}{
		{"spanning-tree", nil, []string{spokes}, []string{rim, spokes + " 01", ""}},
		{"spanning-connected", nil, []string{spokes, rim + " 06"}, []string{rim}},
		{"connected", nil, []string{rim, "01", ""}, []string{"01 34"}},
		{"k-components", algos.Params{"k": 2}, []string{rim}, []string{spokes, "01 12 23 34"}},
		{"st-connected", ends, []string{"06 36"}, []string{"01 12 34"}},
		{"st-connected", algos.Params{"from": 2, "to": 2}, []string{""}, nil},
		{"has-cycle", nil, []string{"01 06 16"}, []string{spokes, ""}},
		{"cycle-through-edge", algos.Params{"from": 1, "to": 0}, []string{rim}, []string{"01 12 16 26", "06 16"}},
		{"cycle-through-edge", algos.Params{"edge-from": 6, "edge-to": 2}, []string{"12 16 26"}, []string{rim + " 26"}},
		{"edge-on-all-paths", algos.Params{"from": 0, "to": 3, "edge-from": 1, "edge-to": 2}, []string{"01 12 23", ""}, []string{rim, "06 36"}},
		{"edge-on-all-paths", algos.Params{"from": 0, "to": 1}, []string{"01 12"}, []string{rim}},
		{"cut", nil, []string{spokes, "01 05 06"}, []string{rim, ""}},
		{"st-cut", ends, []string{"01 05 06"}, []string{spokes}},
		{"bipartite", nil, []string{rim, spokes, ""}, []string{"01 12 23 06 36", "01 34 36 46"}},
		{"simple-path", nil, []string{"01", "01 16 46"}, []string{"", rim, "06 16 26", "01 34 36 46", "01 34"}},
		{"hamiltonian-cycle", nil, []string{"01 12 23 34 45 56 06"}, []string{rim, rim + " 06"}},
	} {
		covered[c.property] = true
		for i, edges := range slices.Concat(c.yes, c.no) {
			task := ask(c.property, c.params, listed(g, edges))
			outputs := algotest.Run(t, g, Shortcuts, task, check.Property).Outputs()
			want := i < len(c.yes)
			if outputs[0].Get("holds").Number != block.Bit(want) {
				t.Errorf("%s %v of %q: want %v", c.property, c.params, edges, want)
			}
			if outputs[3][0].Value = algos.Bool(!want); check.Property(g, task, outputs) == nil {
				t.Errorf("%s: the check accepts a dissenting node", c.property)
			}
		}
	}
	if len(covered) != len(properties) {
		t.Errorf("only %d properties have cases", len(covered))
	}
}

func TestTwoCyclesAreNotHamiltonian(t *testing.T) {
	g := algotest.Generate(t, "grid:2x4")
	task := ask("hamiltonian-cycle", nil, listed(g, "01 04 15 45 23 26 37 67"))
	if algotest.Run(t, g, Shortcuts, task, check.Property).Nodes[0].Output.Get("holds").Number != 0 {
		t.Fail()
	}
}

// Shortcuts cross the hub, so their depths say nothing about the rim's parity.
func TestOnlyAnEvenRimIsBipartite(t *testing.T) {
	for rim := 100; rim <= 101; rim++ {
		g := algotest.Generate(t, fmt.Sprint("wheel:", rim+1))
		task := ask("bipartite", nil, algotest.SubgraphOf(g, func(_, high int) bool { return high < rim }))
		if holds := algotest.Run(t, g, Shortcuts, task, check.Property).Nodes[0].Output.Get("holds"); holds.Number != int64(1-rim%2) {
			t.Errorf("a rim of %d gives %d", rim, holds.Number)
		}
	}
}

func TestEqualsTheSequentialAnswerOrRefusesADisconnectedNetwork(t *testing.T) {
	algotest.ForAwkward(t, 100, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		inputs := algotest.RandomSubgraph(g, random)
		if len(g.Components()) > 1 {
			_, err := sim.New(g).Run(t.Context(), Shortcuts, ask("cut", nil, inputs))
			if _, refused := errors.AsType[algos.Refusal](err); !refused {
				t.Fatalf("want a refusal, got %v", err)
			}
			return
		}
		s, u := random.IntN(g.N()), random.IntN(g.N())
		choices := []algos.Params{nil, {"k": 1 + random.Int64N(3)}, {"from": int64(s), "to": int64(u)}}
		if arcs := g.Arcs(u); len(arcs) > 0 {
			choices = append(choices, algos.Params{"from": int64(s), "to": int64(u), "edge-from": int64(arcs[0].To), "edge-to": int64(u)})
		}
		for _, name := range property.Choices {
			for _, params := range choices {
				if task := ask(name, params, inputs); check.PropertyTask(g, task) == nil {
					algotest.Run(t, g, Shortcuts, task, check.Property)
				}
			}
		}
	})
}

func TestSenselessQuestionsAreRefused(t *testing.T) {
	g := algotest.Generate(t, "path:4")
	for want, task := range map[string]algos.Task{
		strings.Join(property.Choices, ", "): {},
		"takes no --k":                       ask("cut", algos.Params{"k": 2}, nil),
		"takes no --edge-to":                 ask("st-cut", algos.Params{"from": 0, "to": 1, "edge-to": 1}, nil),
		"needs --k":                          ask("k-components", algos.Params{"k": 0}, nil),
		"needs two nodes":                    ask("edge-on-all-paths", algos.Params{"edge-from": 0, "edge-to": 1}, nil),
		"needs an edge":                      ask("cycle-through-edge", algos.Params{"from": 0}, nil),
		`none joins "0" and "2"`:             ask("cycle-through-edge", algos.Params{"from": 0, "to": 2}, nil),
	} {
		if err := check.PropertyTask(g, task); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, want %q", task.Params, err, want)
		}
	}
	for _, task := range []algos.Task{{Inputs: listed(g, "")}, ask("st-cut", nil, listed(g, ""))} {
		_, err := sim.New(g).Run(t.Context(), Shortcuts, task)
		if _, refused := errors.AsType[algos.Refusal](err); !refused {
			t.Errorf("without validation, %v gives %v", task.Params, err)
		}
	}
}
