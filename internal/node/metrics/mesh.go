package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/node/mesh"
	"example.com/torpor/internal/node/mesh/relay"
)

// Mesh is how a router stands at a scrape.
type Mesh struct {
	mesh.Status
	// LinkPackets counts what it has sent for the mesh, hails included.
	LinkPackets int64
	// Parent is the port of its next hop to the root, if it has one.
	Parent       int
	RadioOnShare float64
}

// meshCollector reads the router once for each scrape, so that its series agree with one another.
type meshCollector struct {
	node *config.Node
	read func() Mesh
}

// Describe leaves the collector unchecked, since registering it must not take the router's lock.
func (meshCollector) Describe(chan<- *prometheus.Desc) {}

func (c meshCollector) Collect(out chan<- prometheus.Metric) {
	emit := func(kind prometheus.ValueType, name, help string, value float64, labels prometheus.Labels) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("torpor_mesh_"+name, help, nil, labels), kind, value)
	}
	count := func(name, help string, value int64, labels prometheus.Labels) {
		emit(prometheus.CounterValue, name, help, float64(value), labels)
	}
	gauge := func(name, help string, value float64) { emit(prometheus.GaugeValue, name, help, value, nil) }

	m := c.read()
	gauge("period_seconds", "The node's period.", time.Duration(c.node.Mesh.Period).Seconds())
	gauge("routes", "Other nodes that it has a route to.", float64(m.Reached-1))
	gauge("hasty", "1 while it meets more often, because routes have lately changed somewhere.", oneIf(m.Hasty))
	gauge("queue_packets", "Packets waiting for a meeting or a route.", float64(m.QueuedPackets))
	gauge("queue_bytes", "Their size.", float64(m.QueuedBytes))
	gauge("radio_on_share", "The share of about the last 12 periods for which its radio was on.", m.RadioOnShare)
	count("control_framing_bytes_total", "The part of torpor_control_bytes_total that is the links' own headers and seals.", m.FramingBytes, nil)
	count("route_changes_total", "Times that a route's next hop or length changed.", m.RouteChanges, nil)
	count("link_packets_total", "UDP packets sent for meetings and searches.", m.LinkPackets, nil)
	count("packets_sent_total", "Packets that started here.", m.Sent, nil)
	count("packets_forwarded_total", "Other nodes' packets that were handed to a link.", m.Forwarded, nil)
	count("packets_delivered_total", "Packets that ended here.", m.Delivered, nil)
	for i, cause := range relay.Causes {
		count("packets_dropped_total", "Packets that were dropped here.", m.Dropped[i], prometheus.Labels{"cause": string(cause)})
	}
	for port, link := range m.Links {
		peer := prometheus.Labels{"peer": c.node.Links[port].Peer}
		emit(prometheus.GaugeValue, "parent", "1 if this neighbour is its next hop to the root.", oneIf(port == m.Parent), peer)
		count("meetings_kept_total", "Meetings at which the neighbour was heard.", link.Kept, peer)
		count("meetings_missed_total", "Meetings at which it was not, until the link was given up.", link.Missed, peer)
	}
}
