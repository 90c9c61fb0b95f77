package daemon

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"time"
)

const (
	healthPath = "/healthz"
	readyPath  = "/readyz"
	// meshReadyPath is apart, since a gateway must stay in service while some far node is down.
	meshReadyPath = "/readyz/mesh"

	probeTimeout   = 4 * time.Second
	maxProbeAnswer = 64 << 10
)

// serveHealth answers once the loop is between turns, so a node that hangs fails it. It depends on no other node.
func (d *Daemon) serveHealth(w http.ResponseWriter, _ *http.Request) {
	d.reading()
	fmt.Fprintln(w, "ok")
}

func (d *Daemon) serveReadiness(w http.ResponseWriter, _ *http.Request) {
	serveObstacles(w, d.obstacles())
}

// serveMeshReadiness goes by the routes and the latest reports, so it wakes nobody.
func (d *Daemon) serveMeshReadiness(w http.ResponseWriter, _ *http.Request) {
	if d.board == nil {
		http.Error(w, "only a gateway knows whether its mesh is ready", http.StatusNotFound)
		return
	}
	var obstacles []string
	nodes := d.board.Overview()
	for _, node := range nodes {
		switch {
		case !node.Reached:
			obstacles = append(obstacles, fmt.Sprintf("node %q is down: there is no route to it", node.Name))
		case node.Age < 0:
			obstacles = append(obstacles, fmt.Sprintf("node %q has not reported yet", node.Name))
		case node.LinksDown != nil:
			obstacles = append(obstacles, fmt.Sprintf("node %q misses its link to %q", node.Name, node.LinksDown[0]))
		case !node.Ready:
			obstacles = append(obstacles, fmt.Sprintf("node %q is not ready; `ctl status` says why", node.Name))
		}
	}
	if all := int(d.config.Network.Nodes); len(nodes) < all {
		obstacles = append(obstacles, fmt.Sprintf("it has heard of %d of the %d nodes", len(nodes), all))
	}
	serveObstacles(w, obstacles)
}

func serveObstacles(w http.ResponseWriter, obstacles []string) {
	if obstacles != nil {
		http.Error(w, strings.Join(obstacles, "\n"), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// obstacles lists what keeps this node from a run on the whole network. Sleep is none.
// Members count once heard of, so that one node's failure makes only its neighbours unready.
func (d *Daemon) obstacles() (obstacles []string) {
	for port, link := range d.config.Links {
		if !d.linkUp(port) {
			obstacles = append(obstacles, fmt.Sprintf("the link to %q is down", link.Peer))
		}
	}
	if heard, all := len(d.members()), int(d.config.Network.Nodes); heard < all {
		obstacles = append(obstacles, fmt.Sprintf("it has heard of %d of the %d members", heard, all))
	}
	if d.store.Problem() != nil {
		obstacles = append(obstacles, "its store cannot be written")
	}
	if time.Now().After(d.credentials.Expires) {
		obstacles = append(obstacles, "its certificate has expired")
	}
	return obstacles
}

// probe asks the daemon on this host for a route, since an image of noded alone has no other client.
func probe(listen, path string) error {
	host, port, _ := net.SplitHostPort(listen) // the config has been checked
	if ip, err := netip.ParseAddr(host); host == "" || err == nil && ip.IsUnspecified() {
		listen = net.JoinHostPort("127.0.0.1", port)
	}
	client := http.Client{Timeout: probeTimeout, Transport: &http.Transport{DisableKeepAlives: true}} // never through a proxy
	response, err := client.Get("http://" + listen + path)
	if err != nil {
		return fmt.Errorf("the node does not answer: %w", err)
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil
	}
	reasons, _ := io.ReadAll(io.LimitReader(response.Body, maxProbeAnswer))
	return fmt.Errorf("%s: %s", response.Status, strings.ReplaceAll(strings.TrimSpace(string(reasons)), "\n", "; "))
}
