package config

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"regexp"
	"strconv"

	"example.com/torpor/graph"
)

// validate returns the first thing wrong.
func (n *Node) validate() error {
	if n.Version != Version {
		return fmt.Errorf("version is %d, but this noded reads version %d; add \"version: %[2]d\" or upgrade noded", n.Version, Version)
	}
	if err := graph.CheckName(n.Name); err != nil {
		return fmt.Errorf("name: %w", err)
	}
	_, levelErr := n.Level()
	return cmp.Or(
		n.validateTopology(),
		required("credentials.authority", n.Credentials.Authority),
		required("credentials.certificate", n.Credentials.Certificate),
		required("credentials.key", n.Credentials.Key),
		required("credentials.overlay_key", n.Credentials.OverlayKey),
		checkAddress("link.listen", n.Link.Listen),
		checkAddress("metrics.listen", n.Metrics.Listen),
		n.Admin.validate("admin"),
		n.Overlay.validate("overlay"),
		n.validateListeners(),
		n.validateSeeds(),
		n.validateLinks(),
		n.validateMesh(),
		n.Power.validate(),
		n.Faults.Validate(n.Links),
		levelErr,
	)
}

// Level returns the log level, which is info unless set.
func (n *Node) Level() (level slog.Level, err error) {
	if level.UnmarshalText([]byte(cmp.Or(n.LogLevel, "info"))) != nil {
		return level, fmt.Errorf("log_level is %q; use debug, info, warn or error", n.LogLevel)
	}
	return level, nil
}

func required(key, value string) error {
	if value == "" {
		return fmt.Errorf("%s is missing", key)
	}
	return nil
}

func checkAddress(key, address string) error {
	_, port, err := net.SplitHostPort(address)
	if number, bad := strconv.ParseUint(port, 10, 16); err != nil || bad != nil || number == 0 {
		return cmp.Or(required(key, address), fmt.Errorf("%s is %q; write HOST:PORT, with a port from 1 to 65535", key, address))
	}
	return nil
}

// checkReachable refuses addresses that only make sense to bind.
func checkReachable(key, address string) error {
	if err := checkAddress(key, address); err != nil {
		return err
	}
	if host, _, _ := net.SplitHostPort(address); host == "" || net.ParseIP(host).IsUnspecified() {
		return fmt.Errorf("%s is %q, which others cannot dial; set it to a real address or host name", key, address)
	}
	return nil
}

func (s Service) validate(key string) error {
	return cmp.Or(checkAddress(key+".listen", s.Listen), checkReachable(key+".advertise", s.Advertise))
}

var topologySyntax = regexp.MustCompile(`^[0-9a-f]{32}$`)

func (n *Node) validateTopology() error {
	if !topologySyntax.MatchString(n.Network.Topology) {
		return fmt.Errorf("network.topology is %q; copy the 32 digits that `ctl graph info` shows", n.Network.Topology)
	}
	return nil
}

// validateListeners refuses an address that two sockets of one protocol would bind.
func (n *Node) validateListeners() error {
	listen := map[string]string{"link": n.Link.Listen, "overlay": n.Overlay.Listen, "admin": n.Admin.Listen, "metrics": n.Metrics.Listen}
	for _, pair := range [][2]string{{"link", "overlay"}, {"admin", "overlay"}, {"metrics", "overlay"}, {"admin", "metrics"}} {
		if address := listen[pair[0]]; address == listen[pair[1]] {
			return fmt.Errorf("%s.listen and %s.listen are both %s; give them different ports", pair[0], pair[1], address)
		}
	}
	return nil
}

func (n *Node) validateSeeds() error {
	if n.Network.Nodes > 1 && len(n.Overlay.Seeds) == 0 {
		return errors.New("overlay.seeds is empty; list the overlay addresses of a few other nodes")
	}
	for _, seed := range n.Overlay.Seeds {
		if err := checkReachable("an entry of overlay.seeds", seed); err != nil {
			return err
		}
	}
	return nil
}

func (n *Node) validateLinks() error {
	if int(n.Network.Nodes) <= len(n.Links) {
		return fmt.Errorf("network.nodes is %d, but this node and its neighbours alone are %d", n.Network.Nodes, len(n.Links)+1)
	}
	for port, link := range n.Links {
		switch err := graph.CheckName(link.Peer); {
		case err != nil:
			return fmt.Errorf("links: peer: %w", err)
		case link.Peer == n.Name:
			return fmt.Errorf("links: %q is this node itself; remove that link", link.Peer)
		case port > 0 && link.Peer == n.Links[port-1].Peer:
			return fmt.Errorf("links: %q is listed twice; keep one", link.Peer)
		case link.Weight == nil:
			return fmt.Errorf("links: the weight of the link to %q is missing", link.Peer)
		}
		if err := checkReachable(fmt.Sprintf("links: the address of %q", link.Peer), link.Address); err != nil {
			return err
		}
	}
	return nil
}
