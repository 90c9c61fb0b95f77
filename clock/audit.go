package clock

import (
	"slices"
	"sort"
)

// Log is what one end of a link did, for the audit.
type Log struct {
	Sent Rounds `json:"sent,omitempty"`
	// Listened holds only rounds that are over.
	Listened Rounds `json:"listened,omitempty"`
	Consumed Rounds `json:"consumed,omitempty"`
}

// Rounds is a set of rounds, as sorted half-open ranges that do not touch.
type Rounds [][2]int64

// add appends [from, to), which must not start before the set's end.
func (r *Rounds) add(from, to int64) {
	if last := len(*r) - 1; last >= 0 && (*r)[last][1] == from {
		(*r)[last][1] = to
		return
	}
	*r = append(*r, [2]int64{from, to})
}

// from returns the ranges that end after round.
func (r Rounds) from(round int64) Rounds {
	return r[sort.Search(len(r), func(i int) bool { return r[i][1] > round }):]
}

func (r Rounds) contains(round int64) bool {
	rest := r.from(round)
	return len(rest) > 0 && rest[0][0] <= round
}

// since returns a copy of what the log says from a round on.
func (l Log) since(round int64) Log {
	cut := func(r Rounds) Rounds {
		rest := slices.Clone(r.from(round))
		if len(rest) > 0 {
			rest[0][0] = max(rest[0][0], round)
		}
		return rest
	}
	return Log{cut(l.Sent), cut(l.Listened), cut(l.Consumed)}
}

// FirstLoss finds the first round in which the sender sent and the receiver listened
// but did not get the frame. If no link has one, the run was the synchronous run.
// Logs taken at different times during a run never show a loss that did not happen.
func FirstLoss(sender, receiver Log) (round int64, lost bool) {
	for _, sent := range sender.Sent {
		for _, listened := range receiver.Listened.from(sent[0]) {
			if listened[0] >= sent[1] {
				break
			}
			first := max(sent[0], listened[0])
			if consumed := receiver.Consumed.from(first); len(consumed) > 0 && consumed[0][0] <= first {
				first = consumed[0][1]
			}
			if first < min(sent[1], listened[1]) {
				return first, true
			}
		}
	}
	return 0, false
}
