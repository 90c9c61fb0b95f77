package mincut

import (
	"iter"
	"math/bits"
	"math/rand/v2"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/bfstree"
)

// largestSampledCut bounds the time of a draw. A sample that had to keep more would be of no use to the packing.
const largestSampledCut = 1 << 24

// halvingsFor returns how often Karger's sampling can halve a minimum cut of the guessed weight
// and still leave it 3 ln(n)/epsilon^2, which keeps all cuts within about 1+epsilon of their means.
func halvingsFor(guess int64, n int, epsilon int64) int {
	const threeLn2 = 2_080_000 // in parts of algos.Whole, rounded up
	needed := threeLn2*int64(bits.Len(uint(n-1)))*algos.Whole/(epsilon*epsilon) + 1
	if needed > largestSampledCut {
		return 0
	}
	return max(0, bits.Len64(uint64(guess/needed))-1)
}

// sample keeps each unit of an edge's weight, up to a ceiling, with probability 2^-halvings.
// The end with the lesser id draws, and tells the other.
func sample(node *algos.Node, tree *bfstree.Tree, ceiling int64, halvings int) []int64 {
	kept := make([]int64, node.Degree())
	for port := range kept {
		kept[port] = min(node.Weight(port), ceiling)
	}
	if halvings == 0 {
		return kept
	}
	for port, neighbour := range tree.Neighbours {
		if int64(node.ID()) < neighbour {
			kept[port] = binomial(node.Rand(), kept[port], halvings)
			node.Send(port, algos.Message{Words: algos.Words{kept[port]}})
		}
	}
	for _, in := range node.Listen(node.Ports()...) {
		kept[in.Port] = in.Words[0]
	}
	return kept
}

// binomial counts the successes in trials of probability 2^-halvings, by inversion.
// Its time grows with the square root of the mean, and not with the trials.
func binomial(random *rand.Rand, trials int64, halvings int) (successes int64) {
	var total uint64
	for _, mass := range outcomes(trials, halvings) {
		total += mass
	}
	drawn := random.Uint64N(total)
	for outcome, mass := range outcomes(trials, halvings) {
		if drawn < mass {
			return outcome
		}
		drawn -= mass
	}
	panic("the masses do not add up to their total")
}

// outcomes yields the binomial's outcomes from the mode outwards, with masses in proportion to their
// probabilities, down to 2^-32 of the mode's. It only multiplies and divides, which all platforms round alike.
func outcomes(trials int64, halvings int) iter.Seq2[int64, uint64] {
	const massOfMode = 1 << 32
	mode, oddsAgainst := (trials+1)>>halvings, float64(int64(1)<<halvings-1)
	rise := func(k int64) float64 { return float64(trials-k) / float64(k+1) / oddsAgainst } // from k to k+1
	return func(yield func(int64, uint64) bool) {
		for k, mass := mode, float64(massOfMode); mass >= 1; k, mass = k+1, mass*rise(k) {
			if !yield(k, uint64(mass)) {
				return
			}
		}
		for k, mass := mode-1, float64(massOfMode); k >= 0; k-- {
			if mass /= rise(k); mass < 1 || !yield(k, uint64(mass)) {
				return
			}
		}
	}
}
