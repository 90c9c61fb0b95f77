package deploy

import (
	"net"
	"slices"
	"strconv"

	"example.com/torpor/internal/contract/api"
)

func (d *deployment) addMonitoring() error {
	d.add("monitoring/prometheus/alerts.yml", asset("alerts.yml"), publicMode)
	dashboards := []string{"dashboards/network.json", "dashboards/node.json"}
	if d.dir.Mesh != nil {
		dashboards = append(dashboards, "dashboards/mesh.json")
	}
	for _, name := range dashboards {
		d.add("monitoring/"+name, asset(name), publicMode)
	}
	return d.render("monitoring/prometheus/prometheus.yml", "prometheus.yml", d.view(), publicMode)
}

// Targets lists the nodes that Prometheus scrapes: on a mesh the first gateway, since two would give it every series twice.
func (v view) Targets() []node {
	if v.Mesh == nil {
		return v.Nodes
	}
	return slices.DeleteFunc(slices.Clone(v.Nodes), func(n node) bool { return n.Name != v.Mesh.Gateways[0] })
}

// SampleSeconds is how often a node's series can change in Prometheus, so that Grafana takes no rate over less.
func (v view) SampleSeconds() int {
	const scrapeSeconds = 5
	if v.Mesh == nil {
		return scrapeSeconds
	}
	return max(int(api.MeshLimits{Period: v.Mesh.Period}.FiguresEvery().Seconds()), scrapeSeconds)
}

// IsGateway reports that a node faces the operator, as all do without a mesh.
func (v view) IsGateway(n node) bool {
	return v.Mesh == nil || slices.Contains(v.Mesh.Gateways, n.Name)
}

// Scraped is where Prometheus finds the node: on its host, or else beside it in Compose.
func (n node) Scraped() string {
	if n.Host != "" {
		return n.plan.Metrics
	}
	return net.JoinHostPort(n.Service(), strconv.Itoa(containerPorts.Metrics()))
}
