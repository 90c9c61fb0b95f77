package forest

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// The messages of a step's two passes. Silence says that there is no exit to take, or no change.
const (
	tagExit algos.Tag = iota + 1
	tagTouched
	tagClosed
	tagJoin
	tagDone
)

// exit is a way into another fragment.
type exit struct {
	found bool
	// via is the port towards it, and depth what this node's would be if it went that way.
	via             int
	fragment, depth int64
	// key is the edge's weight and ids if the tree is to be minimum, and else zero.
	key [3]int64
}

// offer keeps the lightest exit and, among equals, the one that makes the tree shallowest.
func (e *exit) offer(other exit) {
	order := slices.Compare(other.key[:], e.key[:])
	if !e.found || order < 0 || order == 0 && other.depth < e.depth {
		*e = other
	}
}

func (g *grower) mayJoin(fragment int64) bool { return g.closesSweep() || g.isHead(fragment) }

func (g *grower) ownExit() (best exit) {
	if !g.closesSweep() && g.isHead(g.Name) {
		return best
	}
	for _, port := range g.exits {
		far, id := g.beyond[port], int64(g.node.ID())
		e := exit{found: true, via: port, fragment: far.fragment, depth: far.depth + 1}
		if g.plan.Minimum {
			e.key = [3]int64{g.plan.Weights[port], min(id, far.id), max(id, far.id)}
		}
		if g.plan.Minimum || g.mayJoin(far.fragment) {
			best.offer(e)
		}
	}
	return best
}

// gatherUp returns the subtree's best exit, and reports it or the subtree's closing. The root hears in round turn.
func (g *grower) gatherUp(turn int64) exit {
	best := g.ownExit()
	if len(g.openChildren) > 0 {
		g.node.SleepUntil(turn - g.Depth)
		for _, in := range g.node.Meet(g.openChildren...) {
			w := in.Words
			g.touchedIn = max(g.touchedIn, w[5])
			switch in.Tag {
			case tagExit:
				best.offer(exit{found: true, via: in.Port, fragment: w[0], depth: w[1] + 1, key: [3]int64(w[2:5])})
			case tagClosed:
				m := &g.closedPart
				*m = measures{m.size + w[0], max(m.height, w[1]+1), min(m.least, w[2]), max(m.reach, w[3]+g.plan.Weights[in.Port])}
				g.openChildren = without(g.openChildren, in.Port)
			}
		}
	}
	if g.Parent == block.NoPort || g.reported {
		return best
	}
	g.node.SleepUntil(turn - g.Depth + 1)
	switch m := g.closedPart; {
	case g.isClosed():
		g.reported = true
		g.node.Send(g.Parent, algos.Message{Tag: tagClosed, Words: algos.Words{m.size, m.height, m.least, m.reach, 5: g.touchedIn}})
	case best.found:
		g.node.Send(g.Parent, algos.Message{Tag: tagExit, Words: algos.Words{best.fragment, best.depth, best.key[0], best.key[1], best.key[2], g.touchedIn}})
	case g.closesSweep():
		g.node.Send(g.Parent, algos.Message{Tag: tagTouched, Words: algos.Words{5: g.touchedIn}})
	}
	g.node.Meet(g.Parent)
	return best
}

func (g *grower) isClosed() bool { return len(g.exits) == 0 && len(g.openChildren) == 0 }

// decide is the root's verdict: done, join, or a message with no tag.
func (g *grower) decide(best exit) algos.Message {
	switch m := g.closedPart; {
	case g.isClosed():
		return algos.Message{Tag: tagDone, Words: algos.Words{m.size, m.height, m.least, m.reach}}
	case best.found && g.mayJoin(best.fragment) && (!g.closesSweep() || g.touchedIn != g.sweepOf(g.step)):
		return joinMessage(best.fragment, 0, true)
	}
	return algos.Message{}
}

func joinMessage(fragment, senderDepth int64, onExitPath bool) algos.Message {
	return algos.Message{Tag: tagJoin, Words: algos.Words{fragment, senderDepth, block.Bit(onExitPath)}}
}

// tellDown spreads the root's verdict, by the old depths. Re-rooting rides on it.
func (g *grower) tellDown(turn int64, best exit) {
	var verdict algos.Message
	if g.Parent == block.NoPort {
		verdict = g.decide(best)
	} else {
		g.node.SleepUntil(turn + g.Depth)
		if inbox := g.node.Meet(g.Parent); len(inbox) > 0 {
			verdict = inbox[0].Message
		}
	}
	w := verdict.Words
	onExitPath, depth := verdict.Tag == tagJoin && w[2] != 0, w[1]+1
	if onExitPath {
		depth = best.depth
	}
	if len(g.Children) > 0 {
		g.node.SleepUntil(turn + g.Depth + 1)
		for _, port := range g.Children {
			switch verdict.Tag {
			case tagJoin:
				g.node.Send(port, joinMessage(w[0], depth, onExitPath && port == best.via))
			case tagDone:
				g.node.Send(port, verdict)
			}
		}
		g.node.Meet(g.Children...)
	}

	switch verdict.Tag {
	case tagDone:
		g.summary = &Summary{Tree: Tree{Size: w[0], Height: w[1]}, Least: w[2], Reach: w[3]}
	case tagJoin:
		g.Name, g.Depth, g.moved, g.touchedIn = w[0], depth, true, g.sweepOf(g.step)
		if onExitPath {
			g.turnTowards(best.via)
		}
	}
}

// turnTowards makes a child, or an exit, the parent, and the old parent a child.
func (g *grower) turnTowards(port int) {
	g.attached = !slices.Contains(g.Children, port)
	g.Children, g.openChildren = without(g.Children, port), without(g.openChildren, port)
	if g.Parent != block.NoPort {
		g.adopt(g.Parent)
	}
	g.Parent = port
}

func without(ports []int, port int) []int {
	return slices.DeleteFunc(ports, func(p int) bool { return p == port })
}
