package deploy

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/torpor/internal/console/netdir"
)

func (d *deployment) planSystemd(n node) netdir.Plan {
	// A host behind NAT cannot bind its public address. Loopback addresses must stay apart, as if they were hosts.
	listen := "0.0.0.0"
	if isLoopback(n.Host) {
		listen = n.Host
	}
	at := n.Ports.at(n.Host)
	return netdir.Plan{Addresses: at, Site: &netdir.Site{
		Listen: n.Ports.at(listen), Admin: at.Admin, Overlay: at.Overlay, Store: path.Join("/var/lib/torpor", d.Name, n.Folder, "store.db"),
	}}
}

func (d *deployment) addSystemd() error {
	byHost := map[string][]node{}
	for _, n := range d.nodes {
		byHost[n.Host] = append(byHost[n.Host], n)
	}
	for _, host := range slices.Sorted(maps.Keys(byHost)) {
		if err := d.addBundle(host, byHost[host]); err != nil {
			return err
		}
	}
	d.result.Steps = append(d.result.Steps,
		"ctl status --net "+d.argument(""),
		"prometheus --config.file "+d.argument("monitoring/prometheus/prometheus.yml")+" --web.listen-address 127.0.0.1:9090")
	return nil
}

func (d *deployment) addBundle(host string, nodes []node) error {
	// To tar and scp, a colon means a remote file.
	bundle := "systemd/" + strings.ReplaceAll(host, ":", "_")
	v := d.view()
	v.Host = Host{Host: host, Bundle: filepath.Join(d.path, bundle)}
	var err error
	for _, n := range nodes {
		v.Host.Nodes = append(v.Host.Nodes, n.Name)
		v.Host.TCP = append(v.Host.TCP, n.Ports.Admin(), n.Ports.Overlay())
		v.Host.UDP = append(v.Host.UDP, n.Ports.Link(), n.Ports.Overlay())
		v.Host.MetricsTCP = append(v.Host.MetricsTCP, n.Ports.Metrics())
		for _, name := range netdir.NodeFiles() {
			d.add(path.Join(bundle, "nodes", n.Folder, name), n.Files[name], modeOf(name))
		}
		v.Nodes = []node{n}
		err = errors.Join(err, d.render(fmt.Sprintf("%s/%s-%s.service", bundle, d.Name, n.Folder), "noded.service", v, publicMode))
	}
	for _, list := range [][]int{v.Host.TCP, v.Host.UDP, v.Host.MetricsTCP} {
		slices.Sort(list)
	}
	v.Nodes = nodes
	d.files = append(d.files, file{path: bundle + "/noded", data: d.daemon.data, mode: programMode, twin: d.target().daemonPath})
	d.result.Hosts = append(d.result.Hosts, v.Host)
	d.result.Steps = append(d.result.Steps, d.installStep(host, bundle))
	return errors.Join(err,
		d.render(bundle+"/install.sh", "install.sh", v, programMode),
		d.render(bundle+"/ports.txt", "ports.txt", v, publicMode))
}

// installStep leaves no copy of the keys on the host but the installed one.
func (d *deployment) installStep(host, bundle string) string {
	if isLoopback(host) {
		return "sudo " + d.argument(bundle+"/install.sh")
	}
	return fmt.Sprintf(`tar -cC %s . | ssh %s 'd=$(mktemp -d); trap "rm -r $d" EXIT; mkdir $d/b && tar -xC $d/b && sudo sh $d/b/install.sh'`, d.argument(bundle), host)
}
