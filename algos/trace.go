package algos

import "slices"

// The bounds of a run's traces. They depend on n alone, so every host records the same.
const (
	// MaxTracedNodes is the size of the largest network whose nodes keep a [Trace].
	MaxTracedNodes = 50_000

	spellsPerNode = 128
	spellsPerRun  = 1 << 18
)

// Trace says where and when one node spent its [Cost].
type Trace struct {
	// Sent counts the messages sent on each port.
	Sent []int64 `json:"sent"`
	// Spells are in order, and hold all the node's awake rounds.
	Spells []Spell `json:"spells"`
}

// Spell is three numbers: a first round, the round after the last, and how many of those rounds
// the node was awake. That is all of them, unless it woke too often for each time to be kept.
type Spell [3]int64

// From returns the first round.
func (s Spell) From() int64 { return s[0] }

// Until returns the round after the last.
func (s Spell) Until() int64 { return s[1] }

// Awake returns the number of awake rounds.
func (s Spell) Awake() int64 { return s[2] }

// MaxSpells is the most spells that one of n nodes keeps.
func MaxSpells(n int) int {
	if n > MaxTracedNodes {
		return 0
	}
	return min(spellsPerNode, spellsPerRun/max(n, 1))
}

// timeline records awake rounds in bounded space. When it is full, it cuts time into cells
// twice as long as before, and joins the spells that lie within one cell.
type timeline struct {
	// The latest stretch stays out of past until it ends, so a node that never sleeps allocates nothing.
	from, until int64
	past        *spells
}

type spells struct {
	list     []Spell
	cellBits uint
}

// add records the rounds from..until-1 at one of n nodes.
func (t *timeline) add(from, until int64, n int) {
	if from != t.until {
		t.closeStretch(n)
		t.from = from
	}
	t.until = until
}

func (t *timeline) closeStretch(n int) {
	if t.from == t.until || n > MaxTracedNodes {
		return
	}
	if t.past == nil {
		t.past = new(spells)
	}
	past := t.past
	past.add(Spell{t.from, t.until, t.until - t.from})
	for limit := MaxSpells(n); len(past.list) > limit; {
		finer := past.list
		past.list, past.cellBits = finer[:0], past.cellBits+1
		for _, spell := range finer {
			past.add(spell)
		}
	}
	t.from = t.until
}

func (s *spells) add(next Spell) {
	if last := len(s.list) - 1; last >= 0 && s.list[last].From()>>s.cellBits == (next.Until()-1)>>s.cellBits {
		s.list[last] = Spell{s.list[last].From(), next.Until(), s.list[last].Awake() + next.Awake()}
	} else {
		s.list = append(s.list, next)
	}
}

// Trace returns the trace of a phase that has ended, or nil beyond [MaxTracedNodes].
func (m *Machine) Trace() *Trace {
	n := &m.node
	if n.N() > MaxTracedNodes {
		return nil
	}
	trace := &Trace{Sent: make([]int64, len(n.ports)), Spells: []Spell{}}
	for port, use := range n.ports {
		trace.Sent[port] = use.messages
	}
	if n.awake.closeStretch(n.N()); n.awake.past != nil {
		trace.Spells = slices.Clone(n.awake.past.list)
	}
	return trace
}
