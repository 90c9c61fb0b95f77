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
	names := writeFile(t, "hosts", "198.51.100.1 vm1.test\n198.51.100.2 vm2.test\n")
	desk := addNamespace(t, written.Name)
	tool(t, "ip", "-n", desk, "link", "add", "lan", "up", "type", "bridge")
	tool(t, "ip", "-n", desk, "address", "add", "198.51.100.254/24", "dev", "lan")

	for i, host := range written.Hosts {
		space, cable := addNamespace(t, fmt.Sprint(written.Name, "-", i)), fmt.Sprint("cable", i)
		tool(t, "ip", "-n", desk, "link", "add", cable, "up", "master", "lan", "type", "veth", "peer", "name", "eth0", "netns", space)
		tool(t, "ip", "-n", space, "address", "add", testHosts[host.Host]+"/24", "dev", "eth0")
		tool(t, "ip", "-n", space, "link", "set", "eth0", "up")
		openOnlyListedPorts(t, space, host)

		root := t.TempDir()
		tool(t, "env", "DESTDIR="+root, host.Bundle+"/install.sh")
		units, _ := filepath.Glob(root + "/etc/systemd/system/*.service")
		if len(units) != len(host.Nodes) || len(units) < 2 {
			t.Fatalf("%s has the units %q for the nodes %q", host.Host, units, host.Nodes)
		}
		verifyUnits(t, root, units)
		for _, unit := range units {
			startUnit(t, space, names, root, unit)
		}
	}

	// `ip netns exec` gives each command mounts of its own.
	n.ctl = writeFile(t, "ctl", fmt.Sprintf("#!/bin/sh\nexport PATH=%q\nexec ip netns exec %s sh -c 'mount --bind %s /etc/hosts && exec %s \"$@\"' sh \"$@\"\n", os.Getenv("PATH"), desk, names, n.ctl))
	tool(t, "chmod", "+x", n.ctl)
	n.awaitWhole()
	n.runBoth()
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
func startUnit(t *testing.T, space, names, root, unit string) {
	text, credentials := tool(t, "cat", unit), t.TempDir()
	values := func(key string) [][]string {
		return regexp.MustCompile(`(?m)^`+key+`=(.*)$`).FindAllStringSubmatch(text, -1)
	}
	for _, credential := range values("LoadCredential") {
		name, path, _ := strings.Cut(credential[1], ":")
		tool(t, "cp", "-p", root+path, filepath.Join(credentials, name))
	}
	tool(t, "mkdir", "-p", root+"/var/lib/"+values("StateDirectory")[0][1])
	background(t, "ip", "netns", "exec", space, "env", "CREDENTIALS_DIRECTORY="+credentials, "sh", "-c",
		fmt.Sprintf("mount --bind %s /etc/hosts && mount --bind %s/var/lib /var/lib && exec %[2]s%s", names, root, values("ExecStart")[0][1]))
}
