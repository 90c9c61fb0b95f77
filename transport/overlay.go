package transport

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/hashicorp/memberlist"
)

const (
	leaveTimeout = 300 * time.Millisecond
	// moveInterval is how often a node that advertises a host name looks it up again.
	moveInterval = 2 * time.Second
)

// OverlayConfig describes one node's part in the overlay.
type OverlayConfig struct {
	Name string
	// Listen is the host:port to bind, UDP and TCP, and Advertise the one that others reach it by.
	Listen, Advertise string
	// Seeds are the overlay addresses of a few other nodes.
	Seeds []string
	// Remembered members serve when no seed answers.
	Remembered map[string]Member
	// Size is how many members the network should have. The node keeps joining until it sees them all.
	Size int
	// Contact is what other members learn about this one: at most 512 bytes.
	Contact string
	// Key encrypts and authenticates all traffic.
	Key        [32]byte
	Radio      *Radio
	Logger     *slog.Logger
	Impairment Impairment
	// A Dormant overlay opens no socket and sets no timer until [Overlay.Wake] or [Overlay.Carry].
	Dormant bool
}

// Overlay finds the network's members and watches them for failure, or carries a run's global messages.
//
// Gossip mistakes sleepers for the dead, and takes a minute to forgive them. So for a
// run it stops outright, and afterwards a new instance joins again.
type Overlay struct {
	config OverlayConfig
	book   *addressBook
	events chan Event

	stopFollowing context.CancelFunc
	follower      sync.WaitGroup

	lifecycle   sync.Mutex
	advertise   *net.UDPAddr
	instance    *instance
	roster      []netip.AddrPort
	hasGossiped bool
}

// instance is one life of a memberlist.
type instance struct {
	list    *memberlist.Memberlist
	sockets *overlaySockets
	passive bool
	stop    context.CancelFunc
	joiner  sync.WaitGroup
}

// OpenOverlay binds the sockets and joins in the background, so nodes may start in any order.
func OpenOverlay(config OverlayConfig) (*Overlay, error) {
	if len(config.Contact) > memberlist.MetaMaxSize {
		return nil, fmt.Errorf("a contact of %d bytes is over the limit of %d", len(config.Contact), memberlist.MetaMaxSize)
	}
	// Resolved ahead, so that waking never waits for a name server.
	advertise, err := resolveUDP(context.Background(), config.Advertise)
	if err != nil {
		return nil, err
	}
	listen, err := net.ResolveUDPAddr("udp", config.Listen)
	if err != nil {
		return nil, err
	}
	config.Listen = listen.String()
	o := &Overlay{config: config, advertise: advertise, book: newAddressBook(config.Remembered), events: make(chan Event, inboxPackets)}
	if config.Dormant {
		o.stopFollowing = func() {}
		return o, nil
	}
	if err := o.Wake(); err != nil {
		return nil, err
	}
	var ctx context.Context
	ctx, o.stopFollowing = context.WithCancel(context.Background())
	if _, err := netip.ParseAddrPort(config.Advertise); err != nil {
		o.follower.Go(func() { o.followOwnName(ctx) })
	}
	return o, nil
}

// followOwnName joins again when the advertised name has moved to another address, as a container's may.
func (o *Overlay) followOwnName(ctx context.Context) {
	for sleep(ctx, moveInterval) {
		if o.Alive() == 0 {
			continue // a look-up would use the radio in a run
		}
		if address, err := resolveUDP(ctx, o.config.Advertise); err == nil && plain(address) != o.Address() {
			o.move(address)
		}
	}
}

func (o *Overlay) move(to *net.UDPAddr) {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	o.config.Logger.Info("overlay address changed", "from", o.advertise, "to", to)
	if o.advertise = to; o.instance != nil && !o.instance.passive {
		o.shutDown()
		_ = o.start(false) // the next Wake tries again, and reports
	}
}

// Address returns where others reach this node.
func (o *Overlay) Address() netip.AddrPort {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	return plain(o.advertise)
}

// Wake binds the sockets and joins again, unless the overlay is gossiping already.
func (o *Overlay) Wake() error {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.instance != nil && !o.instance.passive {
		return nil
	}
	o.shutDown()
	return o.start(false)
}

func (o *Overlay) start(passive bool) error {
	ctx, stop := context.WithCancel(context.Background())
	sockets, err := openOverlaySockets(ctx, o.config, o.advertise)
	if err != nil {
		stop()
		return err
	}
	list, err := memberlist.Create(o.memberlistConfig(sockets, passive))
	if err != nil {
		stop()
		_ = sockets.Shutdown()
		return err
	}
	o.instance = &instance{list: list, sockets: sockets, passive: passive, stop: stop}
	if !passive {
		afterRun := o.hasGossiped
		o.instance.joiner.Go(func() { o.keepJoining(ctx, list, afterRun) })
		o.hasGossiped = true
	}
	return nil
}

func (o *Overlay) memberlistConfig(sockets *overlaySockets, passive bool) *memberlist.Config {
	config := memberlist.DefaultLANConfig()
	config.Name, config.Transport, config.SecretKey = o.config.Name, sockets, o.config.Key[:]
	config.BindAddr, config.BindPort = sockets.gate.address.IP.String(), sockets.gate.address.Port
	config.AdvertiseAddr, config.AdvertisePort = sockets.advertise.IP.String(), sockets.advertise.Port
	config.Delegate, config.Events, config.Conflict = (*delegate)(o), o.book, o.book
	config.Logger = slog.NewLogLogger(o.config.Logger.Handler(), slog.LevelDebug)
	config.EnableCompression = false
	config.TCPTimeout = 3 * time.Second
	// A node may come back at another address.
	config.DeadNodeReclaimTime = time.Second
	// Everyone learns everyone by joining, after every run; gossiping it all again would be most of the load.
	config.RetransmitMult = 1
	// An idle node should wake seldom. Links and runs notice failures sooner by themselves.
	config.GossipInterval, config.ProbeInterval, config.ProbeTimeout = 2*time.Second, 4*time.Second, time.Second
	if passive {
		config.GossipInterval, config.ProbeInterval, config.PushPullInterval, config.QueueCheckInterval = 0, 0, 0, 24*time.Hour
	}
	return config
}

// Sleep closes the sockets without a word to the other members.
func (o *Overlay) Sleep() {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	o.shutDown()
}

// Close tells the other members, as far as that is quick, and closes the sockets.
func (o *Overlay) Close() {
	o.stopFollowing()
	o.follower.Wait()
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.instance != nil {
		_ = o.instance.list.Leave(leaveTimeout) // otherwise they detect the failure
	}
	o.shutDown()
}

func (o *Overlay) shutDown() {
	if o.instance == nil {
		return
	}
	o.instance.stop()
	o.instance.joiner.Wait()
	_ = o.instance.list.Shutdown() // never fails
	o.instance, o.roster = nil, nil
}

// Alive counts the members that are believed alive, this one included. It is 0 during a run.
func (o *Overlay) Alive() int {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.instance == nil || o.instance.passive {
		return 0
	}
	return o.instance.list.NumMembers()
}
