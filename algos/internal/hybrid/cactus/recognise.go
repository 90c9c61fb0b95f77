package cactus

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
	"example.com/torpor/algos/internal/hybrid/orient"
	"example.com/torpor/algos/internal/hybrid/ring"
)

// recognise finds the class, and for a cactus its structure, in O(log n) rounds on any graph. The number
// of edges says which class is possible. It cannot prove the graph connected, so each class has a test of its own.
func recognise(node *algos.Node) *Network {
	edges, peeled := orient.Peel(node, node.Ports(), orient.Cacti)
	n := &Network{node: node, edges: edges, tree: node.Ports(), partner: slices.Repeat([]int{orient.None}, node.Degree())}

	degree := node.Degree()
	census := global.Sum(node, algos.Words{int64(degree), block.Bit(degree == 0), block.Bit(degree > 2), block.Bit(!peeled)})
	nodes, m, isolated, branches, dense := node.N(), int(census[0]/2), census[1] > 0, census[2] > 0, census[3] > 0
	switch {
	case nodes == 1:
		n.class = Path
	case isolated || m < nodes-1:
		n.class = Disconnected
	case dense || 2*m > 3*(nodes-1):
		n.class = General
	case m == nodes-1:
		n.class = n.recogniseTree(branches)
	case m == nodes:
		n.class = n.recognisePseudotree(branches)
	default:
		n.class = n.recogniseCactus()
	}
	return n
}

func (n *Network) recogniseTree(branches bool) Class {
	switch _, rings := n.rings(); {
	case rings != 1:
		return Disconnected
	case branches:
		return Tree
	}
	return Path
}

// recognisePseudotree follows section 5: the tour falls into two rings, one on each side of the cycle.
func (n *Network) recognisePseudotree(branches bool) Class {
	ringOf, rings := n.rings()
	var cycle []int
	greatest := orient.None
	for port := range ringOf {
		// The dart that arrives by a port is on the ring of the dart that leaves by the next.
		if ringOf[port] != ringOf[(port+1)%len(ringOf)] {
			cycle, greatest = append(cycle, port), max(greatest, n.edges.Name(port))
		}
	}
	dropped := int(global.Max(n.node, int64(greatest)))
	if rings != 2 || dropped == orient.None { // two rings that share no edge are two components
		return Disconnected
	}
	if cycle != nil {
		n.partner[cycle[0]], n.partner[cycle[1]] = cycle[1], cycle[0]
	}
	n.tree = slices.DeleteFunc(slices.Clone(n.tree), func(port int) bool { return n.edges.Name(port) == dropped })
	if branches {
		return Pseudotree
	}
	return Cycle
}

// rings tours all edges. It names the ring that leaves by each port after its least dart, and counts the rings.
func (n *Network) rings() (ringOf []int64, count int64) {
	all := n.forest(n.node.Ports())
	all.Largest++ // there may be one edge more than in a tree
	name := func(port int) ring.Value { return ring.Value{int64(n.edges.Out(port))} }
	for port, span := range all.Tour(false).Scan(name, ring.Least) {
		ringOf = append(ringOf, span.From[0])
		count += block.Bit(span.From == name(port))
	}
	return ringOf, global.Sum(n.node, algos.Words{count})[0]
}

func (n *Network) recogniseCactus() Class {
	closing, class := reduce(n.edges)
	if class != Cactus {
		return class
	}
	n.tree = block.Without(n.tree, closing)
	if paired := n.findBlocks(closing); global.Any(n.node, !paired) {
		return General
	}
	return Cactus
}

// findBlocks pairs the ports that lie on one cycle (Lemma 14). Each edge outside the spanning tree carries a flow
// of a size that no other has, and the flow returns through the tree. So in a cactus a cycle's edges carry its flow, and
// bridges none. Conversely, if the flows pair up at every node, those cycles share no edge and the graph is a cactus.
//
// Differs from the paper, which simulates Tarjan and Vishkin's algorithm for general graphs. The bound is the same.
func (n *Network) findBlocks(closing []int) (paired bool) {
	size := func(port int) int64 { return int64(n.edges.Name(port)) + 1 }
	var surplus int64
	for _, port := range closing {
		if n.edges.Hosts(port) {
			surplus -= size(port)
		} else {
			surplus += size(port)
		}
	}
	flows := n.forest(n.tree).Sums(n.node.ID() == 0, surplus).Beyond
	for _, port := range closing {
		flows[port] = size(port)
	}

	carriers := map[int64][]int{}
	for port, flow := range flows {
		flows[port] = max(flow, -flow)
		carriers[flows[port]] = append(carriers[flows[port]], port)
	}
	for port, flow := range flows {
		switch pair := carriers[flow]; {
		case flow == 0:
		case len(pair) != 2:
			return false
		default:
			n.partner[port] = pair[0] + pair[1] - port
		}
	}
	return true
}
