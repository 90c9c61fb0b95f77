// Package block holds the small pieces that all node programs are made of: ways to
// spend a round, to combine words, to handle ports, and to read what was kept.
package block

import (
	"slices"

	"example.com/torpor/algos"
)

// Send queues the same words on some ports.
func Send(node *algos.Node, ports []int, words algos.Words) {
	for _, port := range ports {
		node.Send(port, algos.Message{Words: words})
	}
}

// Meet takes one round, asleep if there are no ports.
func Meet(node *algos.Node, ports []int) []algos.Envelope {
	if len(ports) == 0 {
		node.SleepUntil(node.Round() + 1)
		return nil
	}
	return node.Meet(ports...)
}

// Tell spends one round: it sends the same words on some ports, and returns what came on any.
func Tell(node *algos.Node, ports []int, words algos.Words) []algos.Envelope {
	Send(node, ports, words)
	return node.Listen(node.Ports()...)
}

// ListenUntil stays awake on every port until a round begins, and hands over each message as it comes.
func ListenUntil(node *algos.Node, round int64, hear func(algos.Envelope)) {
	for node.Round() < round {
		for _, in := range node.Await(round, node.Ports()...) {
			hear(in)
		}
	}
}

// Ignore is for waits in which nothing arrives.
func Ignore(algos.Envelope) {}

// ArrivedOn finds one port's message in an inbox.
func ArrivedOn(inbox []algos.Envelope, port int) (algos.Words, bool) {
	i, found := slices.BinarySearchFunc(inbox, port, func(in algos.Envelope, port int) int { return in.Port - port })
	if !found {
		return algos.Words{}, false
	}
	return inbox[i].Words, true
}
