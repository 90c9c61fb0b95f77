package coordinator

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
)

// run is one run, as its coordinator and watchers share it.
type run struct {
	id    api.RunID
	abort context.CancelCauseFunc
	// packed is the whole record, once ended is closed.
	ended  chan struct{}
	packed []byte

	mu     sync.Mutex
	record runs.Record
}

func (r *run) snapshot() runs.Record {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.record
}

func (r *run) update(change func(*runs.Record)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.record)
}

// conductor is the state of a run that only its own goroutine uses. Slices are indexed by id.
type conductor struct {
	*run
	coordinator *Coordinator
	request     runs.Request
	signed      pki.Signed

	carrier api.Carrier
	// mesh is nil unless the calls go over the links.
	mesh *Mesh

	names   []string
	members []api.Member
	// enlisted says that some may have joined the run.
	enlisted bool
	graph    *graph.Graph
	entry    catalog.Entry
	task     algos.Task
	board    *board
	// listeners post the members' reports on the board.
	listeners sync.WaitGroup
	// audited is shared with the heartbeats, which fetch the logs from there on.
	audited atomic.Pointer[api.Mark]
	// quickestCall is the least time that a call to all members has taken.
	quickestCall time.Duration
	// setupKey is empty if the run needs no structure.
	setupKey string
}

func (c *Coordinator) start(record runs.Record, signed pki.Signed) *run {
	ctx, abort := context.WithCancelCause(context.Background())
	request := record.Request
	r := &run{id: api.RunID{Run: request.ID}, abort: abort, ended: make(chan struct{}), record: record}
	go func() {
		defer close(r.ended)
		conductor := &conductor{run: r, coordinator: c, request: request, signed: signed, carrier: c.config.Carrier, mesh: c.config.Mesh, quickestCall: api.SlowestHeartbeat}
		outcomes, err := conductor.conduct(ctx)
		record := r.snapshot()
		if err == nil {
			record.Complete(conductor.graph, outcomes)
		} else {
			record.Abort(conductor.blame(err))
		}
		// The result shows only once it is stored and the members are free, so that its reader can rely on both.
		r.packed = conductor.conclude(&record)
		r.update(func(shared *runs.Record) { *shared = record })
		c.config.Logger.Info("run ended", "run", request.ID, "algorithm", request.Algorithm, "status", record.Status, "error", record.Error)
	}()
	return r
}

func (c *conductor) conduct(ctx context.Context) (outcomes []runs.Outcome, err error) {
	defer c.listeners.Wait()
	defer c.abort(nil)
	if err := c.callRoll(ctx); err != nil {
		return nil, err
	}
	if c.entry, c.task, err = c.request.Resolve(c.graph); err != nil {
		return nil, err
	}
	c.board = newBoard(len(c.names))
	c.audited.Store(new(api.Mark))
	if c.mesh == nil {
		for id := range c.names {
			c.listeners.Go(func() { c.keepPolling(ctx, id) })
		}
	}

	if setup := c.entry.Setup; setup != nil {
		c.setupKey = setup.KeyFor(c.task)
		builder := c.members[0].KeptBy[c.setupKey]
		kept := builder != "" && !slices.ContainsFunc(c.members, func(m api.Member) bool { return m.KeptBy[c.setupKey] != builder })
		c.update(func(record *runs.Record) { record.SetupReused = kept })
		if !kept {
			if _, err := c.runPhase(ctx, phase{name: "setup", setup: true, model: setup.Model}); isRefusal(err) {
				return nil, err
			} else if err != nil {
				return nil, fmt.Errorf("setup: %w", err)
			}
		}
	}
	return c.runPhase(ctx, phase{name: "main", model: c.entry.Model})
}

func (c *conductor) note(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	c.coordinator.config.Logger.Warn(note, "run", c.id.Run)
	c.update(func(record *runs.Record) { record.Notes = append(record.Notes, note) })
}

// timed notes how long a call to all members takes.
func (c *conductor) timed() (done func()) {
	asked := time.Now()
	return func() { c.quickestCall = min(c.quickestCall, time.Since(asked)) }
}
