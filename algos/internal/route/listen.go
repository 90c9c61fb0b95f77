package route

import "example.com/torpor/algos"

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

// Tell spends one round: it sends the same words on some ports, and returns what came on any.
func Tell(node *algos.Node, ports []int, words algos.Words) []algos.Envelope {
	for _, port := range ports {
		node.Send(port, algos.Message{Words: words})
	}
	return node.Listen(node.Ports()...)
}
