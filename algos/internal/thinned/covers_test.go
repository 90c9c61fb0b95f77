package thinned

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

type clusterName struct{ scale, centre int64 }

// gatherClusters returns the members of each cluster, by id.
func gatherClusters(all []*covers) map[clusterName]map[int]cluster {
	clusters := map[clusterName]map[int]cluster{}
	for id, c := range all {
		for _, in := range c.clusters {
			name := clusterName{in.scale, in.centre}
			if clusters[name] == nil {
				clusters[name] = map[int]cluster{}
			}
			clusters[name][id] = in
		}
	}
	return clusters
}

func TestClustersAreWhatTheirMembersThink(t *testing.T) {
	algotest.ForAwkward(t, 150, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		length, tune := randomLengths(random), randomTuning(random)
		all := buildAll(t, g, length, 2000, tune)
		for id, c := range all {
			checkOverlap(t, id, c, tune)
		}
		for name, members := range gatherClusters(all) {
			dist := distances(g, length, onlySource(g, int(name.centre)))
			checkTree(t, g, length, members, dist, name.scale*tune.radius/100)
			checkMeasurements(t, g, length, members)
			for id, in := range members {
				for _, a := range in.anchors {
					if to := all[id].clusters[a.cluster]; to.scale != in.scale*tune.growth || dist[to.centre] != a.dist {
						t.Fatalf("node %d: %+v is anchored at %d to %+v", id, in, a.dist, to)
					}
				}
			}
		}
	})
}

func checkOverlap(t *testing.T, id int, c *covers, tune tuning) {
	t.Helper()
	slots, names := map[[2]int64]bool{}, map[clusterName]bool{}
	for _, in := range c.clusters {
		slot, name := [2]int64{in.level, in.slot}, clusterName{in.scale, in.centre}
		if in.level >= c.levels || in.slot >= tune.overlap || slots[slot] || names[name] {
			t.Fatalf("node %d is in too many clusters, or in one slot or cluster twice: %+v", id, c)
		}
		slots[slot], names[name] = true, true
	}
}

// checkTree wants a shortest-path tree within the radius, on which parents and children agree.
func checkTree(t *testing.T, g *graph.Graph, length lengthOf, members map[int]cluster, dist []int64, radius int64) {
	t.Helper()
	children := 0
	for id, in := range members {
		children += len(in.children)
		if in.dist != dist[id] || in.dist > radius || in.depth > in.dist || (in.parent == block.NoPort) != (int64(id) == in.centre) {
			t.Fatalf("node %d at distance %d, with the radius %d, holds %+v", id, dist[id], radius, in)
		}
		if in.parent == block.NoPort {
			continue
		}
		arc := g.Arcs(id)[in.parent]
		up, ok := members[arc.To]
		if !ok || up.dist+length(arc.Weight) != in.dist || up.depth+1 != in.depth || up.slot != in.parentSlot ||
			!slices.Contains(up.children, arc.Back) || slices.Contains(up.audience, arc.Back) != in.hears {
			t.Fatalf("node %d holds %+v, and its parent %+v", id, in, up)
		}
	}
	if children != len(members)-1 {
		t.Fatalf("%d members have %d children", len(members), children)
	}
}

func checkMeasurements(t *testing.T, g *graph.Graph, length lengthOf, members map[int]cluster) {
	t.Helper()
	height, lookAhead := int64(0), allSeeing
	for id, in := range members {
		height = max(height, in.depth)
		for _, arc := range g.Arcs(id) {
			l := link{length: min(length(arc.Weight), tooLong)}
			if _, inside := members[arc.To]; !inside && l.length > 0 {
				lookAhead = min(lookAhead, in.dist+l.length-l.period()+1)
			}
		}
	}
	for id, in := range members {
		if in.height != height || in.lookAhead != lookAhead {
			t.Fatalf("node %d holds %+v, want the height %d and the look-ahead %d", id, in, height, lookAhead)
		}
	}
}

func TestOnAPathEveryNodeHearsAClusterThatSeesWellBeyondIt(t *testing.T) {
	g := algotest.Generate(t, "path:600")
	for id, c := range buildAll(t, g, asGiven, 600, Engine{Reused: true}.tuning()) {
		warned := map[int64]bool{}
		for _, in := range c.clusters {
			if in.hears && in.lookAhead-in.dist >= in.scale/2 {
				warned[in.scale] = true
			}
		}
		if int64(len(warned)) != c.levels {
			t.Fatalf("node %d gets good warning on %d of %d levels: %+v", id, len(warned), c.levels, c.clusters)
		}
	}
}
