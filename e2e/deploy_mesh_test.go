package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/deploy"
)

// Each node has a host of its own, which takes nothing from another but its neighbours' link packets.
func TestDeployAMeshOnHostsThatHearOnlyTheirNeighbours(t *testing.T) {
	needsTools(t, "ip", "nft")
	ctl, err := staticCtl()
	if err != nil {
		t.Fatal(err)
	}
	names := []string{"Oslo", "Bergen", "=Bodø", "Alta", "Voss", "Vardø"}
	address := func(name string) string { return fmt.Sprint("198.51.100.", slices.Index(names, name)+1) }
	hosts := "node,host\n"
	for _, name := range names {
		hosts += name + "," + address(name) + "\n"
	}
	n := network{t, ctl, t.TempDir() + "/net"}
	written := decode[deploy.Result](n.start("init", "--graph", writeFile(t, "ring.csv", ring), "--name", uniqueName(), "--target", "systemd",
		"--hosts", writeFile(t, "hosts.csv", hosts), "--period", "1s", "--gateway", "Oslo").exits(0))
	lan := newLAN(t, written.Name, "")
	spaces := map[string]string{}
	// admit lets in a share of the packets from the neighbours that a graph gives a node.
	admit := func(name, graph string, percent int) {
		rules := ""
		for line := range strings.Lines(graph) {
			if ends := strings.Split(line, ",")[:2]; slices.Contains(ends, name) {
				rules += fmt.Sprintf("ip saddr %s udp dport 7002 numgen random mod 100 <= %d accept\n", address(ends[1-slices.Index(ends, name)]), percent-1)
			}
		}
		tool(t, "ip", "netns", "exec", spaces[name], "nft", "-f", writeFile(t, "rules", fmt.Sprintf(
			"flush ruleset\ntable ip firewall {\nchain input {\ntype filter hook input priority 0; policy drop\nip saddr %s accept\n%s}\n}\n", deskAddress, rules)))
	}
	for i, host := range written.Hosts {
		name := host.Nodes[0]
		spaces[name] = lan.addHost(i, host.Host)
		admit(name, ring, 100)
		root, units := install(t, host)
		startUnit(t, spaces[name], lan.names, root, units[0])
	}
	n.ctl = lan.atDesk(n.ctl)
	n.awaitWhole()
	n.awaitRoutes(ring)

	cut := without(ring, "Bergen,=Bodø")
	for _, name := range names {
		admit(name, cut, 80)
	}
	n.awaitRoutes(cut)
	got := n.ping(0, "Vardø", "Bergen", "--count", "5", "--timeout", "1m")
	if got.Received != 5 || !slices.Equal(got.Replies[4].Path, []string{"Vardø", "Alta", "Voss", "Oslo", "Bergen"}) {
		t.Errorf("got %+v", got)
	}
	for _, name := range names {
		admit(name, ring, 100)
	}
	n.awaitRoutes(ring)
	await(t, func() error {
		for name, node := range n.status() {
			if node.Mesh.Share > 0.1 {
				return fmt.Errorf("%s is on for %.2f of the time", name, node.Mesh.Share)
			}
		}
		return nil
	})
}
