package cds

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/partwise"
)

// connect adds nodes to a dominating set until it is connected. It returns whether the node is
// then a member, and its ports in a spanning tree of the members.
//
// A phase links at least half of the components to others, so there are O(log n) phases. Until half are
// linked, the optimum splits into stars of which one costs O(optimum/components) for each that it links.
// No star is bought at much above the least price, so a phase costs O(optimum).
func connect(node *algos.Node, network *partwise.Network, dominates bool) (member bool, tree []int) {
	var components *partwise.Forest
	for member = dominates; ; {
		members := signal(node, portsIf(member, node.Ports()))
		components = network.Merge(partwise.Plan{From: components, Allowed: func(port int) bool {
			_, found := slices.BinarySearch(members, port)
			return member && found
		}})
		p := phase{node: node, network: network, components: components, member: member, members: members}
		count := network.Tree.Count(node, p.leads())
		if count == 1 {
			return member, components.Edges
		}
		p.linkHalf(count)
		member = member || p.bought
	}
}

// phase is a node's state while the components stay frozen. Nodes bought meanwhile join none, but weigh nothing.
type phase struct {
	node       *algos.Node
	network    *partwise.Network
	components *partwise.Forest
	member     bool
	members    []int // the ports that lead to one
	// linked is about a member's component, and bought about any other node.
	linked, bought bool
}

func (p *phase) leads() bool { return p.member && p.components.Leader == int64(p.node.ID()) }

func (p *phase) linkHalf(components int64) {
	for limit := price(0); ; {
		stars := p.survey()
		totals := p.network.Tree.Aggregate(p.node, algos.Words{stars.leastPrice(), block.Bit(p.leads() && p.linked)},
			func(a, b algos.Words) algos.Words { return algos.Words{min(a[0], b[0]), a[1] + b[1]} })
		if 2*totals[1] >= components {
			return
		}
		// The limit never falls, so that bargains beside bought nodes do not hold up all other stars.
		limit = max(limit, totals[0])
		p.vote(stars.widestWithin(limit))
	}
}

// survey takes two rounds to find the stars around a node.
func (p *phase) survey() stars {
	node := p.node
	var adjacent []leg
	for _, in := range block.Tell(node, portsIf(p.member, node.Ports()), leg{component: p.components.Leader, linked: p.linked}.words()) {
		adjacent = append(adjacent, legIn(in))
	}
	adjacent = cheapestPerComponent(adjacent)
	weight := node.Value()
	if p.bought {
		weight = 0
	}

	// A node that could link a component alone is a centre only. So a leg serves at most one that is unlinked.
	var offer leg
	isLeg := !p.member && (len(adjacent) == 1 || countUnlinked(adjacent) == 0)
	if isLeg {
		offer = leg{component: adjacent[0].component, linked: adjacent[0].linked, weight: weight}
	}
	var offers []leg
	for _, in := range block.Tell(node, portsIf(isLeg, node.Ports()), offer.words()) {
		offers = append(offers, legIn(in))
	}
	if p.member {
		return nil
	}
	return starsAround(weight, adjacent, offers)
}

// vote lets each unlinked component choose the best star that touches it, and buys those that enough have chosen.
func (p *phase) vote(own star) {
	node, routes := p.node, p.components.Routes
	bid, legs := newBid(node, own.price()), own.legPorts()

	var centres []int
	best := bid
	for _, in := range block.Tell(node, legs, bid) {
		centres, best = append(centres, in.Port), block.First(best, in.Words)
	}
	heard, _ := bestBid(node, p.members, best)
	choice := routes.Aggregate(node, heard, block.First)

	// The choice goes back the way that the bids came.
	choices := make([]algos.Words, node.Degree())
	var relayed algos.Words
	for _, in := range block.Tell(node, portsIf(p.member && !p.linked && heard != noBid, node.Ports()), choice) {
		choices[in.Port], relayed = in.Words, in.Words
	}
	for _, in := range block.Tell(node, centres, relayed) {
		choices[in.Port] = in.Words
	}
	var votes int64
	for _, l := range slices.Concat(own.adjacent, own.legs) {
		votes += block.Bit(!l.linked && choices[l.port] == bid)
	}

	wins := elected(votes, own.gain)
	p.bought = len(signal(node, portsIf(wins, legs))) > 0 || wins || p.bought
	// A bought node is joined to two components, so it links whichever it touches.
	touched := len(signal(node, portsIf(p.bought, p.members))) > 0
	p.linked = routes.Count(node, touched) > 0
}
