package rg

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
	"example.com/torpor/graph"
)

// ballCover returns a node's share of the cover of a path in which every ball is a cluster.
// Its nodes must be numbered in order.
func (net network) ballCover(id int, radius int64) *level {
	l := &level{radius: radius, depth: radius, home: int64(id), timetable: timetable{int64(net.N()), 2}}
	for centre := range net.N() {
		ball := net.ball(centre, radius)
		if _, inside := ball[id]; !inside {
			continue
		}
		slotAt := func(id int) int64 { return block.Bit(id > centre) }
		hopsAt := func(id int) int64 { return int64(max(id-centre, centre-id)) }
		own := &branch{cluster: int64(centre), enclosing: int64(centre), member: true, parent: block.NoPort, hops: hopsAt(id), slot: slotAt(id)}
		for port, arc := range net.Arcs(id) {
			if hopsAt(arc.To) < own.hops {
				own.parent, own.parentSlot = port, slotAt(arc.To)
			} else if _, inside := ball[arc.To]; inside {
				own.children = append(own.children, port)
			}
		}
		l.branches = append(l.branches, own)
	}
	return l
}

// Built clusters have so much slack that they would hide a period that is too long. Balls have none.
func TestWarningsComeInTimeOnTheTightestCovers(t *testing.T) {
	g := algotest.Generate(t, "path:24")
	for seed := range uint64(150) {
		random := algos.NewRand(seed, 0)
		longest := int64(1) << random.IntN(6)
		net := cut(g, func(graph.Arc) int64 { return 1 + random.Int64N(longest) })
		lower := 1 + random.Int64N(4*longest)
		upper := 2*lower + random.Int64N(2*lower)
		var kept []algos.Kept
		for id := range g.N() {
			levels := []*level{net.ballCover(id, lower), net.ballCover(id, upper)}
			levels[0].pace(nil, longest)
			levels[1].pace(levels[0], longest)
			kept = append(kept, layered{diameter: timed.Unreached, levels: levels}.encode())
		}
		for _, source := range []int{0, g.N() - 1} {
			net.run(t, kept, map[int]int64{source: random.Int64N(upper)}, upper+int64(g.N())*longest)
		}
	}
}
