package api

import (
	"context"
	"sync"
	"time"

	"example.com/torpor/internal/contract/pki"
)

// callMemory is how long a finished call's answers are kept for a caller that has yet to get them.
const callMemory = 30 * time.Second

// ledger does each call to the admin port once, however many connections bring it.
type ledger struct {
	mu    sync.Mutex
	calls map[callKey]*entry
}

type callKey struct {
	caller   pki.Holder
	path, id string
}

type entry struct {
	answers [][]byte
	ended   bool
	err     error
	// changed is closed, and replaced, with each answer.
	changed chan struct{}
	// The call is cancelled when no connection attends it any more.
	attending int
	cancel    context.CancelFunc
}

// attend starts a call unless it is known, and passes on its answers from some index on.
func (l *ledger) attend(ctx context.Context, key callKey, index int, do func(context.Context, func([]byte)) ([]byte, error), pass func(answer []byte, last bool)) error {
	e := l.enter(key, do)
	defer func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if e.attending--; e.attending == 0 {
			e.cancel()
		}
	}()
	for {
		l.mu.Lock()
		answers, ended, err, changed := e.answers, e.ended, e.err, e.changed
		l.mu.Unlock()
		for ; index < len(answers); index++ {
			pass(answers[index], ended && err == nil && index == len(answers)-1)
		}
		if ended {
			return err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (l *ledger) enter(key callKey, do func(context.Context, func([]byte)) ([]byte, error)) *entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	if known := l.calls[key]; known != nil {
		known.attending++
		return known
	}
	ctx, cancel := context.WithCancel(context.Background())
	e := &entry{changed: make(chan struct{}), attending: 1, cancel: cancel}
	if key.id != "" {
		l.calls[key] = e
	}
	note := func(answer []byte, ended bool, err error) {
		l.mu.Lock()
		defer l.mu.Unlock()
		if e.ended, e.err = ended, err; err == nil {
			e.answers = append(e.answers, answer)
		}
		close(e.changed)
		e.changed = make(chan struct{})
	}
	go func() {
		last, err := do(ctx, func(early []byte) { note(early, false, nil) })
		note(last, true, err)
		time.AfterFunc(callMemory, func() {
			l.mu.Lock()
			defer l.mu.Unlock()
			delete(l.calls, key)
		})
	}()
	return e
}
