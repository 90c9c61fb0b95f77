package proximity

import (
	"cmp"
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/queue"
)

// Triplet describes a path from a source.
type Triplet struct {
	Hops   int64
	Source int
	Weight int64
}

// Compare puts the path with fewer hops first, and of two such the lighter.
func (t Triplet) Compare(other Triplet) int {
	return cmp.Or(cmp.Compare(t.Hops, other.Hops), cmp.Compare(t.Weight, other.Weight))
}

func (t Triplet) message() algos.Message {
	return algos.Message{Words: algos.Words{t.Hops, int64(t.Source), t.Weight}}
}

func tripletIn(words algos.Words) Triplet {
	return Triplet{Hops: words[0], Source: int(words[1]), Weight: words[2]}
}

// Entry is a triplet with the port and the round in which word of it came.
type Entry struct {
	Triplet
	Port  int
	Round int64
}

// list is the paper's proximity list and path map in one. A source gets its record when it is first heard of.
type list struct {
	records map[int]*record
	// backlog orders the sources to announce by hops and then by id.
	backlog queue.Queue
}

type record struct {
	Entry
	sent bool
}

// offer takes an entry only if it is strictly better. Line 15 also takes an equal one,
// which sends a triplet twice. Changing just the parent on a tie would be worse:
// a node could then accept later than its child, and the schedule could not be reversed.
func (l *list) offer(entry Entry) {
	if held, known := l.records[entry.Source]; known && entry.Compare(held.Triplet) >= 0 {
		return
	}
	l.records[entry.Source] = &record{Entry: entry}
	l.backlog.Add(entry.Hops, entry.Source)
}

// takeUnsent returns the first triplet of fewer than maxHops hops that has not been taken yet.
func (l *list) takeUnsent(maxHops int64) (Triplet, bool) {
	first, found := l.backlog.First(func(e queue.Entry) bool {
		held := l.records[e.Index]
		return held.Hops == e.Key && !held.sent
	})
	if !found || first.Key >= maxHops {
		return Triplet{}, false
	}
	held := l.records[first.Index]
	held.sent = true
	return held.Triplet, true
}

func (l *list) sorted() []Entry {
	entries := make([]Entry, 0, len(l.records))
	for _, held := range l.records {
		entries = append(entries, held.Entry)
	}
	// Sources are distinct, so the order of the map leaves no trace.
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(a.Hops, b.Hops), cmp.Compare(a.Source, b.Source))
	})
	return entries
}
