package rg

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// branch is one node's place in the Steiner tree of one cluster.
type branch struct {
	cluster int64
	// member is false at a node that only relays.
	member   bool
	parent   int
	children []int
	// hops and length measure the way to the root.
	hops, length int64
	// slot is the round of a megaround in which this node talks to these children. No two of its
	// branches on a level share both hops and slot, so no edge has to carry two messages one way.
	slot, parentSlot int64
	// enclosing is the parent cluster: one on the next level that holds this whole tree and its surroundings.
	enclosing int64
}

func (b *branch) isRoot() bool { return b.parent == block.NoPort }

// timetable fits a pass over many trees: height megarounds up and as many down, of width rounds each.
type timetable struct{ height, width int64 }

func (t timetable) rounds() int64 { return 2 * t.height * t.width }

// sums is what a pass adds up.
type sums [2]int64

// tally is one branch's part in a pass.
type tally struct {
	*branch
	// subtree starts as this node's own share.
	subtree, total sums
	reports        []report
}

// report is the sum over the subtree of the child at a port.
type report struct {
	port    int
	subtree sums
}

type duty int

const (
	hearChildren duty = iota
	tellParent
	hearParent
	tellChildren
)

type appointment struct {
	round int64
	duty  duty
	tally *tally
}

// pass is a convergecast and a broadcast on every tree at once, which fills in the tallies. All nodes
// of a tree must call it in one round with their branch of it. A branch costs at most four meetings.
func (t timetable) pass(node *algos.Node, tallies []tally) {
	turn := node.Round() + t.height*t.width
	var (
		agendaSpace [16]appointment // polls are frequent, so spare them the heap
		portSpace   [16]int
	)
	agenda := agendaSpace[:0]
	for i := range tallies {
		agenda = t.book(agenda, &tallies[i], turn)
	}
	slices.SortFunc(agenda, func(a, b appointment) int { return cmp.Compare(a.round, b.round) })

	for len(agenda) > 0 {
		round, ports := agenda[0].round, portSpace[:0]
		node.SleepUntil(round)
		for ; len(agenda) > 0 && agenda[0].round == round; agenda = agenda[1:] {
			ports = agenda[0].keep(node, ports)
		}
		for _, in := range node.Meet(ports...) {
			i := slices.IndexFunc(tallies, func(t tally) bool { return t.cluster == in.Words[0] })
			tallies[i].hear(in, round < turn)
		}
	}
	node.SleepUntil(turn + t.height*t.width)
}

// book adds a branch's appointments to the agenda. The way down starts in round turn.
func (t timetable) book(agenda []appointment, tally *tally, turn int64) []appointment {
	if len(tally.children) > 0 {
		agenda = append(agenda,
			appointment{turn - (tally.hops+1)*t.width + tally.slot, hearChildren, tally},
			appointment{turn + tally.hops*t.width + tally.slot, tellChildren, tally})
	}
	if tally.isRoot() {
		tally.total = tally.subtree
		return agenda
	}
	return append(agenda,
		appointment{turn - tally.hops*t.width + tally.parentSlot, tellParent, tally},
		appointment{turn + (tally.hops-1)*t.width + tally.parentSlot, hearParent, tally})
}

// keep sends what the appointment calls for, and adds the ports that it meets.
func (a appointment) keep(node *algos.Node, ports []int) []int {
	t := a.tally
	if a.duty == tellParent {
		node.Send(t.parent, algos.Message{Words: algos.Words{t.cluster, t.subtree[0], t.subtree[1]}})
	}
	if a.duty == tellParent || a.duty == hearParent {
		return append(ports, t.parent)
	}
	if a.duty == tellChildren {
		block.Send(node, t.children, algos.Words{t.cluster, t.total[0], t.total[1]})
	}
	return append(ports, t.children...)
}

func (t *tally) hear(in algos.Envelope, fromChild bool) {
	heard := sums{in.Words[1], in.Words[2]}
	if !fromChild {
		t.total = heard
		return
	}
	t.reports = append(t.reports, report{in.Port, heard})
	t.subtree = sums{t.subtree[0] + heard[0], t.subtree[1] + heard[1]}
	if t.isRoot() {
		t.total = t.subtree
	}
}

// prune forgets the children whose subtrees are not needed, and reports whether this branch is.
// Both ends of an edge know the sum that crossed it, so they agree without a message.
func (t *tally) prune(needed func(subtree sums) bool) bool {
	t.children = t.children[:0]
	for _, child := range t.reports {
		if needed(child.subtree) {
			t.children = append(t.children, child.port)
		}
	}
	return needed(t.subtree)
}
