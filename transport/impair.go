package transport

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"
)

// Impairment is what outgoing packets suffer on purpose.
type Impairment struct {
	// Loss and Duplicates are shares of the packets. A loss of 1 is a cut.
	Loss, Duplicates float64
	// A packet is held for Delay and a uniform part of Jitter, which reorders packets too.
	Delay, Jitter time.Duration
}

// And returns what a packet suffers that passes through both.
func (i Impairment) And(other Impairment) Impairment {
	either := func(p, q float64) float64 { return 1 - (1-p)*(1-q) }
	return Impairment{either(i.Loss, other.Loss), either(i.Duplicates, other.Duplicates), i.Delay + other.Delay, i.Jitter + other.Jitter}
}

// maxHeldPackets bounds the packets that a delay keeps in memory. More are lost, as in a full queue.
const maxHeldPackets = 4096

func (g *gate) writeImpaired(packet []byte, to netip.AddrPort, impairment Impairment) {
	copies := 1
	if rand.Float64() < impairment.Duplicates {
		copies++
	}
	for range copies {
		switch delay := impairment.Delay + time.Duration(rand.Float64()*float64(impairment.Jitter)); {
		case rand.Float64() < impairment.Loss:
		case delay > 0:
			g.writeLater(slices.Clone(packet), to, delay)
		default:
			g.port.write(packet, to)
		}
	}
}

// writeLater stands in for a packet in flight, which arrives even if its sender has gone to sleep.
// So the gate keeps a socket that it has turned off, deaf, until such packets have left.
func (g *gate) writeLater(packet []byte, to netip.AddrPort, delay time.Duration) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.open.Load() || g.held == maxHeldPackets {
		return
	}
	g.held++
	time.AfterFunc(delay, func() {
		g.port.write(packet, to)
		g.mu.Lock()
		defer g.mu.Unlock()
		g.held--
		g.release()
	})
}

// Impair sets what the packets to each port suffer from now on.
func (l *Links) Impair(byPort []Impairment) {
	if !slices.ContainsFunc(byPort, func(i Impairment) bool { return i != Impairment{} }) {
		l.gate.impairment.Store(nil)
		return
	}
	l.gate.impairment.Store(new(func(to netip.AddrPort) Impairment {
		l.mu.RLock()
		defer l.mu.RUnlock()
		if port := slices.Index(l.addresses, to); port >= 0 {
			return byPort[port]
		}
		return Impairment{}
	}))
}

// Impair sets what the overlay's UDP packets suffer from now on.
func (o *Overlay) Impair(impairment Impairment) {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.config.Impairment = impairment; o.instance != nil {
		o.instance.sockets.gate.impairAll(impairment)
	}
}

func (g *gate) impairAll(impairment Impairment) {
	if impairment == (Impairment{}) {
		g.impairment.Store(nil)
	} else {
		g.impairment.Store(new(func(netip.AddrPort) Impairment { return impairment }))
	}
}
