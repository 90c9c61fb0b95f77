// Package global holds what the hybrid algorithms do over global edges alone: a round of
// mail, and sums over a tree that the ids define.
package global

import (
	"math/bits"

	"example.com/torpor/algos"
)

// Post sends global messages, but keeps those that a node addresses to itself off the network.
type Post struct {
	node       *algos.Node
	own, inbox []algos.GlobalEnvelope
}

// NewPost returns a node's post, with nothing queued.
func NewPost(node *algos.Node) *Post { return &Post{node: node} }

// Send queues a message for the next [Post.Deliver].
func (p *Post) Send(to int, message algos.Message) {
	if to == p.node.ID() {
		p.own = append(p.own, algos.GlobalEnvelope{Peer: to, Message: message})
	} else {
		p.node.SendGlobal(to, message)
	}
}

// Deliver takes one round. Each sender's messages come in the order sent, and are valid until the next round ends.
func (p *Post) Deliver() []algos.GlobalEnvelope {
	p.node.Listen()
	if len(p.own) == 0 {
		return p.node.Global()
	}
	p.inbox = append(append(p.inbox[:0], p.own...), p.node.Global()...)
	p.own = p.own[:0]
	return p.inbox
}

// Idle stays awake, on no port, until the current round is the given one.
func Idle(node *algos.Node, until int64) {
	for node.Round() < until {
		node.Await(until)
	}
}

// Doublings returns how often 1 must double to reach size.
func Doublings(size int) int { return bits.Len(uint(max(size, 1) - 1)) }
