// Package sockets watches Linux's socket tables, to see from outside a daemon when it has a port open.
package sockets

import (
	"context"
	"math/rand/v2"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"time"
)

// Table is one of the kernel's, and the state that its sockets must be in to count.
type Table struct{ path, state string }

// The IPv4 sockets that a daemon of a test network takes packets or connections on.
var (
	UDP = Table{"/proc/net/udp", "07"}
	TCP = Table{"/proc/net/tcp", "0A"}
)

// Open returns the local ports in the table now.
func (t Table) Open() (map[uint16]bool, error) {
	text, err := os.ReadFile(t.path)
	ports := map[uint16]bool{}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) > 3 && fields[3] == t.state {
			_, digits, _ := strings.Cut(fields[1], ":")
			port, _ := strconv.ParseUint(digits, 16, 16)
			ports[uint16(port)] = true
		}
	}
	return ports, err
}

// Port returns that of an address of a test network.
func Port(address string) uint16 { return netip.MustParseAddrPort(address).Port() }

// Sightings is what a table held at some instants.
type Sightings []sighting

type sighting struct {
	at    time.Time
	ports map[uint16]bool
}

// Watch looks at the table until ctx ends. Its pauses are random, lest they keep step with a schedule.
func (t Table) Watch(ctx context.Context, meanPause time.Duration) (seen Sightings, err error) {
	for ctx.Err() == nil {
		before := time.Now()
		ports, err := t.Open()
		if err != nil {
			return nil, err
		}
		if len(ports) == 0 {
			ports = nil
		}
		seen = append(seen, sighting{before.Add(time.Since(before) / 2), ports})
		time.Sleep(rand.N(2 * meanPause))
	}
	return seen, nil
}

// OpenFor returns for how much of a span any of some ports was seen. Each look stands for the time that is nearest to it.
func (s Sightings) OpenFor(from, to time.Time, ports ...uint16) (open time.Duration) {
	span := to.Sub(from)
	for i := 1; i < len(s)-1; i++ {
		for _, port := range ports {
			if s[i].ports[port] {
				start, end := (s[i-1].at.Sub(from)+s[i].at.Sub(from))/2, (s[i].at.Sub(from)+s[i+1].at.Sub(from))/2
				open += max(min(end, span)-max(start, 0), 0)
				break
			}
		}
	}
	return open
}
