package algos

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// traceOf runs one of n nodes alone. It sleeps and then wakes for each pair of lengths.
func traceOf(n int, naps [][2]int64) *Trace {
	machine := Program{Main: func(node *Node) Output {
		for _, nap := range naps {
			node.SleepUntil(node.Round() + nap[0])
			node.Send(1, Message{})
			node.Await(node.Round() + nap[1])
		}
		return nil
	}}.Start(Knowledge{N: n, Weights: []int64{1, 1}})
	for step := machine.Step(); step != nil; step = machine.Step() {
		machine.Resume(step.Until-1, nil, nil)
	}
	return machine.Trace()
}

func TestATraceIsExactWhileThereIsRoom(t *testing.T) {
	trace := traceOf(3, [][2]int64{{0, 2}, {0, 1}, {4, 1}, {1e15, 1e9}})
	if want := []Spell{{0, 3, 3}, {7, 8, 1}, {1e15 + 8, 1e15 + 1e9 + 8, 1e9}}; !slices.Equal(trace.Spells, want) || !slices.Equal(trace.Sent, []int64{0, 4}) {
		t.Errorf("got %+v, want the spells %v and 4 messages on port 1", trace, want)
	}
	if trace := traceOf(MaxTracedNodes+1, [][2]int64{{1, 1}, {1, 1}}); trace != nil {
		t.Errorf("a node of a huge network kept %+v", trace)
	}
}

func TestACoarseTraceIsBoundedAndHoldsEveryAwakeRound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int{3, 5000, MaxTracedNodes}).Draw(t, "n")
		naps := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) [2]int64 {
			return [2]int64{rapid.Int64Range(0, 1e9).Draw(t, "asleep"), rapid.Int64Range(1, 1e6).Draw(t, "awake")}
		}), 150, 300).Draw(t, "naps")
		spells := traceOf(n, naps).Spells
		if len(spells) > MaxSpells(n) {
			t.Fatalf("%d spells, and the bound is %d", len(spells), MaxSpells(n))
		}
		counted, round := make([]int64, len(spells)), int64(0)
		for _, nap := range naps {
			from := round + nap[0]
			round = from + nap[1]
			at := slices.IndexFunc(spells, func(s Spell) bool { return s.From() <= from && round <= s.Until() })
			if at < 0 {
				t.Fatalf("no spell of %v holds the rounds from %d until %d", spells, from, round)
			}
			counted[at] += nap[1]
		}
		for i, spell := range spells {
			if spell.Awake() != counted[i] || i > 0 && spell.From() <= spells[i-1].Until() {
				t.Fatalf("spell %d of %v should count %d rounds, after a gap", i, spells, counted[i])
			}
		}
	})
}

func TestCoarseningKeepsTheRhythmOfARun(t *testing.T) {
	spells := traceOf(3, slices.Repeat([][2]int64{{9, 1}}, 10_000)).Spells
	for _, spell := range spells {
		if spell.Until()-spell.From() > 2*100_000/spellsPerNode {
			t.Fatalf("the spell %v is over twice as long as it need be", spell)
		}
	}
}
