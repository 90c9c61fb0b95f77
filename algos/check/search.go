package check

import (
	"container/heap"
	"slices"

	"example.com/torpor/graph"
)

const unreached = -1

// hopsWithin searches up to limit hops from some nodes, through those that are allowed.
func hopsWithin(g *graph.Graph, from []int, limit int64, allowed func(id int) bool) map[int]int64 {
	hops := map[int]int64{}
	for _, id := range from {
		hops[id] = 0
	}
	for queue := from; len(queue) > 0 && hops[queue[0]] < limit; queue = queue[1:] {
		for _, arc := range g.Arcs(queue[0]) {
			if _, seen := hops[arc.To]; !seen && allowed(arc.To) {
				hops[arc.To], queue = hops[queue[0]]+1, append(queue, arc.To)
			}
		}
	}
	return hops
}

func byWeight(arc graph.Arc) int64 { return arc.Weight }

func dijkstra(g *graph.Graph, sources []int, length func(graph.Arc) int64) []int64 {
	dist := slices.Repeat([]int64{unreached}, g.N())
	var queue frontier
	for _, id := range sources {
		heap.Push(&queue, visit{id, 0})
	}
	for queue.Len() > 0 {
		next := heap.Pop(&queue).(visit)
		if dist[next.id] != unreached {
			continue
		}
		dist[next.id] = next.dist
		for _, arc := range g.Arcs(next.id) {
			if dist[arc.To] == unreached {
				heap.Push(&queue, visit{arc.To, next.dist + length(arc)})
			}
		}
	}
	return dist
}

type visit struct {
	id   int
	dist int64
}

// frontier is a heap of visits, nearest first.
type frontier []visit

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].dist < f[j].dist }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(v any)        { *f = append(*f, v.(visit)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
