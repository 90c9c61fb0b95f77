package mincut

import (
	"math"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/algos/internal/partwise"
)

func TestBinomialDrawsHaveTheRightMeanAndVariance(t *testing.T) {
	const draws = 4000
	random := algos.NewRand(1, 0)
	for _, c := range []struct {
		trials   int64
		halvings int
	}{{0, 3}, {1, 1}, {3, 2}, {7, 1}, {1000, 3}, {1 << 55, 58}, {1 << 60, 49}} {
		p := math.Ldexp(1, -c.halvings)
		mean, variance := float64(c.trials)*p, float64(c.trials)*p*(1-p)
		var offset, spread float64
		for range draws {
			d := float64(binomial(random, c.trials, c.halvings)) - mean
			offset, spread = offset+d/draws, spread+d*d/draws
		}
		if math.Abs(offset) > 4*math.Sqrt(variance/draws) || math.Abs(spread-variance) > variance/5 {
			t.Errorf("%+v: mean %g and variance %g, want %g and %g", c, mean+offset, spread, mean, variance)
		}
	}
}

func TestBothEndsOfAnEdgeHoldTheSameSample(t *testing.T) {
	const halvings = 20
	g := algotest.Generate(t, "grid:5x5,weights=1000000000..9000000000,shuffle")
	kept := algotest.AtEveryNode(t, g, 1, func(node *algos.Node) []int64 {
		return sample(node, partwise.Open(node, partwise.Randomized).Tree, math.MaxInt64, halvings)
	})
	for id := range kept {
		for port, arc := range g.Arcs(id) {
			got, mean := kept[id][port], arc.Weight>>halvings
			if got != kept[arc.To][arc.Back] || (got-mean)*(got-mean) > 25*mean {
				t.Errorf("edge %d-%d: the ends keep %d and %d, want about %d", id, arc.To, got, kept[arc.To][arc.Back], mean)
			}
		}
	}
}

func TestTheSampleKeepsWhatKargerNeeds(t *testing.T) {
	needed := 3 * math.Log(1024) / 0.01
	for guess := int64(1); guess < 1<<61; guess *= 3 {
		halvings := halvingsFor(guess, 1024, algos.Whole/10)
		if left := float64(guess >> halvings); halvings > 0 && left < needed || left > 2.01*needed {
			t.Errorf("a cut of %d keeps %g, want %g to twice that", guess, left, needed)
		}
	}
}
