package cds

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// leg is a way from a star's centre to a component: to one of its members, or through one node of some weight.
type leg struct {
	port      int
	component int64
	linked    bool
	weight    int64
}

func (l leg) words() algos.Words {
	return algos.Words{l.component, block.Bit(l.linked), l.weight}
}

func legIn(in algos.Envelope) leg {
	return leg{port: in.Port, component: in.Words[0], linked: in.Words[1] != 0, weight: in.Words[2]}
}

// cheapestPerComponent keeps the first of the lightest legs to each component, and orders them by component.
func cheapestPerComponent(legs []leg) []leg {
	slices.SortStableFunc(legs, func(a, b leg) int {
		return cmp.Or(cmp.Compare(a.component, b.component), cmp.Compare(a.weight, b.weight))
	})
	return slices.CompactFunc(legs, func(a, b leg) bool { return a.component == b.component })
}

func countUnlinked(legs []leg) (count int64) {
	for _, l := range legs {
		count += block.Bit(!l.linked)
	}
	return count
}

// star is a centre with some of its neighbours, none of them members, that touches at least two components.
type star struct {
	// adjacent leads to the components beside the centre, and legs to the others.
	adjacent, legs []leg
	// gain counts the unlinked ones among them all.
	weight, gain int64
}

func (s star) price() price { return priceOf(s.weight, s.gain) }

func (s star) legPorts() (ports []int) {
	for _, l := range s.legs {
		ports = append(ports, l.port)
	}
	return ports
}

// stars holds the lightest star around one centre for each gain, in order of gain.
type stars []star

func starsAround(weight int64, adjacent, offers []leg) (all stars) {
	offers = slices.DeleteFunc(cheapestPerComponent(offers), func(l leg) bool {
		_, found := slices.BinarySearchFunc(adjacent, l, func(a, b leg) int { return cmp.Compare(a.component, b.component) })
		return found
	})
	slices.SortStableFunc(offers, func(a, b leg) int { return cmp.Compare(a.weight, b.weight) })

	s := star{adjacent: adjacent, weight: weight, gain: countUnlinked(adjacent)}
	if len(adjacent) > 1 {
		all = append(all, s)
	} else if len(offers) > 0 && offers[0].linked {
		// A linked component adds no gain, but may be the cheapest second one.
		all = append(all, star{adjacent: adjacent, legs: []leg{offers[0]}, weight: weight + offers[0].weight, gain: s.gain})
	}
	for _, l := range offers {
		if !l.linked {
			s.legs, s.weight, s.gain = append(s.legs, l), s.weight+l.weight, s.gain+1
			all = append(all, s)
		}
	}
	return all
}

func (all stars) leastPrice() price {
	least := noPrice
	for _, s := range all {
		least = min(least, s.price())
	}
	return least
}

// widestWithin returns the star of greatest gain whose price is at most limit, or one of no gain.
func (all stars) widestWithin(limit price) star {
	for _, s := range slices.Backward(all) {
		if s.price() <= limit {
			return s
		}
	}
	return star{}
}
