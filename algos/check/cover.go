package check

import (
	"fmt"
	"math/bits"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// Cover checks a sparse cover of radius r on n nodes whose ids have b bits:
//   - every ball of r hops lies inside one cluster;
//   - no node is in more than log2(n)+1 clusters;
//   - no depth exceeds n-1 or (2r+1)(2b+1)b² + r, since in each of b phases a tree
//     grows by 2r+1 hops fewer than (2b+1)b times;
//   - each member of a cluster is no farther from its shallowest member than their depths allow.
func Cover(g *graph.Graph, task algos.Task, outputs []algos.Output) error {
	if err := expectAllNodes(g, outputs); err != nil {
		return err
	}
	radius := task.Params.Get(algos.Param{Name: "radius", Default: 1})
	clusters, depths, err := readCover(g, radius, outputs)
	if err != nil {
		return err
	}
	covered := make([]bool, g.N())
	for _, c := range clusters {
		if err := c.expectNarrow(g, depths); err != nil {
			return err
		}
		exposed := c.exposed(g, radius)
		for _, id := range c.members {
			_, isExposed := exposed[id]
			covered[id] = covered[id] || !isExposed
		}
	}
	if id := slices.Index(covered, false); id >= 0 {
		return fmt.Errorf("node %q: clusters: expected one that holds all nodes within %d hops, found none", g.Name(id), radius)
	}
	return nil
}

type coverCluster struct {
	id      int64
	members []int // ascending
}

func (c coverCluster) holds(id int) bool {
	_, found := slices.BinarySearch(c.members, id)
	return found
}

// readCover collects the clusters and depths, and checks what each output shows by itself.
func readCover(g *graph.Graph, radius int64, outputs []algos.Output) (clusters []coverCluster, depths []int64, err error) {
	n, b := int64(g.N()), int64(bits.Len(uint(g.N()-1)))
	r := min(radius, n)
	maxOverlap, maxDepth := bits.Len(uint(n)), min(n-1, (2*r+1)*(2*b+1)*b*b+r)
	index := map[int64]int{}
	for id, output := range outputs {
		list, depth := output.Get("clusters"), output.Get("depth")
		switch {
		case list.Kind != algos.KindList:
			return nil, nil, mismatch(g, id, "clusters", "a list", list)
		case len(list.Items) > maxOverlap:
			return nil, nil, fmt.Errorf("node %q: clusters: expected at most %d, found %d", g.Name(id), maxOverlap, len(list.Items))
		case depth.Kind != algos.KindInt || depth.Number < 0 || depth.Number > maxDepth:
			return nil, nil, mismatch(g, id, "depth", fmt.Sprintf("0 to %d", maxDepth), depth)
		}
		depths = append(depths, depth.Number)
		for _, item := range list.Items {
			if _, known := index[item.Number]; !known {
				index[item.Number] = len(clusters)
				clusters = append(clusters, coverCluster{id: item.Number})
			}
			c := &clusters[index[item.Number]]
			if item.Kind != algos.KindInt || c.holds(id) {
				return nil, nil, mismatch(g, id, "clusters", "distinct whole numbers", item)
			}
			c.members = append(c.members, id)
		}
	}
	return clusters, depths, nil
}

// expectNarrow holds for any tree, which joins two members by way of its root.
func (c coverCluster) expectNarrow(g *graph.Graph, depths []int64) error {
	byDepth := func(a, b int) int { return int(depths[a] - depths[b]) }
	shallowest, deepest := slices.MinFunc(c.members, byDepth), slices.MaxFunc(c.members, byDepth)
	hops := hopsWithin(g, []int{shallowest}, depths[shallowest]+depths[deepest], func(int) bool { return true })
	for _, id := range c.members {
		allowed := depths[shallowest] + depths[id]
		if found, near := hops[id]; !near || found > allowed {
			return fmt.Errorf("node %q: depth: expected a way of at most %d hops to %q through the tree of cluster %d, found none",
				g.Name(id), allowed, g.Name(shallowest), c.id)
		}
	}
	return nil
}

// exposed returns, as keys, the members that have a node outside the cluster within radius.
func (c coverCluster) exposed(g *graph.Graph, radius int64) map[int]int64 {
	if radius == 0 {
		return nil
	}
	var rim []int
	for _, id := range c.members {
		if slices.ContainsFunc(g.Arcs(id), func(arc graph.Arc) bool { return !c.holds(arc.To) }) {
			rim = append(rim, id)
		}
	}
	return hopsWithin(g, rim, radius-1, c.holds)
}
