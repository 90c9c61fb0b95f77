package daemon

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/letter"
	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/runs"
)

// control is how the node takes calls and makes them.
type control struct {
	service *api.Service
	admin   *line.Listener
	// carrier goes by direct, or on a mesh by the links.
	carrier api.Carrier
	direct  *api.Direct
	keys    *letter.Keyring
	// adminBytes is what other nodes' connections to the admin port have carried.
	adminBytes atomic.Int64

	// tasks are the goroutines that last no longer than alive. None starts once that has ended.
	tasks sync.WaitGroup
	alive context.Context
	stop  context.CancelFunc
	mu    sync.Mutex
}

func (d *Daemon) newControl(admin *line.Listener) *control {
	c := &control{service: d.newService(), admin: admin, direct: api.NewDirect(d.credentials)}
	c.alive, c.stop = context.WithCancel(context.Background())
	var others api.Carrier = c.direct
	if d.router != nil {
		c.keys = letter.NewKeyring(d.credentials, byte(d.protocol))
		others = api.Sealed{Keys: c.keys, Post: meshPost{d}}
	}
	c.carrier = api.Local{Self: d.config.Name, Service: c.service, Others: others}
	return c
}

// start runs a task in the background, and returns the function that cancels it.
func (c *control) start(task func(context.Context)) (cancel func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	ctx, cancel := context.WithCancel(c.alive)
	if ctx.Err() == nil {
		c.tasks.Go(func() {
			defer cancel()
			task(ctx)
		})
	}
	return cancel
}

func (c *control) close() {
	c.mu.Lock()
	c.stop()
	c.mu.Unlock()
	c.tasks.Wait()
	c.direct.Close()
}

// traffic returns totals since the node started, with all the radio's time for control. It needs the lock.
func (d *Daemon) traffic() runs.Traffic {
	sent, received := d.radio.Bytes()
	t := runs.Traffic{RoundBytes: sent + received, ControlBytes: d.control.adminBytes.Load() + d.control.direct.Bytes.Load(), ControlRadioOn: d.radio.OnTime(time.Now())}
	if d.router != nil {
		t.RoundBytes -= d.router.ownBytes
		t.ControlBytes += d.router.Counts().CallBytes
	}
	return t
}

func (d *Daemon) controlBytes() int64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.traffic().ControlBytes
}
