package clock

import (
	"cmp"
	"math"
	"time"

	"example.com/torpor/graph"
)

const (
	// BeaconPeriod is how often the root starts a wave of updates, and so about how often
	// every neighbour is heard while the radio is open.
	BeaconPeriod = 2 * time.Second
	// expiry is how long a neighbour, or a root, may stay quiet and still be followed.
	expiry = 4 * BeaconPeriod
	// announceGap damps the churn while a network starts and its root keeps changing.
	announceGap = 100 * time.Millisecond
	// A node probes its parent probesPerWave times in a row, and the quickest exchange wins.
	probesPerWave = 3
	probeRetry    = 50 * time.Millisecond
	// probeTries bounds the probes that one wave spends on a parent that does not answer.
	probeTries = 8

	noParent               = -1
	longAgo  time.Duration = math.MinInt64 / 2
)

// Agreement keeps one node's estimate of the network's time: the monotonic clock of the
// least name in its component. All its instants are local time unless they say otherwise.
//
// Nodes form a tree of fewest hops from that root. The root starts a wave now and then, and
// each node measures its parent just after the parent measured its own, so errors add up
// along a path but ages do not.
type Agreement struct {
	self  Origin
	peers []peer

	parent   int
	origin   Origin
	depth    int64
	estimate estimate
	pulse    time.Duration // network time
	pulseAt  time.Duration // when the pulse last moved
	// deadRoots holds the last pulse of roots that went quiet, lest they be learnt again from a neighbour.
	deadRoots map[Origin]time.Duration
	pinned    bool
	// only is the one root that the node may follow, or empty.
	only string

	probesLeft, triesLeft int
	probeAt               time.Duration
	announceAt, announced time.Duration
	upkeep                *upkeep

	packets []Packet
}

// peer is the last that was heard of a neighbour.
type peer struct {
	beacon
	heardAt time.Duration
	known   bool
}

// Reading is a node's view of the network's time.
type Reading struct {
	Origin Origin `json:"origin"`
	Depth  int64  `json:"depth"`
	// Network is within Bound of the root's clock, as long as no clock is off by more than 250 ppm.
	Network time.Duration `json:"network"`
	Bound   time.Duration `json:"bound"`
}

// NewAgreement starts a node as its own root. self.Boot must differ each time its process starts.
func NewAgreement(self Origin, ports int) *Agreement {
	return &Agreement{
		self: self, origin: self, parent: noParent, peers: make([]peer, ports), deadRoots: map[Origin]time.Duration{},
		pulse: longAgo, announceAt: longAgo, announced: longAgo,
	}
}

// FollowOnly has the node take its time from one root, rather than from the least name. If all nodes name the same, they need no election.
func (a *Agreement) FollowOnly(root string) { a.only = root }

// Read returns the network's time at a local instant.
func (a *Agreement) Read(now time.Duration) Reading {
	network, bound := a.estimate.at(now)
	return Reading{Origin: a.origin, Depth: a.depth, Network: network, Bound: bound}
}

// Local returns the local instant at which the network's time will be network.
func (a *Agreement) Local(network time.Duration) time.Duration { return a.estimate.localAt(network) }

// Greet introduces this node over a link that has just come up, and asks the neighbour to do the same.
func (a *Agreement) Greet(port int, now time.Duration) {
	a.send(port, now, beacon{probe: true, asked: now})
}

// Pin fixes the tree, so that the time scale cannot change under a run, and has
// the root start a wave at once.
func (a *Agreement) Pin(now time.Duration) {
	a.pinned, a.upkeep = true, nil
	if a.parent == noParent {
		a.announceAt = now
	}
}

// Unpin returns to normal upkeep. Silence during the run is held against nobody.
func (a *Agreement) Unpin(now time.Duration) {
	a.pinned, a.upkeep, a.pulseAt, a.announceAt = false, nil, now, now
	for port := range a.peers {
		a.peers[port].heardAt = now
	}
}

// Receive takes in a beacon that reached the socket at the instant arrived. Call Advance afterwards.
func (a *Agreement) Receive(port int, data []byte, arrived, now time.Duration) error {
	in, err := decodeBeacon(data)
	if err != nil {
		return err
	}
	a.peers[port] = peer{beacon: in, heardAt: now, known: true}
	if in.probe {
		a.send(port, now, beacon{reply: true, asked: in.asked, held: max(now-arrived, 0)})
	}
	a.chooseParent(now)
	if port != a.parent || a.pinned && in.origin != a.origin {
		return nil
	}
	news := in.origin != a.origin || in.depth+1 != a.depth || in.pulse > a.pulse
	if news && a.probesLeft == 0 {
		a.startProbes(now)
	}
	if in.reply && in.asked <= arrived {
		a.takeReply(in, arrived, now)
	}
	return nil
}

func (a *Agreement) startProbes(now time.Duration) {
	a.probesLeft, a.triesLeft, a.probeAt = probesPerWave, probeTries, now
}

func (a *Agreement) takeReply(in beacon, arrived, now time.Duration) {
	taken := measure(in.asked, arrived, in)
	if in.origin == a.origin {
		a.estimate.add(taken)
	} else {
		a.origin, a.estimate, a.pulse = in.origin, newEstimate(taken), longAgo
	}
	a.depth = in.depth + 1
	if a.probesLeft == 0 {
		return
	}
	a.probesLeft, a.probeAt = a.probesLeft-1, now
	if a.probesLeft == 0 {
		if in.pulse > a.pulse {
			a.pulse, a.pulseAt = in.pulse, now
		}
		a.announceSoon(now)
	}
}

func (a *Agreement) announceSoon(now time.Duration) {
	if a.pinned {
		a.announceAt = now
	} else {
		a.announceAt = min(a.announceAt, max(now, a.announced+announceGap))
	}
}

// chooseParent follows the neighbour nearest to the least root, or makes this node a root.
func (a *Agreement) chooseParent(now time.Duration) {
	if a.pinned {
		return
	}
	if a.origin != a.self && a.pulse != longAgo && now-a.pulseAt > expiry {
		a.deadRoots[a.origin] = a.pulse
	}
	best := noParent
	for port := range a.peers {
		if a.canFollow(port, now) && (best == noParent || a.prefers(port, best)) {
			best = port
		}
	}
	if best == a.parent {
		return
	}
	if a.parent = best; best != noParent {
		a.startProbes(now)
		return
	}
	a.origin, a.depth, a.estimate, a.probesLeft = a.self, 0, estimate{}, 0
	a.pulse = now
	a.announceSoon(now)
}

func (a *Agreement) canFollow(port int, now time.Duration) bool {
	p := &a.peers[port]
	lastPulse, dead := a.deadRoots[p.origin]
	outranks := graph.CompareNames(p.origin.Root, a.self.Root) < 0
	if a.only != "" {
		outranks = p.origin.Root == a.only && a.self.Root != a.only
	}
	return p.known && !p.child && now-p.heardAt <= expiry && (!dead || p.pulse > lastPulse) && outranks
}

func (a *Agreement) prefers(port, other int) bool {
	p, q := &a.peers[port], &a.peers[other]
	order := cmp.Or(graph.CompareNames(p.origin.Root, q.origin.Root), cmp.Compare(p.depth, q.depth))
	return order < 0 || order == 0 && port == a.parent
}

// Advance does what is due.
func (a *Agreement) Advance(now time.Duration) Actions {
	actions := Actions{Radio: true}
	if a.upkeep != nil {
		actions.Radio, actions.Wake = a.keepUp(now)
	} else {
		a.chooseParent(now)
		actions.Wake = min(a.probe(now, probeRetry), a.announce(now))
	}
	actions.Packets, a.packets = a.packets, a.packets[:0]
	return actions
}

// probe asks the parent for the time if that is due, and returns when it next will be.
func (a *Agreement) probe(now, retry time.Duration) time.Duration {
	if a.probesLeft > 0 && now >= a.probeAt {
		if a.triesLeft == 0 {
			a.probesLeft = 0
		} else {
			a.triesLeft, a.probeAt = a.triesLeft-1, now+retry
			a.Greet(a.parent, now)
		}
	}
	if a.probesLeft == 0 {
		return Forever
	}
	return a.probeAt
}

// announce passes a wave on, or starts one at the root. Should the wave be lost
// on the way here, it still shows the neighbours that this node is alive.
func (a *Agreement) announce(now time.Duration) time.Duration {
	if now < a.announceAt {
		return a.announceAt
	}
	a.announced, a.announceAt = now, now+BeaconPeriod*5/4
	if a.parent == noParent {
		a.pulse, a.announceAt = now, now+BeaconPeriod
	} else if now-a.pulseAt >= BeaconPeriod {
		a.Greet(a.parent, now)
	}
	for port := range a.peers {
		a.send(port, now, beacon{})
	}
	return a.announceAt
}

func (a *Agreement) send(port int, now time.Duration, out beacon) {
	out.child, out.origin, out.depth, out.pulse = port == a.parent, a.origin, a.depth, a.pulse
	out.network, out.bound = a.estimate.at(now)
	a.packets = append(a.packets, Packet{Port: port, Data: out.encode()})
}
