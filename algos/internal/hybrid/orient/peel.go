// Package orient is the paper's redistribution framework (section 4).
//
// A node has one virtual node per port: the dart that leaves by it. A hub could not send for all of
// its darts within the cap, so one end of each edge hosts both of that edge's darts, and no node
// hosts more than six edges. Owners reach their hosts over the edge itself.
package orient

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/hybrid/global"
)

const (
	// maxHosted edges, with two darts that each send both ways, fill the least cap of 24.
	maxHosted = 6
	// MaxDarts is the most darts that a node hosts.
	MaxDarts = 2 * maxHosted
	// None stands for no port, edge or dart.
	None = block.NoPort
)

// Family is a kind of graph, given as the factor by which a round of peeling shrinks any of its members.
type Family int

// If k nodes span at most ck edges, at most ck/(7-c) of them have seven neighbours or more.
const (
	Forests Family = 6 // c = 1
	Cacti   Family = 3 // c = 3/2
)

// Edges is one node's share of an orientation. It also serves every subgraph.
type Edges struct {
	node *algos.Node
	post *global.Post
	// names holds, by port, maxHosted*host + the edge's place at its host.
	names []int
	// hosted holds the port of the edge in each place.
	hosted [maxHosted]int
}

// Peel orients the edges at the given ports by Nash-Williams' peeling, in O(log n) local rounds: a node
// with at most six edges left hosts them and leaves. If the graph is not of the family, some nodes may
// be left over. At those, done is false, and then no node may use the result.
func Peel(node *algos.Node, ports []int, family Family) (edges *Edges, done bool) {
	end := node.Round() + 1
	for nodes := node.N(); nodes > maxHosted+1; nodes /= int(family) {
		end++
	}
	names, left := slices.Repeat([]int{None}, node.Degree()), slices.Clone(ports)
	for len(left) > 0 && node.Round() < end {
		if len(left) <= maxHosted {
			for place, port := range left {
				names[port] = maxHosted*node.ID() + place
				node.Send(port, algos.Message{Words: algos.Words{int64(names[port]), int64(len(left))}})
			}
		}
		for _, in := range node.Meet(left...) {
			// The end with fewer edges hosts: the only one to leave, or if both do, the less loaded.
			theirName, theirEdges := int(in.Words[0]), int(in.Words[1])
			if cmp.Or(theirEdges-len(left), theirName-names[in.Port]) < 0 {
				names[in.Port] = theirName
			}
		}
		left = slices.DeleteFunc(left, func(port int) bool { return names[port] != None })
	}
	global.Idle(node, end)
	return named(node, names), len(left) == 0
}

func named(node *algos.Node, names []int) *Edges {
	e := &Edges{node: node, post: global.NewPost(node), names: names}
	for port, name := range names {
		if e.Hosts(port) {
			e.hosted[name%maxHosted] = port
		}
	}
	return e
}

// Node returns the node whose share this is.
func (e *Edges) Node() *algos.Node { return e.node }

// Name returns a number for the edge at a port. Both ends know it, and no other edge has it.
func (e *Edges) Name(port int) int { return e.names[port] }

// Hosts reports whether this end hosts the edge at a port.
func (e *Edges) Hosts(port int) bool {
	return e.names[port] != None && e.names[port]/maxHosted == e.node.ID()
}

// AppendTo adds the orientation to a kept structure.
func (e *Edges) AppendTo(kept algos.Kept) algos.Kept { return block.AppendPorts(kept, e.names) }

// Read takes back what [Edges.AppendTo] wrote.
func Read(node *algos.Node, kept *block.Reader) *Edges { return named(node, kept.Ports()) }
