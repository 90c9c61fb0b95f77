package forest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/graph"
)

func TestGrowSpansEachComponentAndMeasuresIt(t *testing.T) {
	algotest.ForAwkward(t, 1500, func(t *testing.T, g *graph.Graph, _ *rand.Rand) {
		type view struct {
			Summary
			returned int64
		}
		views, _ := algotest.Simulate(t, g, algos.Task{}, func(node *algos.Node) view {
			plan := Everything(node)
			plan.Value = int64(node.ID())
			return view{Grow(node, plan), node.Round()}
		})
		for _, ids := range g.Components() {
			var roots, children, height, reach int64
			for _, id := range ids {
				var weight int64
				for v := id; views[v].Parent != block.NoPort; {
					arc := g.Arcs(v)[views[v].Parent]
					if views[arc.To].Depth != views[v].Depth-1 || !slices.Contains(views[arc.To].Children, arc.Back) {
						t.Fatalf("node %d: %+v, under %+v", v, views[v], views[arc.To])
					}
					v, weight = arc.To, weight+arc.Weight
				}
				roots, children = roots+block.Bit(views[id].Depth == 0), children+int64(len(views[id].Children))
				height, reach = max(height, views[id].Depth), max(reach, weight)
			}
			for _, id := range ids {
				v := views[id]
				if roots != 1 || children != v.Size-1 || v.Size != int64(len(ids)) || v.Height != height || v.Reach != reach ||
					v.Least != int64(ids[0]) || v.returned != views[ids[0]].returned {
					t.Fatalf("node %d of %v: %+v", id, ids, v)
				}
			}
		}
	})
}

func TestBarriersCountEveryoneOnceHoweverLate(t *testing.T) {
	algotest.ForAwkward(t, 1000, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		slack, latest := random.Int64N(3), 1+random.Int64N(500)
		type view struct{ aggregated, counted, size, arrived, returned int64 }
		views, _ := algotest.Simulate(t, g, algos.Task{}, func(node *algos.Node) (v view) {
			tree := Span(node)
			v.size, v.aggregated = tree.Size, tree.Aggregate(node, algos.Words{1}, block.Add)[0]
			b := Barrier{Tree: tree, Period: tree.ShortestPeriod() + slack, Away: node.Rand().IntN(2) == 0}
			if b.Away {
				node.SendAll(algos.Message{})
			}
			b.ParentAway = slices.ContainsFunc(node.Meet(node.Ports()...), func(in algos.Envelope) bool { return in.Port == tree.Parent })
			if b.Since = node.Round(); b.Away {
				node.SleepUntil(b.Since + node.Rand().Int64N(latest))
			}
			v.arrived = node.Round()
			b.Wait(node, algos.Words{1}, block.Add, func(total algos.Words) algos.Words {
				v.counted = total[0]
				return total
			})
			v.returned = node.Round()
			return v
		})
		for _, ids := range g.Components() {
			for _, id := range ids {
				if v := views[id]; v.aggregated != v.size || v.counted != v.size || v.returned != views[ids[0]].returned || v.returned < v.arrived {
					t.Fatalf("node %d: %+v", id, v)
				}
			}
		}
	})
}
