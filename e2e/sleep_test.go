package e2e

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"example.com/torpor/internal/lab/sockets"
)

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func TestTheKernelSeesSleepersCloseTheirPorts(t *testing.T) {
	onlyIfThorough(t) // it needs the machine to itself
	if _, err := sockets.UDP.Open(); err != nil {
		t.Skip("no socket tables here:", err)
	}
	network := up(t, installed, "path:30")
	nodes := network.status()
	allOpen := func() {
		udp, _ := sockets.UDP.Open()
		tcp, _ := sockets.TCP.Open()
		for name, node := range nodes {
			if !udp[sockets.Port(node.Link)] || !udp[sockets.Port(node.Overlay)] || !tcp[sockets.Port(node.Overlay)] {
				t.Errorf("node %s has a port closed between runs", name)
			}
		}
	}
	// observe returns the median share of the run with a port open, and the median error of radio_on_seconds as a share.
	observe := func(args ...string) (open, misreported float64) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		var udp, tcp sockets.Sightings
		var watchers sync.WaitGroup
		watchers.Go(func() { udp, _ = sockets.UDP.Watch(ctx, 500*time.Microsecond) })
		watchers.Go(func() { tcp, _ = sockets.TCP.Watch(ctx, 100*time.Millisecond) })
		r := network.run(args...)
		stop()
		watchers.Wait()
		from, to := time.UnixMicro(int64(r.StartedAt*1e6)), time.UnixMicro(int64((r.StartedAt+r.WallSeconds)*1e6))
		var shares, reported, errors []float64
		for name, node := range nodes {
			link, overlay := sockets.Port(node.Link), sockets.Port(node.Overlay)
			seconds := max(udp.OpenFor(from, to, link, overlay), tcp.OpenFor(from, to, overlay)).Seconds()
			shares, reported = append(shares, seconds/r.WallSeconds), append(reported, r.Nodes[name].RadioOn/r.WallSeconds)
			errors = append(errors, math.Abs(seconds-r.Nodes[name].RadioOn)/r.WallSeconds)
		}
		t.Logf("%s, %.1f s, %d looks: at the median node, seen open for %.2f%%, reported %.2f%%, apart by %.2f%%",
			r.Algorithm, r.WallSeconds, len(udp), 100*median(shares), 100*median(reported), 100*median(errors))
		return median(shares), median(errors)
	}

	allOpen()
	if open, misreported := observe("sssp/sweep", "--source", "0", "--slot", "100ms", "--check"); open > 0.15 || misreported > 0.02 {
		t.Errorf("a sweep was seen open for %.3f of its time, and misreported by %.3f", open, misreported)
	}
	// A sweep's share is so near zero that reporting zero would pass. Listening to sleepers keeps radios on for long.
	if open, misreported := observe("probe/doze", "--rounds", "30", "--slot", "100ms", "--check"); open < 0.1 || misreported > open/5 {
		t.Errorf("dozing was seen open for %.3f of its time, and misreported by %.3f", open, misreported)
	}
	allOpen()
	network.awaitIdle()
}
