package soak

import (
	"context"
	"fmt"
	"io"
	"math"
	"net/http"
	"strconv"
	"strings"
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
	client := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: 10 * time.Second}
	samples := make([]sample, s.Graph.N())
	for look := range looks {
		time.Sleep(pause)
		for id, node := range s.Network.Dir.Nodes {
			now, err := scrape(ctx, client, node.Metrics)
			if err != nil {
				return nil, fmt.Errorf("node %q: %w", node.Name, err)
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

func scrape(ctx context.Context, client *http.Client, address string) (sample, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+address+"/metrics", nil)
	if err != nil {
		return sample{}, err
	}
	response, err := client.Do(request)
	if err != nil {
		return sample{}, err
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	read := func(series string) float64 {
		_, rest, _ := strings.Cut(string(page), "\n"+series+" ")
		text, _, _ := strings.Cut(rest, "\n")
		value, bad := strconv.ParseFloat(text, 64)
		if bad != nil {
			err = fmt.Errorf("its metrics lack %s", series)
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
