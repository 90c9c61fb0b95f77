package hybrid_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/diameter"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/hybrid/sparse"
	"example.com/torpor/algos/mst"
	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph"
	"example.com/torpor/testnet/sim"
)

// network runs methods on one graph, so that they share their setup.
type network struct {
	*sim.Network
	t *testing.T
	g *graph.Graph
}

func on(t *testing.T, g *graph.Graph) network { return network{sim.New(g), t, g} }

// answers runs a method and checks its answer at every node.
func (n network) answers(program algos.Program, verify check.Func, task algos.Task) *sim.Result {
	n.t.Helper()
	result, err := n.Run(n.t.Context(), program, task)
	if err == nil {
		err = verify(n.g, task, result.Outputs())
	}
	if err != nil {
		n.t.Fatalf("%s on a %s of %d nodes with %+v: %v", program.Name, n.g.Class(), n.g.N(), task, err)
	}
	return result
}

func (n network) refuses(program algos.Program, saying ...string) {
	n.t.Helper()
	_, err := n.Run(n.t.Context(), program, from(0))
	refusal, _ := errors.AsType[algos.Refusal](err)
	for _, part := range saying {
		if !strings.Contains(string(refusal), part) {
			n.t.Fatalf("%s: want a refusal that says %q, got %v", program.Name, part, err)
		}
	}
}

// listedCheck returns the catalog's check, which demands exact answers on a tree.
func listedCheck(t *testing.T, program algos.Program) check.Func {
	t.Helper()
	entry, err := catalog.Find(program.Name)
	if err != nil {
		t.Fatal(err)
	}
	return entry.Check
}

func from(sources ...int) algos.Task { return algos.Task{Sources: sources} }

// exactOrRefused holds the exact methods to the class that the whole graph has.
func (n network) exactOrRefused(random *rand.Rand) {
	n.t.Helper()
	class := n.g.Class()
	if class == "general" || class == "forest" {
		reason := "not a cactus"
		if class == "forest" {
			reason = "not connected"
		} else if len(n.g.Components()) == 1 {
			reason = "two cycles"
		}
		n.refuses(sssp.Hybrid, "not a cactus", reason, "sssp/sweep")
		n.refuses(diameter.Hybrid, "not a cactus", reason, "apsp/pipelined")
		return
	}
	result := n.answers(diameter.Hybrid, check.Diameter, algos.Task{})
	for _, node := range result.Nodes {
		if !slices.Equal(node.Notes, []string{"the nodes found that the network is a " + class}) {
			n.t.Fatalf("the notes on a %s are %q", class, node.Notes)
		}
	}
	n.answers(sssp.Hybrid, check.ShortestPaths, from(random.IntN(n.g.N())))
	task := from(algotest.Sources(n.g, random)...)
	dist := n.answers(sssp.Hybrid, check.ShortestPaths, task).Nodes[random.IntN(n.g.N())].Output.Get("dist").Number
	task.Params = algos.Params{"threshold": max(0, dist-random.Int64N(2))}
	n.answers(sssp.Hybrid, check.ShortestPaths, task)
}

func (n network) withinThreeOrRefused(random *rand.Rand) {
	n.t.Helper()
	var reason string
	switch limit := sparse.MaxEdges(n.g.N()); {
	case n.g.M() > limit:
		reason = fmt.Sprint("n + 2*ceil(n^(1/3)) = ", limit)
	case len(n.g.Components()) > 1:
		reason = "not connected"
	default:
		n.answers(sssp.HybridSparse, listedCheck(n.t, sssp.HybridSparse), from(algotest.Sources(n.g, random)...))
		n.answers(diameter.HybridSparse, listedCheck(n.t, diameter.HybridSparse), algos.Task{})
		return
	}
	n.refuses(sssp.HybridSparse, reason, "sssp/sweep")
	n.refuses(diameter.HybridSparse, reason, "apsp/pipelined")
}

func (n network) allMethods(random *rand.Rand) {
	n.t.Helper()
	n.exactOrRefused(random)
	n.withinThreeOrRefused(random)
	n.answers(mst.Hybrid, check.MinimumForest, algos.Task{})
}

func TestAnyGraphGetsTheRightAnswerOrARefusal(t *testing.T) {
	algotest.ForAwkward(t, 150, func(t *testing.T, g *graph.Graph, random *rand.Rand) { on(t, g).allMethods(random) })
}

func TestEveryGraphOfUpToFiveNodes(t *testing.T) {
	random := algos.NewRand(1, 0)
	for n := 1; n <= 5; n++ {
		for chosen := range 1 << (n * (n - 1) / 2) {
			var edges edgeList
			for v := range n {
				for u := range v {
					if chosen>>(v*(v-1)/2+u)&1 == 1 {
						edges = append(edges, [3]int{u, v, random.IntN(4)})
					}
				}
			}
			on(t, edges.build(t, n)).exactOrRefused(random)
		}
	}
}

func TestExactOnEveryClass(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, random *rand.Rand) { on(t, member(t, random, cactusKinds...)).exactOrRefused(random) })
}

func TestCactiWithLongCyclesAndTheirNearMisses(t *testing.T) {
	forSeeds(t, 120, func(t *testing.T, random *rand.Rand) {
		on(t, longCycles(t, random, random.IntN(3)/2)).exactOrRefused(random)
	})
}

func TestSparseGraphsAtTheLimitAndOneEdgeOver(t *testing.T) {
	for _, n := range []int{4, 7, 8, 9, 26, 27, 28, 63, 64, 65, 124, 126} { // around the cubes, where blocks are widest
		// The edges outside the tree are scattered, clustered, or at a few hubs.
		for _, ends := range [][2]int{{n, n}, {min(n, 8), min(n, 8)}, {3, n}} {
			t.Run(fmt.Sprint(n, ends), func(t *testing.T) {
				random := algos.NewRand(uint64(n), ends[0])
				for over := range 2 {
					on(t, treeWith(t, random, n, sparse.MaxEdges(n)-n+1+over, ends)).withinThreeOrRefused(random)
				}
			})
		}
	}
}

func TestHubsStayUnderTheCap(t *testing.T) {
	for _, spec := range []string{"star:256", "broom:256", "windmill:255", "fan:256", "wheel:128", "cliques:1x2,size=40"} {
		t.Run(spec, func(t *testing.T) {
			on(t, algotest.Generate(t, spec+",weights=1..100,shuffle")).allMethods(algos.NewRand(1, 0))
		})
	}
}

func TestPublishedNetworks(t *testing.T) {
	for _, file := range []string{"Sanren.gml", "Reuna.graphml", "Litnet.gml", "UniC.gml", "Geant2012.graphml"} {
		t.Run(file, func(t *testing.T) {
			g := algotest.Published(t, file)
			t.Logf("a %s of %d nodes and %d edges", g.Class(), g.N(), g.M())
			network := on(t, g)
			for seed := range 3 {
				network.allMethods(algos.NewRand(uint64(seed), 0))
			}
		})
	}
}
