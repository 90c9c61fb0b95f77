package wave

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

const (
	tagReport algos.Tag = iota
	tagStop
)

// Report is what a node tells a neighbour about itself.
type Report struct {
	Rank, Depth int64

	value, label int64
	child, busy  bool
}

func (r Report) message() algos.Message {
	return algos.Message{Tag: tagReport, Words: algos.Words{r.Rank, r.Depth, r.value, block.Bit(r.child), block.Bit(r.busy), r.label}}
}

func reportIn(message algos.Message) Report {
	words := message.Words
	return Report{Rank: words[0], Depth: words[1], value: words[2], child: words[3] != 0, busy: words[4] != 0, label: words[5]}
}

// Label returns the sender's [Node.Label], or 0 if the message only says stop.
func Label(message algos.Message) int64 { return reportIn(message).label }

// Value returns what the sender passed to [Node.Speak], unless the message only says stop.
func Value(message algos.Message) (value int64, ok bool) {
	return reportIn(message).value, message.Tag == tagReport
}
