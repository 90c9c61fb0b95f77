package deploy

import (
	"net"
	"strconv"
)

func (d *deployment) addMonitoring() error {
	d.add("monitoring/prometheus/alerts.yml", asset("alerts.yml"), publicMode)
	for _, name := range []string{"dashboards/network.json", "dashboards/node.json"} {
		d.add("monitoring/"+name, asset(name), publicMode)
	}
	return d.render("monitoring/prometheus/prometheus.yml", "prometheus.yml", d.view(), publicMode)
}

// Scraped is where Prometheus finds the node: on its host, or else beside it in Compose.
func (n node) Scraped() string {
	if n.Host != "" {
		return n.plan.Metrics
	}
	return net.JoinHostPort(n.Service(), strconv.Itoa(containerPorts.Metrics()))
}
