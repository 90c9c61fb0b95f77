package rg

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
)

// encode flattens the covers for keeping between runs. decode must read in the same order.
func (c layered) encode() algos.Kept {
	kept := append(c.tree.AppendTo(algos.Kept{c.diameter}), int64(len(c.levels)))
	for _, l := range c.levels {
		kept = append(kept, l.radius, l.depth, l.height, l.width, l.home, l.period, l.lead, int64(len(l.branches)))
		for _, b := range l.branches {
			kept = append(kept, b.cluster, block.Bit(b.member), int64(b.parent), b.hops, b.length, b.slot, b.parentSlot, b.enclosing)
			kept = block.AppendPorts(kept, b.children)
		}
	}
	return kept
}

func decode(kept algos.Kept) layered {
	r := &block.Reader{Rest: kept}
	c := layered{diameter: r.Next(), tree: forest.ReadTree(r)}
	for range r.Next() {
		l := &level{
			radius: r.Next(), depth: r.Next(), timetable: timetable{r.Next(), r.Next()},
			home: r.Next(), period: r.Next(), lead: r.Next(),
		}
		for range r.Next() {
			l.branches = append(l.branches, &branch{
				cluster: r.Next(), member: r.Next() == 1, parent: int(r.Next()), hops: r.Next(), length: r.Next(),
				slot: r.Next(), parentSlot: r.Next(), enclosing: r.Next(), children: r.Ports(),
			})
		}
		c.levels = append(c.levels, l)
	}
	return c
}
