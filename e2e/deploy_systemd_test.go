package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/torpor/deploy"
)

// The namespaces have no route but to one another.
var testHosts = map[string]string{"vm1.test": "198.51.100.1", "vm2.test": "198.51.100.2", "198.51.100.3": "198.51.100.3"}

func TestDeployOnSystemdHosts(t *testing.T) {
	needsTools(t, "systemd-analyze", "ip", "nft")
	n, written := initNetwork(t, "--target", "systemd", "--hosts", placeOn(t, "vm1.test", "vm2.test", "198.51.100.3"))
	lan := newLAN(t, written.Name, "198.51.100.1 vm1.test\n198.51.100.2 vm2.test\n")
	for i, host := range written.Hosts {
		space := lan.addHost(i, testHosts[host.Host])
		openOnlyListedPorts(t, space, host)
		root, units := install(t, host)
		if len(units) < 2 {
			t.Fatalf("%s has only the units %q", host.Host, units)
		}
		verifyUnits(t, root, units)
		for _, unit := range units {
			startUnit(t, space, lan.names, root, unit)
		}
	}
	n.ctl = lan.atDesk(n.ctl)
	n.awaitWhole()
	n.runBoth()
}

const deskAddress = "198.51.100.254"

// lan is a bridge in the operator's namespace, and the hosts file that all on it have.
type lan struct {
	t           *testing.T
	desk, names string
}

func newLAN(t *testing.T, name, hosts string) lan {
	l := lan{t, addNamespace(t, name), writeFile(t, "hosts", hosts)}
	tool(t, "ip", "-n", l.desk, "link", "add", "lan", "up", "type", "bridge")
	tool(t, "ip", "-n", l.desk, "address", "add", deskAddress+"/24", "dev", "lan")
	return l
}

func (l lan) addHost(number int, address string) (space string) {
	space = addNamespace(l.t, fmt.Sprint(l.desk, "-", number))
	tool(l.t, "ip", "-n", l.desk, "link", "add", fmt.Sprint("cable", number), "up", "master", "lan", "type", "veth", "peer", "name", "eth0", "netns", space)
	tool(l.t, "ip", "-n", space, "address", "add", address+"/24", "dev", "eth0")
	tool(l.t, "ip", "-n", space, "link", "set", "eth0", "up")
	return space
}

// atDesk returns a script that runs ctl there. `ip netns exec` gives each command mounts of its own.
func (l lan) atDesk(ctl string) string {
	script := writeFile(l.t, "ctl", fmt.Sprintf("#!/bin/sh\nexport PATH=%q\nexec ip netns exec %s sh -c 'mount --bind %s /etc/hosts && exec %s \"$@\"' sh \"$@\"\n", os.Getenv("PATH"), l.desk, l.names, ctl))
	tool(l.t, "chmod", "+x", script)
	return script
}

func install(t *testing.T, host deploy.Host) (root string, units []string) {
	root = t.TempDir()
	tool(t, "env", "DESTDIR="+root, host.Bundle+"/install.sh")
	if units, _ = filepath.Glob(root + "/etc/systemd/system/*.service"); len(units) != len(host.Nodes) {
		t.Fatalf("%s has the units %q for the nodes %q", host.Host, units, host.Nodes)
	}
	return root, units
}

func addNamespace(t *testing.T, name string) string {
	tool(t, "ip", "netns", "add", name)
	t.Cleanup(func() { tool(t, "ip", "netns", "delete", name) })
	tool(t, "ip", "-n", name, "link", "set", "lo", "up")
	return name
}

// openOnlyListedPorts proves the list to be enough. UDP gets no help from connection tracking.
func openOnlyListedPorts(t *testing.T, space string, host deploy.Host) {
	set := func(ports []int) string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(ports), "[]"), " ", ",") }
	tool(t, "ip", "netns", "exec", space, "nft", "-f", writeFile(t, "rules", fmt.Sprintf(`table ip firewall {
		chain input {
			type filter hook input priority 0; policy drop
			tcp flags & (syn|ack) != syn accept
			tcp dport {%s} accept
			udp dport {%s} accept
		}
	}
	`, set(host.TCP), set(host.UDP))))
}

func verifyUnits(t *testing.T, root string, units []string) {
	tool(t, "mkdir", "-p", root+"/usr/lib/systemd")
	tool(t, "cp", "-a", "/lib/systemd/system", root+"/usr/lib/systemd")
	// It only warns of a key that it does not know.
	if output := tool(t, "systemd-analyze", append([]string{"verify", "--root", root}, units...)...); output != "" {
		t.Errorf("systemd-analyze verify: %s", output)
	}
	rating := tool(t, "systemd-analyze", "security", "--offline=true", "--threshold=15", units[0])
	t.Log(rating[strings.LastIndexByte(rating, '\n')+1:])
}

// startUnit does what a unit asks of systemd, but for the sandbox: it gathers the credentials, makes the state folder and runs the command.
func startUnit(t *testing.T, space, names, root, unit string) *os.Process {
	text, credentials := tool(t, "cat", unit), t.TempDir()
	values := func(key string) [][]string {
		return regexp.MustCompile(`(?m)^`+key+`=(.*)$`).FindAllStringSubmatch(text, -1)
	}
	for _, credential := range values("LoadCredential") {
		name, path, _ := strings.Cut(credential[1], ":")
		tool(t, "cp", "-p", root+path, filepath.Join(credentials, name))
	}
	tool(t, "mkdir", "-p", root+"/var/lib/"+values("StateDirectory")[0][1])
	return background(t, "ip", "netns", "exec", space, "env", "CREDENTIALS_DIRECTORY="+credentials, "sh", "-c",
		fmt.Sprintf("mount --bind %s /etc/hosts && mount --bind %s/var/lib /var/lib && exec %[2]s%s", names, root, values("ExecStart")[0][1]))
}
