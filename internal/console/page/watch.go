package page

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/api"
)

var watchScripts = []string{"dom", "numbers", "scales", "network", "camera", "shapes", "map", "controls", "legend", "table", "watch"}

// Watch is a mesh's live page.
type Watch struct {
	Title  string
	Graph  *graph.Graph
	Period time.Duration
	// Look returns every node by id, as a gateway knows it, and that gateway.
	Look func(context.Context) (nodes []api.Sighting, gateway string, err error)
}

// moment is what the page fetches. It has either an Error or the rest.
type moment struct {
	Error   string       `json:"error,omitempty"`
	Gateway string       `json:"gateway,omitempty"`
	Nodes   []nodeMoment `json:"nodes,omitempty"`
}

// nodeMoment names other nodes by id. Its Age is negative if it has never reported, and Next if it is the root.
type nodeMoment struct {
	Up        bool    `json:"up"`
	Age       float64 `json:"age"`
	InRun     bool    `json:"inRun"`
	Share     float64 `json:"share"`
	Queued    int     `json:"queued"`
	Next      int     `json:"next"`
	LinksDown []int   `json:"linksDown"`
}

// Handler serves the page at /, to this machine's own addresses only: a site that had its name resolve here would come under another.
func (w Watch) Handler() (http.Handler, error) {
	topology, omitted := report.TopologyOf(w.Graph)
	if topology == nil {
		return nil, fmt.Errorf("the network is too large to draw: %s", omitted)
	}
	subtitle := fmt.Sprintf("%s, %s, period %v", report.Count(w.Graph.N(), "router"), report.Count(w.Graph.M(), "link"), w.Period)
	page := assemble("watch.html", watchScripts, model{Title: w.Title, Subtitle: subtitle, Network: newNetwork(report.Document{Graph: topology})}, "", "; connect-src 'self'; img-src data:")
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(to http.ResponseWriter, _ *http.Request) {
		to.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = to.Write(page) // the browser notices a broken connection
	})
	mux.HandleFunc("GET /now", func(to http.ResponseWriter, request *http.Request) {
		to.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(to).Encode(w.now(request.Context()))
	})
	return http.HandlerFunc(func(to http.ResponseWriter, request *http.Request) {
		if to.Header().Set("Cache-Control", "no-store"); IsLoopback(request.Host) {
			mux.ServeHTTP(to, request)
		} else {
			http.Error(to, "open this page as localhost, or by a loopback address", http.StatusForbidden)
		}
	}), nil
}

// IsLoopback takes a host, with or without a port.
func IsLoopback(address string) bool {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	ip, err := netip.ParseAddr(address)
	return address == "localhost" || err == nil && ip.IsLoopback()
}

func (w Watch) now(ctx context.Context) moment {
	sightings, gateway, err := w.Look(ctx)
	if err != nil {
		return moment{Error: err.Error()}
	}
	m := moment{Gateway: gateway}
	for _, s := range sightings {
		node := nodeMoment{Up: s.Reached, Age: s.Age.Seconds(), InRun: s.InRun, Share: s.RadioOnShare, Queued: s.Queued, Next: -1, LinksDown: []int{}}
		if id, known := w.Graph.ID(s.Parent); known {
			node.Next = id
		}
		for _, peer := range s.LinksDown {
			if id, known := w.Graph.ID(peer); known {
				node.LinksDown = append(node.LinksDown, id)
			}
		}
		m.Nodes = append(m.Nodes, node)
	}
	return m
}
