package e2e

import (
	"fmt"
	"math"
	"net/netip"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// boundPorts reads the kernel's table of one protocol, and returns the local ports in a state.
func boundPorts(protocol, state string) (map[string]bool, error) {
	table, err := os.ReadFile("/proc/net/" + protocol)
	ports := map[string]bool{}
	for line := range strings.Lines(string(table)) {
		if fields := strings.Fields(line); len(fields) > 3 && fields[3] == state {
			ports[fields[1][strings.IndexByte(fields[1], ':')+1:]] = true
		}
	}
	return ports, err
}

// The kernel's names for an unconnected and a listening socket.
const udpBound, tcpListening = "07", "0A"

func hexPort(address string) string {
	return fmt.Sprintf("%04X", netip.MustParseAddrPort(address).Port())
}

// sighting is one look at a socket table.
type sighting struct {
	at    float64
	ports map[string]bool
}

// watchSockets looks at a table again and again until stop is closed.
func watchSockets(protocol, state string, pause time.Duration, stop <-chan struct{}) <-chan []sighting {
	all := make(chan []sighting, 1)
	go func() {
		var seen []sighting
		for {
			before := time.Now()
			ports, _ := boundPorts(protocol, state)
			seen = append(seen, sighting{float64(before.Add(time.Since(before)/2).UnixMicro()) / 1e6, ports})
			select {
			case <-stop:
				all <- seen
				return
			case <-time.After(pause):
			}
		}
	}()
	return all
}

// seenOpen is for how many seconds of a run any of the ports was seen.
func seenOpen(seen []sighting, r result, ports ...string) (seconds float64) {
	for i := 1; i < len(seen)-1; i++ {
		from, to := max((seen[i-1].at+seen[i].at)/2, r.StartedAt), min((seen[i].at+seen[i+1].at)/2, r.StartedAt+r.WallSeconds)
		if to > from && slices.ContainsFunc(ports, func(port string) bool { return seen[i].ports[port] }) {
			seconds += to - from
		}
	}
	return seconds
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func TestTheKernelSeesSleepersCloseTheirPorts(t *testing.T) {
	onlyIfThorough(t) // it needs the machine to itself
	if _, err := boundPorts("udp", udpBound); err != nil {
		t.Skip("no socket tables here:", err)
	}
	network := up(t, installed, "path:30")
	nodes := network.status()
	allOpen := func() {
		udp, _ := boundPorts("udp", udpBound)
		tcp, _ := boundPorts("tcp", tcpListening)
		for name, node := range nodes {
			if !udp[hexPort(node.Link)] || !udp[hexPort(node.Overlay)] || !tcp[hexPort(node.Overlay)] {
				t.Errorf("node %s has a port closed between runs", name)
			}
		}
	}
	// observe returns the median share of the run with a port open, and the median error of radio_on_seconds as a share.
	observe := func(args ...string) (open, misreported float64) {
		stop := make(chan struct{})
		udpSeen, tcpSeen := watchSockets("udp", udpBound, time.Millisecond, stop), watchSockets("tcp", tcpListening, 100*time.Millisecond, stop)
		r := network.run(args...)
		close(stop)
		udp, tcp := <-udpSeen, <-tcpSeen
		var shares, reported, errors []float64
		for name, node := range nodes {
			seconds := max(seenOpen(udp, r, hexPort(node.Link), hexPort(node.Overlay)), seenOpen(tcp, r, hexPort(node.Overlay)))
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
