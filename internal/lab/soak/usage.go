package soak

import (
	"context"
	"fmt"
	"math"
	"time"
)

// Usage is what a daemon holds, as a mean over those that were never killed.
type Usage struct {
	Goroutines  float64 `json:"goroutines"`
	Descriptors float64 `json:"descriptors"`
	// HeapMB is the heap that survived the last garbage collection.
	HeapMB     float64 `json:"heap_mb"`
	ResidentMB float64 `json:"resident_mb"`
}

// slack is how much more a daemon may hold without it counting as growth. A leak of one goroutine
// or descriptor in every tenth run of a long soak is over it. The store's file, which is mapped, grows to its limit.
var slack = Usage{Goroutines: 5, Descriptors: 3, HeapMB: 1, ResidentMB: 5}

type sample struct {
	Usage
	startedAt float64
}

// measure takes each daemon's least over a few seconds, since connections come and go.
func (s *soak) measure(ctx context.Context) ([]sample, error) {
	const looks, pause = 3, time.Second
	samples := make([]sample, s.Graph.N())
	for look := range looks {
		time.Sleep(pause)
		for id := range samples {
			now, err := s.sample(ctx, id)
			if err != nil {
				return nil, err
			}
			if look > 0 {
				now.Usage = combine(now.Usage, samples[id].Usage, func(a, b float64) float64 { return min(a, b) })
			}
			samples[id] = now
		}
	}
	return samples, nil
}

func combine(a, b Usage, f func(a, b float64) float64) Usage {
	return Usage{f(a.Goroutines, b.Goroutines), f(a.Descriptors, b.Descriptors), f(a.HeapMB, b.HeapMB), f(a.ResidentMB, b.ResidentMB)}
}

func (s *soak) sample(ctx context.Context, id int) (sample, error) {
	page, err := s.Network.Scrape(ctx, id)
	read := func(series string) float64 {
		value, found := page[series]
		if !found && err == nil {
			err = fmt.Errorf("the metrics of node %q lack %s", s.Graph.Name(id), series)
		}
		return value
	}
	const megabyte = 1e6
	usage := Usage{read("go_goroutines"), read("process_open_fds"), read("go_gc_heap_live_bytes") / megabyte, read("process_resident_memory_bytes") / megabyte}
	startedAt := read("process_start_time_seconds")
	return sample{usage, startedAt}, err
}

// compareUsage looks at the mean, and at each daemon's counts, since a leak may be the coordinator's alone.
func (s *soak) compareUsage(early, late []sample) {
	const worstFactor = 4
	r, survivors := &s.report, 0.0
	sum := func(a, b float64) float64 { return a + b }
	for id := range late {
		if math.Abs(early[id].startedAt-late[id].startedAt) > 1 {
			continue
		}
		r.Early, r.Late, survivors = combine(r.Early, early[id].Usage, sum), combine(r.Late, late[id].Usage, sum), survivors+1
		s.findGrowth(fmt.Sprintf("node %q", s.Graph.Name(id)), early[id].Usage, late[id].Usage, worstFactor)
	}
	mean := func(total, _ float64) float64 { return total / survivors }
	r.Early, r.Late = combine(r.Early, Usage{}, mean), combine(r.Late, Usage{}, mean)
	s.findGrowth("the mean daemon", r.Early, r.Late, 1)
}

func (s *soak) findGrowth(who string, early, late Usage, factor float64) {
	growth := combine(late, early, func(a, b float64) float64 { return (a - b) / factor })
	if combine(growth, slack, func(a, b float64) float64 { return max(a, b) }) != slack {
		s.report.Findings = append(s.report.Findings, fmt.Sprintf("%s grew from %+v to %+v", who, early, late))
	}
}
