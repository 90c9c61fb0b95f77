package apsp

import (
	"math/bits"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/forest"
	"example.com/torpor/algos/internal/mega"
	"example.com/torpor/algos/internal/recursion"
)

// RandomDelay runs sssp/low-congestion from every node at once. Each of the n independent copies
// starts after a random delay, so that few of them want one edge in one round.
//
// Source: Ghaffari and Trygub, section 1.1, with the delays of Leighton, Maggs and Rao.
// Needs: as sssp/low-congestion.
// Cost: O(n polylog nW) rounds, all awake; that is proved only for independent delays. The answer is always exact.
// Differs from the paper: the delays come from one broadcast seed, so they are only pseudo-random,
// and a megaround that overflows restarts the run with longer ones.
var RandomDelay = algos.Program{Name: "apsp/random-delay", Model: algos.AlwaysAwake, Main: randomDelay}

// delayPerCopy is about the messages that a copy sends over a busy edge, so an edge averages one per megaround.
const delayPerCopy = 16

func randomDelay(node *algos.Node) algos.Output {
	tree := forest.Span(node)
	xor := func(a, b algos.Words) algos.Words { return algos.Words{a[0] ^ b[0]} }
	shared := algos.NewRand(uint64(tree.Aggregate(node, algos.Words{node.Rand().Int64()}, xor)[0]), 0)
	delays := make([]int64, node.N())
	for index := range delays {
		delays[index] = shared.Int64N(delayPerCopy * int64(node.N()))
	}

	tooFar := int64(node.N()-1)*node.MaxWeight() + 1
	length := int64(bits.Len(uint(node.N())) + 2)
	outputs, needed := mega.Run(node, mega.Plan{Tree: tree, Delays: delays, Length: length, Run: func(source int, sub *algos.Node) algos.Output {
		if found := recursion.SolveFrom(sub, sub.ID() == source, recursion.Options{TooFar: tooFar}); found.Dist < tooFar {
			return algos.Output{{Name: "route", Value: route(found.Dist, found.Parent)}}
		}
		return nil
	}})
	if needed > length {
		node.Notef("megarounds of %d rounds overflowed, so the copies started again with %d; every round is counted", length, needed)
	}
	routes := map[int]algos.Value{}
	for source, found := range outputs {
		if found != nil {
			routes[source] = found.Get("route")
		}
	}
	return output(routes)
}
