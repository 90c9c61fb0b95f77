package mst

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// Boruvka is the baseline without shortcuts. In each phase every fragment finds its lightest exit
// over its own tree, and all those edges join the forest. A node waits only for its neighbours.
//
// Source: Boruvka, distributed in the manner of Gallager, Humblet and Spira.
// Needs: nothing; equal weights go to the edge with the least ids.
// Cost: at most log n phases, each of O(m) messages and about three times the depth of a fragment in rounds.
var Boruvka = algos.Program{Name: "mst/boruvka", Model: algos.AlwaysAwake, Main: mergeFragments}

// fragment is one node's share of a fragment. Its lists hold ports.
type fragment struct {
	mailbox
	name             int64
	parent, children []int // parent is empty at the root
	outside          []int // not yet known to stay within the fragment
}

// An exit is compared word by word: 0, its weight, and the ids of its ends, the lesser first.
var noExit = algos.Words{1}

func mergeFragments(node *algos.Node) algos.Output {
	f := fragment{mailbox: mailbox{node, make([][]algos.Words, node.Degree())}, name: int64(node.ID()), outside: slices.Clone(node.Ports())}
	for {
		own, port := f.ownExit()
		lightest := f.least(own)
		if lightest == noExit {
			return block.Edges(slices.Sorted(slices.Values(slices.Concat(f.parent, f.children))))
		}
		var chosen []int
		if own == lightest {
			chosen = []int{port}
		}
		f.merge(chosen, lightest)
	}
}

func (f *fragment) ownExit() (best algos.Words, bestPort int) {
	id := int64(f.node.ID())
	f.post(f.outside, func(int) algos.Words { return algos.Words{f.name, id} })
	best = noExit
	f.outside = slices.DeleteFunc(f.outside, func(port int) bool {
		other := f.take(port)
		exit := algos.Words{0, f.node.Weight(port), min(id, other[1]), max(id, other[1])}
		if other[0] != f.name && slices.Compare(exit[:], best[:]) < 0 {
			best, bestPort = exit, port
		}
		return other[0] == f.name
	})
	return best, bestPort
}

func (f *fragment) least(exit algos.Words) algos.Words {
	for _, port := range f.children {
		exit = block.First(exit, f.take(port))
	}
	for _, port := range f.parent {
		f.post(f.parent, func(int) algos.Words { return exit })
		exit = f.take(port)
	}
	f.post(f.children, func(int) algos.Words { return exit })
	return exit
}

// merge adds the chosen edges. In each new fragment, exactly one was chosen from both
// sides. Its lesser end becomes the root, and spreads its id as the fragment's name.
func (f *fragment) merge(chosen []int, exit algos.Words) {
	id, isRoot := int64(f.node.ID()), false
	tree := slices.Concat(f.parent, f.children)
	f.post(f.outside, func(port int) algos.Words { return algos.Words{block.Bit(slices.Contains(chosen, port))} })
	f.outside = slices.DeleteFunc(f.outside, func(port int) bool {
		ours, theirs := slices.Contains(chosen, port), f.take(port)[0] != 0
		isRoot = isRoot || ours && theirs && id == exit[2]
		if ours || theirs {
			tree = append(tree, port)
		}
		return ours || theirs
	})
	f.name, f.parent, f.children = id, nil, tree
	if !isRoot {
		parent := f.firstWithMail(tree)
		f.name, f.parent = f.take(parent)[0], []int{parent}
		f.children = slices.DeleteFunc(tree, func(port int) bool { return port == parent })
	}
	f.post(f.children, func(int) algos.Words { return algos.Words{f.name} })
}

// mailbox keeps each port's messages in order until they are wanted, since neighbours may be a step ahead.
type mailbox struct {
	node   *algos.Node
	unread [][]algos.Words
}

// post spends a round, unless there are no ports.
func (m *mailbox) post(ports []int, words func(port int) algos.Words) {
	for _, port := range ports {
		m.node.Send(port, algos.Message{Words: words(port)})
	}
	if len(ports) > 0 {
		m.listen(m.node.Round() + 1)
	}
}

func (m *mailbox) listen(until int64) {
	for _, in := range m.node.Await(until, m.node.Ports()...) {
		m.unread[in.Port] = append(m.unread[in.Port], in.Words)
	}
}

func (m *mailbox) firstWithMail(ports []int) int {
	for {
		for _, port := range ports {
			if len(m.unread[port]) > 0 {
				return port
			}
		}
		m.listen(algos.Never)
	}
}

func (m *mailbox) take(port int) algos.Words {
	words := m.unread[m.firstWithMail([]int{port})][0]
	m.unread[port] = m.unread[port][1:]
	return words
}
