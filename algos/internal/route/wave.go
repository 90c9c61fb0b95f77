package route

import (
	"slices"

	"example.com/torpor/algos"
)

// Wave describes, at one node, the broadcast of Algorithm 1.
type Wave struct {
	// Part is the id of the node's leader. Only Active parts take part; all nodes relay.
	Part   int64
	Active bool
	// Inside holds the ports on which the wave may move within the part. They must connect it.
	Inside []int
	// Shortcut holds, by part, the ports of that part's shortcut edges.
	Shortcut map[int64][]int
	// Delay is the round in which the leader starts, and Budget the rounds after which all stop.
	Delay, Budget int64
}

// ownPart sorts before every part's name.
const ownPart = -1

// flood is BlockRoute and the steps between blocks in one. Each part crosses each of its
// edges as soon as it can, rather than in lock-step iterations.
//
// Lemma 4.2 serves the block with the shallowest root first, then the least name. Our
// shortcuts end only at broken edges, so blocks that share an edge share their root and the
// name decides. The sender's own part goes first, or it could wait c rounds at every edge
// of a sub-part; that costs the others at most one round an edge.
type flood struct {
	Wave
	node    *algos.Node
	reached cargo
	waiting [][]int64 // by port, in the order of service
	busy    []int     // the ports on which some part may be waiting
}

// spread returns the hop by which each part first reached the node, and whether its own did.
func (w Wave) spread(node *algos.Node) (arrivals []Hop, reached bool) {
	f := flood{Wave: w, node: node, reached: cargo{part: w.Part}, waiting: make([][]int64, node.Degree())}
	start := node.Round()
	leads := w.Active && w.Part == int64(node.ID())
	for end := start + w.Budget; node.Round() < end; {
		until := end
		if leads && !f.reached.hasOwn {
			if node.Round() < start+w.Delay {
				until = min(end, start+w.Delay)
			} else {
				f.reach(w.Part)
			}
		}
		if f.serve(); len(f.busy) > 0 {
			until = node.Round() + 1
		}
		for _, in := range node.Await(until, node.Ports()...) {
			hop := Hop{Round: node.Round() - 1 - start, Port: in.Port, Part: int64(in.Channel)}
			if f.reached.lacks(hop) {
				arrivals = append(arrivals, hop)
				f.reach(hop.Part)
			}
			f.cancel(hop)
		}
	}
	return arrivals, leads || f.reached.hasOwn
}

func (f *flood) reach(part int64) {
	f.reached.put(part, algos.Words{})
	f.enqueue(part, f.Shortcut[part])
	if part == f.Part {
		f.enqueue(part, f.Inside)
	}
}

func (f *flood) priority(part int64) int64 {
	if part == f.Part {
		return ownPart
	}
	return part
}

func (f *flood) enqueue(part int64, ports []int) {
	priority := f.priority(part)
	for _, port := range ports {
		if f.waiting[port] == nil {
			f.busy = append(f.busy, port)
		}
		if i, found := slices.BinarySearch(f.waiting[port], priority); !found {
			f.waiting[port] = slices.Insert(f.waiting[port], i, priority)
		}
	}
}

// cancel spares a neighbour the wave that it has just sent.
func (f *flood) cancel(hop Hop) {
	if i, found := slices.BinarySearch(f.waiting[hop.Port], f.priority(hop.Part)); found {
		f.waiting[hop.Port] = slices.Delete(f.waiting[hop.Port], i, i+1)
	}
}

// serve sends the first waiting part on each port.
func (f *flood) serve() {
	stillBusy := f.busy[:0]
	for _, port := range f.busy {
		queue := f.waiting[port]
		if len(queue) > 0 {
			part := queue[0]
			if part == ownPart {
				part = f.Part
			}
			f.node.Send(port, algos.Message{Channel: uint32(part)})
		}
		f.waiting[port] = nil
		if len(queue) > 1 {
			f.waiting[port], stillBusy = queue[1:], append(stillBusy, port)
		}
	}
	f.busy = stillBusy
}
