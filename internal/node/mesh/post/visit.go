package post

import (
	"time"

	"example.com/torpor/internal/node/mesh/route"
)

const (
	// mostVisits bounds the requests that a node serves or remembers. Later ones wait until their callers ask again.
	mostVisits  = 4096
	mostWaiting = 8
)

type visitKey struct {
	from route.ID
	call int64
}

// Visit is another node's request to this one.
type Visit struct {
	Body []byte
	// Cancel, if the server sets it, is called when nobody waits for the answers any more.
	Cancel func()

	key       visitKey
	quiet     bool
	request   *incoming
	served    bool
	touchedAt time.Duration
	// answer is the latest, which goes again if the caller asks again.
	answer *outgoing
	// unfetched says that the caller has yet to ask for the end of that, and waiting holds the answers that are to follow it.
	unfetched bool
	waiting   []*outgoing
	parts     int64
}

func (v *Visit) busy() bool { return v.served && (v.answer == nil || v.answer.kind != lastAnswerPiece) }

func (o *Office) receiveRequest(from route.ID, n note, quiet bool, now time.Duration) {
	key := visitKey{from, n.call}
	v := o.visits[key]
	if v == nil && len(o.visits) < mostVisits {
		v = &Visit{key: key, quiet: quiet, request: o.expect(from, n, quiet)}
		o.visits[key] = v
		o.wakeBy(now + o.memory())
	}
	if v == nil {
		return
	}
	if v.touchedAt = now; v.answer != nil && n.index == 0 {
		o.ship(from, v.answer, 0, unaskedOfAnswer)
	}
	if body, whole := o.take(v.request, n, now); whole {
		if v.Body, v.served = o.addressed(body); v.served {
			o.serve(v)
		}
		v.Body = nil
	}
}

// Answer sends one. Call Advance afterwards.
func (o *Office) Answer(v *Visit, body []byte, last bool, now time.Duration) {
	if o.visits[v.key] != v {
		return
	}
	v.parts++
	answer := &outgoing{kind: answerPiece, call: v.key.call, part: v.parts, body: body, quiet: v.quiet}
	if last {
		answer.kind, v.waiting = lastAnswerPiece, nil
		o.wakeBy(now + o.memory())
	}
	// An answer that is still being fetched is not overtaken, unless by the last or by too many.
	if v.waiting, v.touchedAt = append(v.waiting, answer), now; last || len(v.waiting) > mostWaiting {
		v.unfetched = false
	}
	o.sendWaiting(v)
}

func (o *Office) sendWaiting(v *Visit) {
	for len(v.waiting) > 0 && !v.unfetched {
		v.answer, v.waiting = v.waiting[0], v.waiting[1:]
		v.unfetched = v.answer.pieces() > unaskedOfAnswer
		o.ship(v.key.from, v.answer, 0, unaskedOfAnswer)
	}
}

func (o *Office) receiveWantOfAnswer(from route.ID, n note, now time.Duration) {
	v := o.visits[visitKey{from, n.call}]
	if v == nil || v.answer == nil || v.answer.part != n.part {
		return
	}
	o.ship(from, v.answer, n.index, n.count)
	v.touchedAt, v.unfetched = now, v.unfetched && n.count < v.answer.pieces()-n.index
	o.sendWaiting(v)
}

// memory is how long a visit is kept for a caller that may ask again.
func (o *Office) memory() time.Duration { return o.askAfter(mostAsks) }

func (o *Office) reviewVisits(now time.Duration) {
	for _, v := range o.visits {
		switch p := o.mesh.Presence(v.key.from); {
		case p.Gone(now), !v.busy() && now >= v.touchedAt+o.memory():
			o.dismiss(v)
		case !p.Reached:
			o.wakeBy(p.GoneAt)
		case !v.busy():
			o.wakeBy(v.touchedAt + o.memory())
		}
	}
}

func (o *Office) dismiss(v *Visit) {
	v.request.drop()
	if delete(o.visits, v.key); v.Cancel != nil {
		v.Cancel()
	}
}
