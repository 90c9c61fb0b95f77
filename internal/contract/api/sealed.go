package api

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"net/http"
	"sync"
	"time"

	"example.com/torpor/internal/contract/letter"
	"example.com/torpor/internal/wire"
)

// A Post takes letters over a mesh, and brings the answers back. It can neither read those, nor alter either unnoticed.
type Post interface {
	// Deliver returns when every node has given its last answer or failed, with an error or nil for each.
	// It calls hear for one answer at a time.
	Deliver(ctx context.Context, parcel Parcel, hear func(Delivery)) []error
}

// Parcel is a letter for some nodes.
type Parcel struct {
	To     []string `json:"to"`
	Letter []byte   `json:"letter"`
	// Held is how long a node may take over its answer, or leave between two.
	Held time.Duration `json:"held"`
	// Quiet says that it is no part of any run, and can wait for the usual meetings.
	Quiet bool `json:"quiet,omitempty"`
}

// Delivery is an answer of the node with that index in a parcel's list.
type Delivery struct {
	Index  int    `json:"index"`
	Answer []byte `json:"answer,omitempty"`
	// Age is how long it has waited on its way.
	Age time.Duration `json:"age,omitempty"`
	// Err, if a Post sets it, is early word that the node has failed, in the place of an answer.
	Err error `json:"-"`
}

// Sealed carries calls over a mesh's links, as signed letters whose answers only the caller can open.
type Sealed struct {
	Keys *letter.Keyring
	Post Post
}

// Carry writes one letter for all nodes, so that it crosses each link once.
func (s Sealed) Carry(ctx context.Context, call Call, nodes []string) []error {
	body, err := call.request(compact)
	if err != nil {
		return repeated(err, len(nodes))
	}
	return s.send(ctx, call, nodes, s.Keys.Write(nodes, append(binary.BigEndian.AppendUint16(nil, call.code()), body...)), true)
}

// errUnfinished is a node's outcome until its own last answer has been opened.
var errUnfinished = errors.New("a relay has held back its last answer")

// send writes again at once, with its card, to a node that has restarted or forgotten it, if this is the first letter.
func (s Sealed) send(ctx context.Context, call Call, nodes []string, sent *letter.Sent, first bool) []error {
	outcomes, second := repeated(errUnfinished, len(nodes)), make([]error, len(nodes))
	var again sync.WaitGroup
	errs := s.Post.Deliver(ctx, Parcel{To: nodes, Letter: sent.Bytes(), Held: call.held, Quiet: call.quiet}, func(d Delivery) {
		if d.Index < 0 || d.Index >= len(nodes) || !errors.Is(outcomes[d.Index], errUnfinished) {
			return
		}
		node := nodes[d.Index]
		if d.Err != nil {
			outcomes[d.Index] = call.outcome(d.Index, d.Err)
			return
		}
		switch content, last, err := sent.Open(node, d.Answer); {
		case first && errors.Is(err, letter.ErrStranger):
			outcomes[d.Index] = nil
			again.Go(func() { second[d.Index] = s.send(ctx, call.Only(d.Index), []string{node}, sent.WithCard(), false)[0] })
		case err != nil:
			outcomes[d.Index] = call.outcome(d.Index, &Unanswered{Node: node, Cause: err})
		default:
			if err := call.read(d, content); err != nil || last {
				outcomes[d.Index] = call.outcome(d.Index, err)
			}
		}
	})
	again.Wait()
	for index, outcome := range outcomes {
		if errors.Is(outcome, errUnfinished) {
			outcomes[index] = cmp.Or[error](errs[index], &Unanswered{Node: nodes[index], Cause: outcome})
		} else if outcome == nil {
			outcomes[index] = second[index]
		}
	}
	return outcomes
}

// read takes an answer that starts with the status code of its refusal, or with 0.
func (c Call) read(d Delivery, content []byte) error {
	r := wire.Read(content)
	if code := int(r.Count()); code != 0 {
		return readRefusal(c, code, compact, r.Rest())
	}
	return c.hear(d.Index, compact, r.Rest(), d.Age)
}

// AnswerLetter passes each sealed answer to reply, up to the last.
func (s *Service) AnswerLetter(ctx context.Context, keys *letter.Keyring, data []byte, reply func(answer []byte, last bool)) {
	received, rebuff := keys.Read(data)
	if received == nil {
		reply(rebuff, true)
		return
	}
	seal := func(code int, body []byte, last bool) {
		reply(received.Answer(append(wire.AppendCounts(nil, int64(code)), body...), last), last)
	}
	body, err := s.dispatch(ctx, Caller{Holder: received.From, OverLinks: true, Bytes: int64(len(data))}, received.Content, func(early []byte) { seal(0, early, false) })
	if err == nil {
		seal(0, body, true)
		return
	}
	refusal := asRefusal(err)
	body, _ = encode(compact, refusal)
	seal(refusal.Code, body, true)
}

func (s *Service) dispatch(ctx context.Context, caller Caller, content []byte, tell func([]byte)) ([]byte, error) {
	const codeBytes = 2
	var h *handler
	if len(content) >= codeBytes {
		h = s.find(binary.BigEndian.Uint16(content))
	}
	if h == nil {
		return nil, Refuse(http.StatusNotFound, "it knows no such call; run one version everywhere")
	}
	if err := h.admit(caller); err != nil {
		return nil, err
	}
	if int64(len(content)-codeBytes) > h.maxBytes {
		return nil, h.unreadable(errors.New("it is too large"))
	}
	return h.answer(ctx, caller, compact, content[codeBytes:], tell)
}
