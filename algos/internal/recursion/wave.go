package recursion

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/timed"
)

// finding is what a wave tells a node.
type finding struct {
	step int64
	// path is a real one, no longer than the step allows, and infinite if the wave did not come.
	path path
	// doubtful says that the paths at the two ends of some edge cannot both be shortest.
	// If no node has doubts, all paths are.
	doubtful bool
}

// rounded is one wave over rounded weights.
type rounded struct {
	ports            []int
	lengths, weights []int64 // by port
	limit            int64
	// offset is the step at which the node starts the wave by itself, with path start.
	offset int64
	start  path
}

func (s *solver) wave(c call, k cut) finding {
	r := rounded{
		ports: c.live, lengths: make([]int64, len(s.weights)), weights: s.weights, limit: k.limit,
		offset: timed.Unreached, start: path{infinite, block.NoPort},
	}
	for _, port := range c.live {
		r.lengths[port] = min(block.CeilDiv(s.weights[port], k.unit), k.limit+1)
	}
	if s.best.length < k.hi {
		r.offset, r.start = block.CeilDiv(s.best.length-k.lo, k.unit), s.best
	}
	if s.Engine == nil {
		return r.listen(s.node)
	}

	scope := timed.Scope{Lengths: r.lengths, Tree: c.Tree}
	arrival, end := s.Engine.Run(s.node, scope, s.Engine.Build(s.node, scope, k.limit), r.offset, k.limit)
	s.node.SleepUntil(end)
	found := finding{step: arrival.Step, path: r.start}
	switch {
	case k.unit > 1 && !s.NoEarlyExit:
		return r.retrace(s.node, arrival.Step)
	case k.unit == 1 && arrival.Port != block.NoPort:
		found.path = path{k.lo + arrival.Step, arrival.Port}
	}
	return found
}

// listen runs the wave at a step a round. A node is awake until it is reached, and then sends
// once on each port that it has not heard from; the receiver adds the edge's delay.
func (r rounded) listen(node *algos.Node) finding {
	began := node.Round()
	found := finding{step: r.offset, path: r.start}
	theirs := slices.Repeat([]int64{infinite}, len(r.lengths))
	for node.Round()-began < min(found.step, r.limit+1) {
		for _, in := range node.Await(began+min(found.step, r.limit+1), r.ports...) {
			theirs[in.Port] = in.Words[0]
			found.step = min(found.step, node.Round()-1-began+r.lengths[in.Port])
			found.path.offer(in.Words[0]+r.weights[in.Port], in.Port)
		}
	}
	if found.step > r.limit {
		return finding{step: timed.Unreached, path: path{infinite, block.NoPort}}
	}
	for _, port := range r.ports {
		if theirs[port] == infinite {
			node.Send(port, algos.Message{Words: algos.Words{found.path.length}})
		}
	}
	for _, in := range node.Listen(r.ports...) {
		theirs[in.Port] = in.Words[0]
	}
	node.SleepUntil(began + r.limit + 1)
	for port, length := range theirs {
		found.doubtful = found.doubtful || r.contradicts(found.path.length, length, port)
	}
	return found
}

func (r rounded) contradicts(ours, theirs int64, port int) bool {
	return theirs != infinite && max(ours-theirs, theirs-ours) > r.weights[port]
}

// retraced is through how many neighbours a node tries to find its true distance. It bounds the energy at a hub.
const retraced = 3

// retrace finds real paths after a wave that only gave steps. Each node wakes at the steps of the
// few earlier neighbours that the rounding makes look best, and at its own.
func (r rounded) retrace(node *algos.Node, step int64) finding {
	found := finding{step: step, path: r.start}
	reached := step != timed.Unreached
	exchange := func(word int64, to []int) []algos.Envelope {
		for _, port := range to {
			if reached {
				node.Send(port, algos.Message{Words: algos.Words{word}})
			}
		}
		return node.Meet(r.ports...)
	}

	steps := make([]int64, len(r.lengths))
	var earlier, followers []int
	for _, in := range exchange(step, r.ports) {
		if steps[in.Port] = in.Words[0]; reached && in.Words[0] < step {
			earlier = append(earlier, in.Port)
		}
	}
	slices.SortStableFunc(earlier, func(p, q int) int { return cmp.Compare(steps[p]+r.lengths[p], steps[q]+r.lengths[q]) })
	earlier = earlier[:min(len(earlier), retraced)]
	for _, in := range exchange(0, earlier) {
		followers = append(followers, in.Port)
	}

	began := node.Round()
	slices.SortStableFunc(earlier, func(p, q int) int { return cmp.Compare(steps[p], steps[q]) })
	for len(earlier) > 0 {
		together := 1
		for together < len(earlier) && steps[earlier[together]] == steps[earlier[0]] {
			together++
		}
		node.SleepUntil(began + steps[earlier[0]])
		for _, in := range node.Meet(earlier[:together]...) {
			found.path.offer(in.Words[0]+r.weights[in.Port], in.Port)
		}
		earlier = earlier[together:]
	}
	if len(followers) > 0 {
		node.SleepUntil(began + step)
		block.Send(node, followers, algos.Words{found.path.length})
		node.Meet(followers...)
	}

	node.SleepUntil(began + r.limit + 1)
	for _, in := range exchange(found.path.length, r.ports) {
		found.doubtful = found.doubtful || reached && r.contradicts(found.path.length, in.Words[0], in.Port)
	}
	return found
}
