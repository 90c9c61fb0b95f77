// Package gen makes graphs from specs such as "grid:32x32,weights=1..100,seed=7".
// A spec gives the same graph on every platform and in every release.
package gen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/torpor/graph"
)

// edge joins two nodes by number. Its length is its weight, unless the spec has weights.
type edge struct{ a, b, length int }

// kind is a family of graphs.
type kind struct {
	name     string
	example  string // a size
	minNodes int
	degree   int // the default mean degree; 0 where the option does not apply
	edges    func(spec, *stream) []edge
}

var kinds = []kind{
	{"path", "30", 1, 0, pathEdges},
	{"cycle", "8", 3, 0, cycleEdges},
	{"grid", "32x32", 1, 0, gridEdges},
	{"tree", "100", 1, 0, treeEdges},
	{"cactus", "100", 1, 0, cactusEdges},
	{"geometric", "40", 1, 6, geometricEdges},
	{"random", "100", 1, 4, randomEdges},
	{"skip", "64", 1, 0, skipEdges},
	{"mix", "64", 1, 0, mixEdges},
	{"star", "64", 1, 0, starEdges},
	{"broom", "64", 1, 0, broomEdges},
	{"pseudotree", "64", 3, 0, pseudotreeEdges},
	{"triangles", "65", 1, 0, trianglesEdges},
	{"windmill", "65", 1, 0, windmillEdges},
	{"sparse", "100", 1, 0, sparseEdges},
	{"fan", "100", 1, 0, fanEdges},
	{"wheel", "64", 4, 0, wheelEdges},
	{"apex", "8x32", 1, 0, apexEdges},
	{"cliques", "8x8", 1, 0, cliquesEdges},
}

// Generate builds the connected graph that a spec describes, with nodes named 0..n-1.
func Generate(spec string) (*graph.Graph, error) {
	s, err := parseSpec(spec)
	if err != nil {
		return nil, fmt.Errorf("generator %.80q: %w", spec, err)
	}
	g, err := s.build()
	if err != nil {
		return nil, fmt.Errorf("generator %.80q: %w", spec, err)
	}
	return g, nil
}

// IsSpec reports whether s is KIND or KIND:... for a known kind. The rest may still be wrong.
func IsSpec(s string) bool {
	name, _, _ := strings.Cut(s, ":")
	_, known := findKind(name)
	return known
}

// Usage describes the specs in a few lines, for help text.
func Usage() string {
	return "  " + examples("\n  ") + `

Options follow after commas, as in grid:8x8,weights=1..100,seed=7:
  weights=LOW..HIGH  uniform weights (default 1; geometric, skip, mix, fan and wheel have their own)
  seed=N             another graph of the same kind (default 1)
  degree=D           mean degree of random (default 4) and geometric (default 6)
  aspect=A           geometric: a field A times longer than wide (default 1)
  size=K             cliques: nodes in each clique (default 16)
  shuffle            permute the names, so that ids carry no structure`
}

func examples(lineBreak string) string {
	const perLine = 7
	var lines []string
	for some := range slices.Chunk(kinds, perLine) {
		var specs []string
		for _, k := range some {
			specs = append(specs, k.name+":"+k.example)
		}
		lines = append(lines, strings.Join(specs, "  "))
	}
	return strings.Join(lines, lineBreak)
}

func findKind(name string) (kind, bool) {
	for _, k := range kinds {
		if k.name == name {
			return k, true
		}
	}
	return kind{}, false
}

func (s spec) build() (*graph.Graph, error) {
	// Separate streams, so that weights and shuffle leave the shape as it is.
	seeds := stream(s.seed)
	shape, weights, order := seeds.fork(), seeds.fork(), seeds.fork()

	var builder graph.Builder
	names := make([]string, s.nodes)
	for v := range names {
		names[v] = strconv.Itoa(v)
		if err := builder.AddNode(names[v]); err != nil {
			return nil, err
		}
	}
	if s.shuffle {
		order.shuffle(names)
	}
	for _, e := range s.kind.edges(s, shape) {
		weight := graph.Decimal(e.length) * graph.One
		if s.weights != nil {
			weight = s.weights.draw(weights)
		}
		if err := builder.AddEdge(names[e.a], names[e.b], weight); err != nil {
			return nil, err
		}
	}
	return builder.Build()
}
