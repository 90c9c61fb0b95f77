package spanner

import (
	"math/bits"

	"example.com/torpor/algos"
)

// The defaults are the paper's c and 8c^2, for c = 3.
var (
	centreFactor = algos.Param{
		Name: "centre-factor", Default: 3,
		Usage: "scales the number of cluster centres: fewer take fewer rounds, more thin out sparser graphs (default 3)",
	}
	sampleFactor = algos.Param{
		Name: "sample-factor", Default: 72,
		Usage: "scales the number of centres that buy long paths; below 6 the bound of +6 is at risk (default 72)",
	}
)

// leastSafeSampleFactor makes failure unlikely over all n^2 pairs: one pair fails with probability n^(-0.48g).
const leastSafeSampleFactor = 6

// lot holds all of a node's random choices.
type lot struct {
	isCentre bool
	// k is the largest for which the node is in the sample S_k, or 0 if there is none.
	// A smaller k could only buy paths that are no shorter.
	k int64
}

func drawLot(node *algos.Node) lot {
	c, g := node.Param(centreFactor), node.Param(sampleFactor)
	switch {
	case c == 0:
		node.Refusef("--centre-factor is 0, which would keep every edge; give at least 1")
	case g == 0:
		node.Refusef("--sample-factor is 0, which would leave the clusters unconnected; give at least 1, or %d to be safe", leastSafeSampleFactor)
	case g < leastSafeSampleFactor:
		node.Notef("with --sample-factor below %d the bound of +6 may fail; use --check", leastSafeSampleFactor)
	}

	// Every platform must draw the same lot. Products and quotients round alike
	// everywhere and math.Cbrt need not, so this is draw < c/cbrt(n log n), cubed.
	n := max(node.N(), 2)
	logN, draw := log2(n), node.Rand().Float64()/float64(c)
	own := lot{isCentre: draw*draw*draw*float64(n)*logN < 1}
	// The paper stops at a k that is enough only while the number of centres is near its mean.
	for k := int64(1); own.isCentre && k <= int64(node.N()); k *= 2 {
		if node.Rand().Float64() < float64(g)*logN/float64(k) {
			own.k = k
		}
	}
	return own
}

// log2 finds a bit of the logarithm with each squaring. Unlike math.Log2, it is the same on all platforms.
func log2(n int) float64 {
	const fractionBits = 46
	log := int64(bits.Len(uint(n)) - 1)
	x := float64(n) / float64(int64(1)<<log)
	for range fractionBits {
		if x, log = x*x, 2*log; x >= 2 {
			x, log = x/2, log+1
		}
	}
	return float64(log) / (1 << fractionBits)
}
