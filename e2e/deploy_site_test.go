package e2e

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/deploy"
)

// site is a network with a host of its own for each node, and a firewall on each.
type site struct {
	network
	name  string
	lan   lan
	hosts map[string]*host
}

type host struct {
	address, space, root, unit string
	process                    *os.Process
}

// edgesOf lists the ends of a graph's links, whose names must need no quoting.
func edgesOf(graph string) (edges [][]string) {
	for _, line := range strings.Split(strings.TrimSpace(graph), "\n")[1:] {
		edges = append(edges, strings.Split(line, ",")[:2])
	}
	return edges
}

// newSite installs the nodes, and starts none.
func newSite(t *testing.T, graph string, args ...string) site {
	ctl, err := staticCtl()
	if err != nil {
		t.Fatal(err)
	}
	s, placement := site{network: network{t, ctl, t.TempDir() + "/net"}, name: uniqueName(), hosts: map[string]*host{}}, "node,host\n"
	for _, ends := range edgesOf(graph) {
		for _, name := range ends {
			if s.hosts[name] == nil {
				s.hosts[name] = &host{address: fmt.Sprint("198.51.100.", len(s.hosts)+1)}
				placement += name + "," + s.hosts[name].address + "\n"
			}
		}
	}
	args = append([]string{"init", "--graph", writeFile(t, "graph.csv", graph), "--name", s.name, "--target", "systemd", "--hosts", writeFile(t, "hosts.csv", placement)}, args...)
	written := decode[deploy.Result](s.start(args...).exits(0))
	s.lan = newLAN(t, s.name, "")
	for i, bundle := range written.Hosts {
		h := s.hosts[bundle.Nodes[0]]
		root, units := install(t, bundle)
		h.space, h.root, h.unit = s.lan.addHost(i, h.address), root, units[0]
	}
	s.ctl = s.lan.atDesk(ctl)
	return s
}

// boot starts some nodes, or else all.
func (s site) boot(names ...string) {
	for name, h := range s.hosts {
		if names == nil || slices.Contains(names, name) {
			h.process = startUnit(s.t, h.space, s.lan.names, h.root, h.unit)
		}
	}
}

// filter drops a share of all that reaches a namespace from outside, and of the rest all that no rule accepts.
func (s site) filter(space string, lossPercent int, rules string) {
	var loss string
	if lossPercent > 0 {
		loss = fmt.Sprintf("numgen random mod 100 < %d drop", lossPercent)
	}
	tool(s.t, "ip", "netns", "exec", space, "nft", "-f", writeFile(s.t, "rules", fmt.Sprintf(
		"flush ruleset\ntable ip firewall {\nchain input {\ntype filter hook input priority 0; policy drop\niif lo accept\n%s\n%s\n}\n}\n", loss, rules)))
}

// lose lets everything pass but a share of the packets, the operator's too.
func (s site) lose(percent int) {
	s.filter(s.lan.desk, percent, "accept")
	for _, h := range s.hosts {
		s.filter(h.space, percent, "accept")
	}
}

// confine lets each host hear only the link packets of its neighbours in a graph, and that of node 0 the operator too.
func (s site) confine(graph string, lossPercent int) {
	rules := map[string]string{"0": "ip saddr " + deskAddress + " accept\n"}
	for _, ends := range edgesOf(graph) {
		for i, name := range ends {
			rules[name] += "ip saddr " + s.hosts[ends[1-i]].address + " udp dport 7002 accept\n"
		}
	}
	s.filter(s.lan.desk, lossPercent, "accept")
	for name, h := range s.hosts {
		s.filter(h.space, lossPercent, rules[name])
	}
}

// fetch gets a page from the operator's desk. It returns the whole response.
func (s site) fetch(address, path string) (string, error) {
	host, port, _ := strings.Cut(address, ":")
	return tryTool("ip", "netns", "exec", s.lan.desk, "bash", "-c", `exec 3<>/dev/tcp/$0/$1 && printf 'GET %s HTTP/1.0\r\n\r\n' "$2" >&3 && cat <&3`, host, port, path)
}
