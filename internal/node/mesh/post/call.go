package post

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"time"

	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/wire"
)

const mostExcepted = 256

// Why a call can fail.
var (
	ErrUnknown   = errors.New("has never heard of it")
	ErrNoRoute   = errors.New("has lost the route to it")
	ErrRestarted = errors.New("has seen it restart during the call")
	ErrSilent    = errors.New("has a route to it, but gets no answer")
)

// Request is what a caller gives. Its functions must not call the office or its router.
type Request struct {
	// To lists other nodes, each once.
	To   []route.ID
	Body []byte
	// Held is how long a node may take over its answer, or leave between two.
	Held  time.Duration
	Quiet bool
	// Heard gets each answer of the node with that index. It may miss any but the last.
	Heard func(index int, answer []byte, age time.Duration)
	// Ended is called once for each node, with nil if its last answer has been heard.
	Ended func(index int, err error)
}

// Call is a request under way.
type Call struct {
	Request
	request *outgoing
	// awaited holds the nodes that have not ended.
	awaited map[route.ID]*addressee
}

type addressee struct {
	index int
	boot  uint32
	// The request goes again at askAt. asked counts how often it has, since the last sign of life.
	askAt time.Duration
	asked int
	// part is that of the latest answer of which a piece has come, and last says that no other will follow.
	part   int64
	last   bool
	answer *incoming
	// wants is what it has asked for of a large request, and has yet to be sent. The last pieces sent count as under way until lentUntil.
	wants     []note
	lent      int64
	lentUntil time.Duration
}

// Call spreads a request that is for all nodes but a few, which it then starts by naming. Call Advance afterwards.
func (o *Office) Call(r Request, now time.Duration) *Call {
	o.number++
	c := &Call{Request: r, request: &outgoing{kind: requestPiece, call: o.number, quiet: r.Quiet}, awaited: map[route.ID]*addressee{}}
	var reached []route.ID
	for index, id := range r.To {
		p, a := o.mesh.Presence(id), &addressee{index: index, askAt: now}
		if c.awaited[id], a.boot = a, p.Boot; p.Reached {
			reached, a.askAt = append(reached, id), now+r.Held+o.askAfter(0)
		}
	}
	var others []route.ID
	if len(reached) > 1 {
		others = slices.DeleteFunc(o.mesh.Reached(), func(id route.ID) bool { return c.awaited[id] != nil })
	}
	if len(reached) > max(len(others), 1) && len(others) <= mostExcepted {
		reached = []route.ID{route.Everyone}
	} else {
		others = nil
	}
	c.request.body = wire.AppendCounts(nil, int64(len(others)))
	for _, id := range others {
		c.request.body = binary.BigEndian.AppendUint64(c.request.body, uint64(id))
	}
	c.request.body, c.Body = append(c.request.body, r.Body...), nil
	for _, id := range reached {
		o.ship(id, c.request, 0, unaskedOfRequest)
	}
	o.calls[o.number] = c
	o.review(c, now)
	return c
}

// addressed returns what a request says, unless it excepts this node.
func (o *Office) addressed(request []byte) (body []byte, is bool) {
	r := wire.Read(request)
	for range min(r.Count(), mostExcepted) {
		if route.ID(r.Uint64()) == o.self {
			return nil, false
		}
	}
	return r.Rest(), r.Finish() == nil
}

// Abandon ends a call without a word to its caller.
func (o *Office) Abandon(c *Call) {
	for _, a := range c.awaited {
		a.answer.drop()
	}
	delete(o.calls, c.request.call)
}

func (o *Office) end(c *Call, id route.ID, err error) {
	a := c.awaited[id]
	a.answer.drop()
	if delete(c.awaited, id); len(c.awaited) == 0 {
		delete(o.calls, c.request.call)
	}
	c.Ended(a.index, err)
}

func (o *Office) reviewCalls(now time.Duration) {
	for _, number := range slices.Sorted(maps.Keys(o.calls)) {
		o.review(o.calls[number], now)
	}
}

func (o *Office) review(c *Call, now time.Duration) {
	for _, id := range c.To {
		if a := c.awaited[id]; a != nil {
			if err := o.pursue(c, id, a, now); err != nil {
				o.end(c, id, err)
			}
		}
	}
	o.lend(c, now)
}

func (o *Office) receiveWant(from route.ID, n note, now time.Duration) {
	c := o.calls[n.call]
	if c == nil || c.awaited[from] == nil {
		return
	}
	a := c.awaited[from]
	if n.count = min(n.count, window); len(a.wants) < window && !slices.ContainsFunc(a.wants, func(w note) bool { return w.index == n.index }) {
		a.wants = append(a.wants, n)
	}
	o.progress(c, from, now)
}

// lend serves the nodes' wants in turn. Their paths share links, so all at once would overflow a relay.
func (o *Office) lend(c *Call, now time.Duration) {
	room := int64(window)
	for _, a := range c.awaited {
		if a.lent > 0 && now < a.lentUntil {
			room -= a.lent
			o.wakeBy(a.lentUntil)
		}
	}
	for _, id := range c.To {
		if a := c.awaited[id]; a != nil && a.wants != nil && room > 0 {
			a.lent, a.lentUntil = 0, now+o.askAfter(0)
			for _, want := range a.wants {
				o.ship(id, c.request, want.index, want.count)
				a.lent += want.count
			}
			a.wants, room = nil, room-a.lent
			o.wakeBy(a.lentUntil)
		}
	}
}

// pursue asks a node again if that is due, or says why there is no point.
func (o *Office) pursue(c *Call, id route.ID, a *addressee, now time.Duration) error {
	switch p := o.mesh.Presence(id); {
	case !p.Known:
		return ErrUnknown
	case p.Gone(now):
		return ErrNoRoute
	case !p.Reached:
		// Whatever was under way may have been lost with the route.
		a.askAt = now
		o.wakeBy(p.GoneAt)
		return nil
	case p.Boot != a.boot && a.part > 0:
		return ErrRestarted
	case p.Boot != a.boot:
		a.boot, a.askAt = p.Boot, now
	}
	switch {
	case now < a.askAt:
	case a.answer.waitsItsTurn(), a.wants != nil:
		a.askAt = now + o.askAfter(0)
	case a.asked == mostAsks:
		return ErrSilent
	default:
		o.ship(id, c.request, 0, repeatedOfRequest)
		a.asked++
		a.askAt = now + o.askAfter(a.asked)
	}
	o.wakeBy(a.askAt)
	return nil
}

// progress notes a sign of life.
func (o *Office) progress(c *Call, from route.ID, now time.Duration) {
	if a := c.awaited[from]; a != nil {
		if a.lent > 0 || a.wants != nil {
			o.wakeBy(now)
		}
		a.asked, a.askAt, a.lent = 0, now+c.Held+o.askAfter(0), 0
	}
}

func (o *Office) receiveAnswer(from route.ID, n note, quiet bool, age, now time.Duration) {
	c := o.calls[n.call]
	if c == nil || c.awaited[from] == nil {
		if n.kind == answerPiece && n.index == 0 {
			o.mesh.Post(from, note{kind: unknownCall, call: n.call}.encode(), true, now)
		}
		return
	}
	a := c.awaited[from]
	if o.progress(c, from, now); n.part > a.part {
		a.answer.drop()
		a.part, a.last, a.answer = n.part, n.kind == lastAnswerPiece, o.expect(from, n, quiet)
	}
	if n.part < a.part {
		return
	}
	if body, whole := o.take(a.answer, n, now); whole {
		if c.Heard(a.index, body, age); a.last {
			o.end(c, from, nil)
		}
	}
}
