package sssp

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/layers"
)

// Sweep is Bellman-Ford scheduled for sleep. Sweeps run up and down breadth-first layers
// with two layers awake at a time, and each carries distances along every stretch of
// a path that runs its way. The up sweep also tells the root whether the coming down
// sweep will be the last that is needed, and that down sweep says so.
//
// Source: the alternating order is Yen's (1970) improvement to Bellman-Ford.
// Needs: the layers, which are built once per topology.
// Cost: per cycle of two sweeps, at most 4 awake rounds and 2H+2 rounds for layers of height H.
// There are about as many cycles as a shortest path has turns against the layers; n at worst.
// Differs from Yen: the order is by layer, so that a whole layer acts in one round.
var Sweep = algos.Program{
	Name:         "sssp/sweep",
	Model:        algos.Sleeping,
	NeedsSources: true,
	Params:       []algos.Param{threshold},
	Setup:        layers.Setup,
	Main:         sweep,
	EstimateRounds: func(know algos.Knowledge) int64 {
		if len(know.Kept) == 0 {
			return int64(know.N)
		}
		l := layers.From(know.Kept)
		// Fitted to backbone networks: paths turn more often where layers are both many and wide.
		width := int64(know.N) / (l.Height + 1)
		typicalCycles := 2 + min(l.Height, 3*width)/7
		return typicalCycles * l.CycleLength()
	},
}

func sweep(node *algos.Node) algos.Output {
	s := newSweeper(node)
	lower, upper := slices.Concat(s.Below, s.Beside), slices.Concat(s.Above, s.Beside)
	for start := int64(0); ; start += s.CycleLength() {
		cycle := s.Cycle(start)

		s.meet(cycle.UpBelow, lower)
		unsettled := s.reportUp()
		s.meet(cycle.UpAbove, upper)

		s.meet(cycle.DownAbove, upper)
		if s.Depth == 0 && !unsettled || s.Depth > 0 && s.heard[s.Above[0]].last {
			for _, port := range s.Below {
				s.next[port].last = true
			}
			s.meet(cycle.DownBelow, s.Below)
			return s.best.output()
		}
		s.meet(cycle.DownBelow, lower)
	}
}

// sweeper is a node's state. Notes are sent only when they change, so silence repeats the last one.
type sweeper struct {
	layers.Layers
	node              *algos.Node
	best              estimate
	heard, told, next []note // by port: the last received, the last sent, and the one to send
}

func newSweeper(node *algos.Node) *sweeper {
	best := newEstimate(node)
	blank := slices.Repeat([]note{{dist: best.tooFar, harmless: best.tooFar}}, node.Degree())
	return &sweeper{
		Layers: layers.From(node.Kept()), node: node, best: best,
		heard: blank, told: slices.Clone(blank), next: slices.Clone(blank),
	}
}

// meet exchanges notes on the ports and relaxes their edges.
func (s *sweeper) meet(round int64, ports []int) {
	inbox := layers.Meet(s.node, round, ports, func(port int) (algos.Words, bool) {
		s.next[port].dist = s.best.dist
		changed := s.next[port] != s.told[port]
		s.told[port] = s.next[port]
		return s.next[port].words(), changed
	})
	for _, in := range inbox {
		s.heard[in.Port] = noteIn(in.Words)
		s.best.offer(in.Port, s.heard[in.Port].dist+s.node.Weight(in.Port))
	}
}

// reportUp prepares the notes for the layer above, and returns whether this node
// or one below it may need another cycle.
//
// A down sweep leaves every downward edge relaxed. So it finishes the job unless it makes
// some estimate small enough to improve a neighbour beside or above. Estimates only fall,
// so judging that by the last ones heard errs on the safe side.
func (s *sweeper) reportUp() (unsettled bool) {
	var floor int64 // the least estimate here that starts nothing beside or below
	for _, port := range s.Beside {
		floor = max(floor, s.heard[port].dist-s.node.Weight(port))
	}
	for _, port := range s.Below {
		floor = max(floor, s.heard[port].harmless-s.node.Weight(port))
		unsettled = unsettled || s.heard[port].unsettled
	}
	unsettled = unsettled || s.best.dist < floor

	// An offer cannot improve the neighbour that made it, so for each port above only the
	// others count: those before it in the first pass, and those after it in the second.
	others := floor
	for _, port := range s.Above {
		s.next[port].harmless = others
		others = max(others, s.heard[port].dist-s.node.Weight(port))
	}
	others = floor
	for _, port := range slices.Backward(s.Above) {
		s.next[port].harmless = min(s.best.dist, max(s.next[port].harmless, others))
		others = max(others, s.heard[port].dist-s.node.Weight(port))
	}
	if len(s.Above) > 0 {
		s.next[s.Above[0]].unsettled = unsettled
	}
	return unsettled
}

// note is what a node tells a neighbour.
type note struct {
	dist int64
	// Upwards: an offer of at least harmless needs no further cycle, and
	// unsettled says that one may be needed whatever is offered.
	harmless  int64
	unsettled bool
	// Downwards: this sweep ends the run.
	last bool
}

func (n note) words() algos.Words {
	return algos.Words{n.dist, n.harmless, block.Bit(n.unsettled), block.Bit(n.last)}
}

func noteIn(words algos.Words) note {
	return note{dist: words[0], harmless: words[1], unsettled: words[2] != 0, last: words[3] != 0}
}
