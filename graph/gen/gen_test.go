package gen

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/torpor/graph"
)

// Published figures name these specs, so the graphs behind them must stay.
var pinned = map[string]string{
	"path:30":                            "d70aea0684179ebabb39681aad16ecf8",
	"cycle:8,shuffle":                    "db5b20635e3834977fed63091f3e9c89",
	"grid:3x5,weights=0.5..2.5":          "d9038b3abf8100e9dae28c7b7fa79f66",
	"tree:100,seed=7":                    "15073c5e15abff69cf88490fd8e5cd47",
	"cactus:100,weights=0..3":            "1491d6ad1e50c5d93b6cc65542c94a25",
	"geometric:40":                       "b35d1c4a9123ac491a220da132d25fb6",
	"geometric:200,degree=2,aspect=8":    "810386f959e3e2a4c732837c102dbca3",
	"random:100,degree=6,weights=1..100": "cbe21b0b368d40ba17e22b651c800f48",
	"skip:64":                            "23d90d513b19622c9e3a98a27122e78b",
	"mix:64":                             "51ba589299c65dd9563997299fe6b8c0",
	"star:64":                            "9711cdab226a210910a5dca92228a8bb",
	"broom:64":                           "cf658060e08acc3bcbb50e5f915107ec",
	"pseudotree:64":                      "f87eb973c2f166c761b4606ec2ea65f7",
	"triangles:65":                       "fdb862028dfd758c4ead0e2114258be6",
	"windmill:65":                        "aa797deaad454059738f9972e6ab6054",
	"sparse:100":                         "a131acdc3d466e76c0b3bcfc4fbcf5d3",
	"fan:100":                            "b6beceb85b353485962ad099084d1c13",
	"wheel:64":                           "a92bd999baf86c4fac853784f3b3ed26",
	"apex:8x32":                          "5e80d29d344bcf9a8c9e784b1f747bf9",
	"cliques:3x3,size=5":                 "b02f13d09cf2c500d00ecb333d172184",
}

func generate(t rapid.TB, spec string) *graph.Graph {
	g, err := Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestSpecsNeverChange(t *testing.T) {
	for spec, want := range pinned {
		if got := generate(t, spec).Hash(); got != want {
			t.Errorf("%s: got %s, want %s", spec, got, want)
		}
	}
}

func TestShapes(t *testing.T) {
	for spec, want := range map[string]string{
		"path:1":              "1 0 path",
		"path:30":             "30 29 path",
		"cycle:8,shuffle":     "8 8 cycle",
		"grid:3x5":            "15 22 general",
		"grid:4x1":            "4 3 path",
		"tree:100":            "100 99 tree",
		"cactus:5":            "5 6 cactus",
		"random:100,degree=6": "100 300 general",
		"random:6,degree=99":  "6 15 general",
		"star:9":              "9 8 tree",
		"broom:9":             "9 8 tree",
		"pseudotree:9":        "9 9 pseudotree",
		"triangles:9":         "9 12 cactus",
		"windmill:9":          "9 12 cactus",
		"sparse:27":           "27 29 general",
		"sparse:2":            "2 1 path",
		"wheel:9":             "9 16 general",
		"apex:2x3":            "7 10 general",
		"cliques:2x2,size=4":  "16 28 general",
	} {
		if g := generate(t, spec); fmt.Sprintf("%d %d %s", g.N(), g.M(), g.Class()) != want {
			t.Errorf("%s: got %d %d %s, want %s", spec, g.N(), g.M(), g.Class(), want)
		}
	}
}

func TestRandomKindsAreConnected(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, seed := rapid.IntRange(1, 200).Draw(t, "n"), rapid.Uint64().Draw(t, "seed")
		degree := fmt.Sprintf(",degree=%d", rapid.IntRange(1, 10).Draw(t, "degree"))
		aspect := fmt.Sprintf(",aspect=%d", rapid.IntRange(1, maxAspect).Draw(t, "aspect"))
		for kind, options := range map[string]string{"tree": "", "cactus": "", "random": degree, "geometric": degree + aspect} {
			g := generate(t, fmt.Sprintf("%s:%d,seed=%d%s", kind, n, seed, options))
			if g.N() != n || g.Name(n-1) != fmt.Sprint(n-1) || len(g.Components()) != 1 || kind == "cactus" && n >= 5 && g.Class() != kind {
				t.Fatalf("%s: got a %s with %d nodes in %d components", kind, g.Class(), g.N(), len(g.Components()))
			}
		}
	})
}

func TestGeometricDegree(t *testing.T) {
	g := generate(t, "geometric:5000,degree=8")
	if mean := 2 * float64(g.M()) / float64(g.N()); mean < 7.5 || mean > 8.2 {
		t.Errorf("the mean degree is %.2f", mean)
	}
}

func TestWeightsCoverTheirRangeAndKeepTheShape(t *testing.T) {
	plain := generate(t, "random:200,shuffle")
	for weights, want := range map[string]string{"0..3": "0 1 2 3", "0.9..1.1": "0.9 1 1.1", "7": "7"} {
		g := generate(t, "random:200,shuffle,weights="+weights)
		seen := map[string]bool{}
		for v := range g.N() {
			if !slices.EqualFunc(g.Arcs(v), plain.Arcs(v), func(a, b graph.Arc) bool { return a.To == b.To }) {
				t.Fatalf("weights=%s changes the neighbours of %d", weights, v)
			}
			for _, arc := range g.Arcs(v) {
				seen[g.Scale().Format(arc.Weight)] = true
			}
		}
		if got := strings.Join(slices.Sorted(maps.Keys(seen)), " "); got != want {
			t.Errorf("weights=%s gives %s", weights, got)
		}
	}
}

var cures = map[string]string{
	"ring:5":                   "cycle:8",
	"path":                     "path:30",
	"cycle:2":                  "from 3",
	"tree:2000001":             "to 2000000",
	"grid:32":                  "grid:32x32",
	"grid:2000000x2000000":     "2000000 nodes",
	"random:1000000,degree=21": "degree=20",
	"random:9,degree=0":        "degree=6",
	"path:5,degree=3":          "only to random",
	"path:5,aspect=3":          "only to geometric",
	"geometric:5,aspect=0.5":   "aspect=8",
	"path:5,weights=9..1":      "weights=1..9",
	"path:5,weights=-1..1":     "weights=1..100",
	"path:5,weight=1":          "weights=1..100",
	"path:5,seed=x":            "seed=7",
	"path:5,seed=1,seed=2":     "twice",
	"path:5,shuffle=no":        "no value",
}

func TestBadSpecsShowTheCure(t *testing.T) {
	for spec, cure := range cures {
		if _, err := Generate(spec); err == nil || !strings.Contains(err.Error(), cure) {
			t.Errorf("%s: got %v, want an error with %q", spec, err, cure)
		}
	}
}

func TestIsSpec(t *testing.T) {
	for text, want := range map[string]bool{"grid": true, "grid:junk": true, "grid.csv": false, `C:\grid`: false, "": false} {
		if IsSpec(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}

func FuzzSpec(f *testing.F) {
	for spec := range pinned {
		f.Add(spec)
	}
	for spec := range cures {
		f.Add(spec)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := parseSpec(text)
		if err != nil || s.nodes > 300 {
			return
		}
		if g, err := s.build(); err == nil && (g.N() != s.nodes || len(g.Components()) != 1) {
			t.Fatalf("got %d nodes in %d components", g.N(), len(g.Components()))
		}
	})
}
