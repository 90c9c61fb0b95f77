// Package daemon is one node: it drives the engine with real sockets and timers,
// takes part in runs, and serves the admin API and the metrics.
package daemon

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/node/coordinator"
	"example.com/torpor/internal/node/engine"
	"example.com/torpor/internal/node/metrics"
	"example.com/torpor/internal/node/store"
	"example.com/torpor/transport"
)

const maxHeaderBytes = 16 << 10

// Daemon is a node, ready to run.
type Daemon struct {
	config      *config.Node
	credentials *pki.Credentials
	overlayKey  [32]byte
	logger      *slog.Logger
	clock       localClock
	// boot tells this process from others of the same node.
	boot     uint64
	protocol int

	store       *store.Store
	radio       transport.Radio
	links       *transport.Links
	overlay     *transport.Overlay
	metrics     *metrics.Metrics
	coordinator *coordinator.Coordinator
	control     *control
	// board is nil unless the node is a gateway.
	board *metrics.Board
	// operator is the certificate that signed the last run.
	operator atomic.Pointer[[]byte]
	// nudge makes the loop take a turn.
	nudge chan struct{}

	// mu is held for each turn of the loop and by each handler.
	mu sync.Mutex
	// On a mesh, the engine lives for one run. Elsewhere the router is nil.
	engine *engine.Engine
	router *router
	// heardAt holds the time of the last packet on each port.
	heardAt []time.Time
	// idleSince and tidyAt pace the care of links between runs.
	idleSince, tidyAt time.Time
	duty              *duty
	// storedEdition is that of the overlay's members when they were last looked at for storing.
	storedEdition int
	pastRuns      []string
	// recalled holds, by coordinator, the last run that it released this node from without having enlisted it.
	recalled map[string]string
	faults   config.Faults
	lag      lagMeter
	// asleep says that the last turn closed the link socket.
	asleep bool
}

// New loads the credentials and opens nothing.
func New(node *config.Node, logger *slog.Logger) (*Daemon, error) {
	files := node.Credentials
	credentials, err := pki.Load(files.Authority, files.Certificate, files.Key)
	if err != nil {
		return nil, err
	}
	if holder := pki.HolderOf(credentials.Certificate.Leaf); !holder.IsNode || holder.Name != node.Name {
		return nil, fmt.Errorf("%s is the certificate of %q, but this node is %q", files.Certificate, holder.Name, node.Name)
	}
	for _, secret := range []string{files.Key, files.OverlayKey} {
		if info, err := os.Stat(secret); err == nil && info.Mode()&0o007 != 0 {
			logger.Warn("every user of this machine can read a key; chmod it to 600", "file", secret)
		}
	}
	overlayKey, err := pki.LoadOverlayKey(files.OverlayKey)
	if err != nil {
		return nil, err
	}
	return &Daemon{
		config: node, credentials: credentials, overlayKey: overlayKey, logger: logger, clock: newLocalClock(node.Faults),
		nudge: make(chan struct{}, 1), heardAt: make([]time.Time, len(node.Links)), faults: node.Faults,
		boot: rand.Uint64(), protocol: api.Protocol, recalled: map[string]string{},
	}, nil
}

// Run serves until ctx is done, and then frees all that it opened. It fails only at the start.
func (d *Daemon) Run(ctx context.Context) error {
	admin, err := line.Listen(d.config.Admin.Listen)
	if err != nil {
		return bindError("admin.listen", d.config.Admin.Listen, err)
	}
	defer admin.Close()
	scrapes, err := net.Listen("tcp", d.config.Metrics.Listen)
	if err != nil {
		return bindError("metrics.listen", d.config.Metrics.Listen, err)
	}
	defer scrapes.Close()
	if err := d.openStore(); err != nil {
		return fmt.Errorf("store: %w", err)
	}
	defer d.store.Close()
	if d.links, err = transport.OpenLinks(d.linksConfig()); err != nil {
		return bindError("link.listen", d.config.Link.Listen, err)
	}
	defer d.links.Close()
	if d.overlay, err = transport.OpenOverlay(d.overlayConfig()); err != nil {
		return bindError("overlay.listen", d.config.Overlay.Listen, err)
	}
	defer d.overlay.Close()

	d.assemble(admin)
	defer d.control.close()
	defer d.dismiss()
	adminServer := &http.Server{TLSConfig: d.credentials.ServerTLS()}
	d.control.service.Mount(adminServer, admin, &d.control.adminBytes)
	defer d.serve(admin, adminServer)()
	defer d.serve(scrapes, &http.Server{Handler: d.metricsRoutes()})()

	d.logger.Info("node started", "links", len(d.config.Links), "admin", d.config.Admin.Listen)
	looping, stopLoop := context.WithCancel(context.Background())
	go func() {
		<-ctx.Done()
		d.logger.Info("node stopping")
		// The coordinator goes first, while it can still release this node along with the others.
		d.coordinator.Close()
		stopLoop()
	}()
	d.loop(looping)
	if d.router != nil {
		if waiting := d.meshGauges().QueuedPackets; waiting > 0 {
			d.logger.Warn("waiting packets are lost", "packets", waiting)
		}
	}
	return nil
}

func bindError(key, address string, err error) error {
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%s: %s is in use; stop what holds that port, or change the key", key, address)
	}
	return fmt.Errorf("%s: %w", key, err)
}

func (d *Daemon) linksConfig() transport.LinksConfig {
	links := transport.LinksConfig{
		Name: d.config.Name, Listen: d.config.Link.Listen,
		Certificate: d.credentials.Certificate, Authority: d.credentials.Authority, ResetKey: d.credentials.Secret("quic stateless reset"),
		Radio: &d.radio, Logger: d.logger, Impairments: d.linkImpairments(), OnDemand: d.config.Mesh != nil,
	}
	for _, link := range d.config.Links {
		links.Peers = append(links.Peers, transport.Peer{Name: link.Peer, Address: link.Address, Identity: pki.NodeIdentity(link.Peer)})
	}
	return links
}

func (d *Daemon) overlayConfig() transport.OverlayConfig {
	overlay := d.config.Overlay
	return transport.OverlayConfig{
		Name: d.config.Name, Listen: overlay.Listen, Advertise: overlay.Advertise, Seeds: overlay.Seeds, Remembered: d.rememberedMembers(),
		Size: int(d.config.Network.Nodes), Contact: d.config.Admin.Advertise, Key: d.overlayKey,
		Radio: &d.radio, Logger: d.logger, Impairment: impairment(d.faults.Weather), Dormant: d.config.Mesh != nil,
	}
}

// assemble makes the parts that stand on the open sockets.
func (d *Daemon) assemble(admin *line.Listener) {
	if d.config.Mesh != nil {
		d.router = d.newRouter()
	}
	d.metrics = metrics.New(d.config, d.gauges())
	if d.router != nil && d.config.Mesh.Gateway {
		d.board = d.metrics.NewBoard(d.config.Name, d.otherNodes)
	}
	d.engine = d.newEngine(d.boot)
	d.control = d.newControl(admin)
	if d.impairControl(); d.board != nil {
		d.control.start(d.collectFigures)
	}
	d.coordinator = coordinator.New(coordinator.Config{
		Name: d.config.Name, Nodes: int(d.config.Network.Nodes), Topology: d.config.Network.Topology,
		Members: d.rollOfMembers, Carrier: d.control.carrier, Mesh: d.meshOfCoordinator(), Store: d.store, Credentials: d.credentials, Logger: d.logger,
	})
}

// newEngine starts a time scale of its own, which boot must tell from the node's earlier ones.
func (d *Daemon) newEngine(boot uint64) *engine.Engine {
	return engine.New(clock.Origin{Root: d.config.Name, Boot: boot}, len(d.config.Links), d.metrics)
}

// serve starts an HTTP server and returns the function that stops it.
func (d *Daemon) serve(listener net.Listener, server *http.Server) (stop func()) {
	server.ReadHeaderTimeout, server.IdleTimeout, server.MaxHeaderBytes = line.LossyPatience*api.CrashAfter, 2*time.Minute, maxHeaderBytes
	server.ErrorLog = slog.NewLogLogger(d.logger.Handler(), slog.LevelDebug)
	var serving sync.WaitGroup
	serving.Go(func() {
		var err error
		if server.TLSConfig == nil {
			err = server.Serve(listener)
		} else {
			err = server.ServeTLS(listener, "", "")
		}
		if !errors.Is(err, http.ErrServerClosed) {
			d.logger.Error("server stopped", "address", listener.Addr(), "error", err)
		}
	})
	return func() {
		_ = server.Close()
		serving.Wait()
	}
}
