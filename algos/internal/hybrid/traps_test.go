package hybrid_test

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/diameter"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/sssp"
)

// Each graph here defeats a plausible reading of the paper, or a plausible shortcut.

func TestDiametersThatAreEasyToGetWrong(t *testing.T) {
	for name, trap := range map[string]struct {
		edges    edgeList
		nodes    int
		diameter int64
	}{
		"the farthest pendant is not at a farthest cycle node": {edgeList{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 0, 1}, {0, 5, 2}, {1, 6, 2}}, 7, 5},
		"two children lie in one block":                        {edgeList{{0, 1, 2}, {0, 2, 2}, {1, 2, 3}, {0, 3, 0}}, 4, 3},
		"the longest path avoids the cycle":                    {edgeList{{0, 1, 1}, {1, 2, 1}, {2, 0, 1}, {2, 3, 1}, {3, 4, 9}, {3, 5, 9}}, 6, 18},
		"an edge outweighs the rest of its cycle":              {edgeList{{0, 1, 100}, {1, 2, 1}, {2, 3, 2}, {3, 0, 3}}, 4, 6},
		"no two nodes are half the cycle apart":                {edgeList{{0, 1, 4}, {1, 2, 4}, {2, 0, 4}}, 3, 4},
	} {
		t.Run(name, func(t *testing.T) {
			for shift := range trap.nodes { // each node in turn is the root
				var edges edgeList
				for _, e := range trap.edges {
					edges = append(edges, [3]int{(e[0] + shift) % trap.nodes, (e[1] + shift) % trap.nodes, e[2]})
				}
				result := on(t, edges.build(t, trap.nodes)).answers(diameter.Hybrid, check.Diameter, algos.Task{})
				if found := result.Nodes[0].Output.Get("diameter").Number; found != trap.diameter {
					t.Errorf("found %d, want %d", found, trap.diameter)
				}
			}
		})
	}
}

func TestCountsDoNotProveAGraphConnected(t *testing.T) {
	triangle := edgeList{{0, 1, 1}, {1, 2, 1}, {2, 0, 1}}
	for name, rest := range map[string]edgeList{
		"a path beside a cycle has a path's degrees":     {{3, 4, 1}, {4, 5, 1}},
		"two cycles have a cycle's degrees":              {{3, 4, 1}, {4, 5, 1}, {5, 3, 1}},
		"K4 minus an edge beside an edge has two rings":  {{0, 3, 1}, {1, 3, 1}, {4, 5, 1}},
		"the same with its ports in another order":       {{1, 3, 1}, {2, 3, 1}, {4, 5, 1}},
		"two cacti have as many edges as one might have": {{3, 4, 1}, {4, 5, 1}, {5, 3, 1}, {5, 6, 1}, {6, 7, 1}, {7, 5, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			nodes := 0
			for _, e := range rest {
				nodes = max(nodes, e[0]+1, e[1]+1)
			}
			on(t, append(rest, triangle...).build(t, nodes)).refuses(sssp.Hybrid, "not connected")
		})
	}
}

// A ladder reduces only from its ends, a rung or two at a time. This one has few enough edges for a cactus.
func TestALadderIsRefusedWithoutBeingReduced(t *testing.T) {
	network := on(t, algotest.Generate(t, "grid:2x200"))
	network.refuses(sssp.Hybrid, "two cycles")

	setupOnly := algos.Program{Setup: sssp.Hybrid.Setup, Main: func(*algos.Node) algos.Output { return nil }}
	result, err := network.Run(t.Context(), setupOnly, algos.Task{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Setup.Rounds > 60 {
		t.Errorf("the verdict took %d rounds, want at most 60", result.Setup.Rounds)
	}
}

// Three quarters of this cactus's nodes lie on triangles and have three neighbours, so only its leaves can leave at first.
func TestTheCactusWithTheFewestNodesOfLowDegree(t *testing.T) {
	edges := edgeList{{0, 1, 1}}
	ends, n := []int{0, 1}, 2
	for range 60 {
		v := ends[0]
		edges = append(edges, [3]int{v, n, 1}, [3]int{v, n + 1, 1}, [3]int{n, n + 1, 1}, [3]int{n, n + 2, 1}, [3]int{n + 1, n + 3, 1})
		ends, n = append(ends[1:], n+2, n+3), n+4
	}
	on(t, edges.build(t, n)).exactOrRefused(algos.NewRand(1, 0))
}

// The chords of a fan are outside its minimum spanning tree, which alone is off by far more than 3.
func TestTheSparseEstimateUsesTheEdgesOutsideTheTree(t *testing.T) {
	network := on(t, algotest.Generate(t, "fan:216"))
	if dist := network.answers(sssp.HybridSparse, listedCheck(t, sssp.HybridSparse), from(0)).Nodes[108].Output.Get("dist").Number; dist != 2 {
		t.Errorf("the end of the last chord is at %d, want 2", dist)
	}
}
