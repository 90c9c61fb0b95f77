package thinned

import (
	"math"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/forest"
)

// verdict is what becomes of a centre in a thinning.
type verdict int64

const (
	undecided verdict = iota
	stays
	leaves
)

// rival is a link to the cell of a centre that is too close to this node's.
type rival struct {
	port int
	rank int64
}

// thin retires centres until few are within spacing of each other. The nodes nearest to a centre
// are its cell, and act for it. It stays if it outranks all undecided rivals, and leaves once
// a rival stays, so a retired centre is always within spacing of a remaining one.
func (b *builder) thin(spacing int64) {
	limit := min(spacing/2, tooLong-1)
	own, neighbours := b.spread(b.ownLabel(), query{limit: limit}, 0)
	cell := forest.Tree{Parent: block.NoPort, Depth: own.depth, Height: b.mostHops(limit)}
	end := b.node.Round() + int64(b.passes)*(cell.PassRounds()+1)
	if own.exists() {
		if own.depth > 0 {
			cell.Parent = own.parent
		}
		var rivals []rival
		for _, n := range neighbours {
			if n.isChild {
				cell.Children = append(cell.Children, n.port)
			} else if n.centre != own.centre && own.dist+n.length+n.dist <= spacing {
				rivals = append(rivals, rival{port: n.port, rank: rank(n.centre, spacing)})
			}
		}
		if b.contest(cell, rank(own.centre, spacing), rivals) == leaves {
			b.isCentre = false
		}
	}
	b.node.SleepUntil(end)
}

// contest runs the passes of a thinning until the cell has its verdict and has told its rivals.
func (b *builder) contest(cell forest.Tree, ownRank int64, rivals []rival) verdict {
	var beaten int64 // 1 once a rival stays
	for pass := 1; ; pass++ {
		var strongest int64 = -1
		for _, r := range rivals {
			strongest = max(strongest, r.rank)
		}
		all := cell.Aggregate(b.node, algos.Words{beaten, strongest}, block.Greatest)
		outcome := undecided
		if all[0] != 0 {
			outcome = leaves
		} else if all[1] < ownRank {
			outcome = stays
		}
		if pass == b.passes {
			return outcome
		}

		var ports []int
		for _, r := range rivals {
			ports = append(ports, r.port)
			if outcome != undecided {
				b.node.Send(r.port, algos.Message{Words: algos.Words{int64(outcome)}})
			}
		}
		inbox := block.Meet(b.node, ports)
		if outcome != undecided {
			return outcome
		}
		rivals = slices.DeleteFunc(rivals, func(r rival) bool {
			words, decided := block.ArrivedOn(inbox, r.port)
			if verdict(words[0]) == stays {
				beaten = 1
			}
			return decided
		})
	}
}

// rank scrambles ids one to one, differently for each spacing. Ids in order along
// a path would let only one centre decide in each pass.
func rank(id, spacing int64) int64 {
	x := id + spacing<<20
	for range 3 {
		x = x * 0x2545f4914f6cdd1d & math.MaxInt64
		x ^= x >> 29
	}
	return x
}
