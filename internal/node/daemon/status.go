package daemon

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
)

const (
	// greetInterval paces the greetings by which a node tries its links.
	greetInterval = 20 * time.Millisecond
	// lagWindow is the least time for which a late timer is remembered. The most is twice that.
	lagWindow = 10 * time.Second
)

func (d *Daemon) status(ctx context.Context, _ api.Caller, request api.StatusRequest) (api.NodeStatus, error) {
	status := api.NodeStatus{Name: d.config.Name, PID: os.Getpid(), Protocol: d.protocol, Load: hostLoad(), Expires: d.credentials.Expires}
	var quiet []int
	if request.Probe {
		// One bound for all three, so that the answer beats the caller's timeout.
		ctx, cancel := context.WithTimeout(ctx, api.ProbeTime+identifyTimeout)
		defer cancel()
		d.leaveIfOrphaned(ctx, "")
		quiet = d.greet(ctx, d.idleLinks(), time.Now(), api.ProbeTime)
		status.Problems = d.findTwins(ctx)
	}
	if problem := d.store.Problem(); problem != nil {
		status.Problems = append(status.Problems, problem.Error())
	}
	status.Members, status.Known = d.overlay.Alive(), len(d.overlay.Members())
	d.mu.Lock()
	defer d.mu.Unlock()
	status.Clock, status.Lag = d.engine.Read(d.clock.now()), d.lag.worst(time.Now())
	if d.duty != nil {
		status.Run, quiet = d.duty.request.ID, nil // its neighbours may have gone to sleep meanwhile
		status.OnSurvivors = d.duty.request.LeftOut != nil
	}
	for index := range d.config.Links {
		link := d.linkState(index)
		if link.Problem == "" && slices.Contains(quiet, index) {
			link.Problem = fmt.Sprintf("no answer within %v", api.ProbeTime)
		}
		status.Links = append(status.Links, link)
	}
	if d.router != nil {
		d.describeMesh(&status)
	}
	return status, nil
}

// idleLinks lists the links that have a connection, unless the node is in a run. A router's are tried at every meeting.
func (d *Daemon) idleLinks() (links []int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for index := range d.config.Links {
		if d.duty == nil && d.router == nil && d.links.Problem(index) == nil {
			links = append(links, index)
		}
	}
	return links
}

// greet asks for signs of life, and returns the links that have given none since an instant, or nil.
func (d *Daemon) greet(ctx context.Context, links []int, since time.Time, patience time.Duration) (quiet []int) {
	retry(ctx, patience, func(again bool) bool {
		quiet = d.greetQuiet(links, since, again)
		return quiet == nil
	})
	return quiet
}

// retry looks until that succeeds, or for some patience: often at first, and then less so. It says when packets should go again.
func retry(ctx context.Context, patience time.Duration, look func(again bool) (done bool)) {
	began := time.Now()
	for wait := time.Millisecond; !look(wait == time.Millisecond || wait >= greetInterval) && time.Since(began) <= patience; {
		if pause(ctx, wait) != nil {
			return
		}
		wait = min(2*wait, max(greetInterval, time.Since(began)/32))
	}
}

func (d *Daemon) greetQuiet(links []int, since time.Time, greet bool) (quiet []int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, link := range links {
		if d.heardAt[link].Before(since) {
			if quiet = append(quiet, link); greet {
				d.engine.Greet(link, d.clock.now())
				d.takeTurn()
			}
		}
	}
	return quiet
}

func (d *Daemon) linkState(index int) api.Link {
	link := d.config.Links[index]
	state := api.Link{Peer: link.Peer, Weight: graph.Decimal(*link.Weight), Cut: d.faults.Link(link.Peer).Cut}
	if problem := d.linkProblem(index); problem != nil {
		state.Problem = problem.Error()
	}
	return state
}

func (d *Daemon) linkUp(port int) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.linkProblem(port) == nil
}

func (d *Daemon) linksUp() (up int) {
	for port := range d.config.Links {
		if d.linkUp(port) {
			up++
		}
	}
	return up
}

func (d *Daemon) reading() clock.Reading {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.engine.Read(d.clock.now())
}

// lagMeter keeps the worst lateness of the loop's timer, which no network can cause.
type lagMeter struct {
	since             time.Time
	current, previous time.Duration
}

func (m *lagMeter) observe(now time.Time, late time.Duration) {
	if now.Sub(m.since) > lagWindow {
		m.since, m.current, m.previous = now, 0, m.current
	}
	m.current = max(m.current, late)
}

func (m *lagMeter) worst(now time.Time) time.Duration {
	m.observe(now, 0)
	return max(m.current, m.previous)
}

// hostLoad returns the last minute's load per core, or 0 where the system does not say.
func hostLoad() (load float64) {
	text, _ := os.ReadFile("/proc/loadavg")
	_, _ = fmt.Sscan(string(text), &load)
	return load / float64(runtime.NumCPU())
}
