package e2e

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/torpor/deploy"
)

// project is a Compose project that a test has written.
type project struct {
	network
	name  string
	files []string
}

func newProject(n network, name string, overrides ...string) project {
	p := project{network: n, name: name}
	for _, file := range append([]string{filepath.Join(n.dir, "compose.yaml")}, overrides...) {
		p.files = append(p.files, "-f", file)
	}
	n.t.Cleanup(func() {
		if n.t.Failed() {
			n.t.Log(p.compose("logs", "--no-color", "--tail", "15"))
		}
		p.compose("down", "--volumes", "--timeout", "2")
		for _, image := range strings.Fields(tool(n.t, "docker", "images", "--format", "{{.Repository}}:{{.Tag}}", name)) {
			tool(n.t, "docker", "rmi", image)
		}
	})
	return p
}

func (p project) compose(args ...string) string {
	p.t.Helper()
	return tool(p.t, "docker-compose", slices.Concat(p.files, args)...)
}

// up leaves out Grafana, whose image would have to be pulled.
func (p project) up(others ...string) {
	p.t.Helper()
	folders, err := os.ReadDir(filepath.Join(p.dir, "nodes"))
	if err != nil {
		p.t.Fatal(err)
	}
	for _, folder := range folders {
		others = append(others, "node-"+folder.Name())
	}
	p.compose(append([]string{"up", "-d"}, others...)...)
	p.awaitWhole()
}

type container struct {
	ID     string
	Config struct {
		User   string
		Labels map[string]string
	}
	State           struct{ Health struct{ Status string } }
	Mounts          []struct{ Source, Destination string }
	NetworkSettings struct {
		Networks map[string]struct{ IPAddress string }
		Ports    map[string][]struct{ HostIP string }
	}
}

func (c container) service() string { return c.Config.Labels["com.docker.compose.service"] }

// containers returns the nodes' containers, by the node's name.
func (p project) containers() map[string]container {
	p.t.Helper()
	ids := strings.Fields(tool(p.t, "docker", "ps", "-aq", "--filter", "label=com.docker.compose.project="+p.name, "--filter", "label=torpor.node"))
	var list []container
	if err := json.Unmarshal([]byte(tool(p.t, "docker", append([]string{"inspect"}, ids...)...)), &list); err != nil {
		p.t.Fatal(err)
	}
	byName := map[string]container{}
	for _, c := range list {
		byName[c.Config.Labels["torpor.node"]] = c
	}
	return byName
}

// standIn builds an image of this machine's Prometheus, laid out like the published one, and returns the file that swaps it in.
func standIn(t *testing.T, image string) (override string) {
	context, binary := t.TempDir(), tool(t, "which", "prometheus")
	libraries, _ := tryTool("ldd", binary) // fails for a static one
	tool(t, "mkdir", context+"/root", context+"/data")
	tool(t, "cp", slices.Concat([]string{"--parents", "-L", binary}, regexp.MustCompile(`/\S+`).FindAllString(libraries, -1), []string{context + "/root"})...)
	tool(t, "touch", context+"/data/.keep")
	tool(t, "docker", "build", "-q", "-t", image, context, "-f", writeFile(t, "Dockerfile",
		fmt.Sprintf("FROM scratch\nCOPY root/ /\nCOPY --chown=65534:65534 data/ /prometheus/\nUSER 65534\nENTRYPOINT [%q]\n", binary)))
	return fmt.Sprintf("services:\n  prometheus:\n    image: %s\n    dns: [127.0.0.1]\n", image)
}

func TestDeployOnCompose(t *testing.T) {
	needsTools(t, "docker", "docker-compose", "prometheus")
	port := freePorts(t)
	n, written := initNetwork(t, "--target", "compose", "--port", fmt.Sprint(port))
	override := writeFile(t, "override.yaml", "services: {}\n")
	p, server := newProject(n, written.Name, override), prometheusAt(fmt.Sprintf("127.0.0.1:%d", port+portsPerTest-1))
	if err := os.WriteFile(override, []byte(standIn(t, written.Name+":prometheus")), 0o644); err != nil {
		t.Fatal(err)
	}
	tool(t, "sed", "-i", fmt.Sprintf("s/=9090/=%d/", port+portsPerTest-1), n.dir+"/.env")
	p.up("prometheus")
	first := p.runBoth()
	server.awaitValue(t, `sum(torpor_last_run_awake_rounds{instance="$HOME ${X}"})`, float64(first.Nodes["$HOME ${X}"].Awake))
	server.awaitValue(t, "sum(up)", 11)

	before := p.containers()
	for name := range first.Nodes {
		checkConfinement(t, name, before[name])
	}
	await(t, func() error {
		for name, c := range p.containers() {
			if c.State.Health.Status != "healthy" {
				return fmt.Errorf("%s is %s", name, c.State.Health.Status)
			}
		}
		return nil
	})

	const stopped, unplugged = "100% %n", "007"
	bridge := written.Name + "_default"
	tool(t, "docker", "stop", before[stopped].ID)
	p.start("run", "sssp", "--source", "Oslo").complains(1, `node "100% %n"`, "unreachable")
	tool(t, "docker", "network", "disconnect", bridge, before[unplugged].ID)
	p.start("run", "sssp", "--source", "Oslo", "--via", "Oslo").complains(1, `node "007"`, "unreachable", "1 more")
	status := p.status()
	if status[stopped].State != "down" || status[unplugged].State != "down" || status["Oslo"].State != "alive" {
		t.Errorf("got %+v", status)
	}
	server.awaitValue(t, `count(ALERTS{alertname="TorporNodeDown"})`, 2)
	if output, err := tryTool("docker", "exec", before["Oslo"].ID, "/noded", "--config", "/etc/torpor/node.yaml", "--probe", "ready"); err == nil || !strings.Contains(output, stopped) {
		t.Errorf("a neighbour's readiness: %v: %s", err, output)
	}

	// Docker hands out the lowest free address. So if the node that had the higher one returns first, the two swap.
	address := func(c container) netip.Addr { return netip.MustParseAddr(c.NetworkSettings.Networks[bridge].IPAddress) }
	restore := [][]string{{"start", before[stopped].ID}, {"network", "connect", "--alias", before[unplugged].service(), bridge, before[unplugged].ID}}
	if address(before[stopped]).Less(address(before[unplugged])) {
		slices.Reverse(restore)
	}
	for _, args := range restore {
		tool(t, "docker", args...)
	}
	after := p.containers()
	for _, name := range []string{stopped, unplugged} {
		if address(after[name]) == address(before[name]) {
			t.Fatalf("%s is at %s again", name, address(after[name]))
		}
	}
	began := time.Now()
	p.awaitWhole()
	t.Logf("whole again after %v", time.Since(began).Round(time.Second))
	if again := p.runBoth(); again.Cost != first.Cost || !again.SetupReused {
		t.Errorf("got %+v after %+v; the volume should have kept the setup", again, first)
	}
}

func checkConfinement(t *testing.T, name string, c container) {
	if user, _, _ := strings.Cut(c.Config.User, ":"); user == "" || user == "0" {
		t.Errorf("%s runs as %q", name, c.Config.User)
	}
	for _, mount := range c.Mounts {
		if mount.Destination != "/data" && "node-"+filepath.Base(mount.Source) != c.service() {
			t.Errorf("%s mounts %s", name, mount.Source)
		}
	}
	for port, bindings := range c.NetworkSettings.Ports {
		for _, binding := range bindings {
			if binding.HostIP != "127.0.0.1" {
				t.Errorf("%s publishes %s on %q", name, port, binding.HostIP)
			}
		}
	}
}

// The installed binaries are dynamically linked wherever there is a C compiler.
func TestDeployOnComposeAsAnOrdinaryUserAndRenew(t *testing.T) {
	needsTools(t, "docker", "docker-compose")
	home := t.TempDir()
	tool(t, "cp", installed, home)
	tool(t, "chmod", "777", home, filepath.Dir(home))
	n := network{t, filepath.Join(home, "ctl"), filepath.Join(home, "net")}
	asUser := func(args ...string) deploy.Result {
		args = slices.Concat([]string{"-c", `umask 077; exec "$@"`, "sh", n.ctl}, args, []string{"--net", n.dir, "--json"})
		if os.Geteuid() == 0 {
			args = slices.Concat([]string{"--reuid=4321", "--regid=4321", "--clear-groups", "sh"}, args)
			return decode[deploy.Result](start(t, "/usr/bin/setpriv", args...).exits(0))
		}
		return decode[deploy.Result](start(t, "/bin/sh", args...).exits(0))
	}
	written := asUser("init", "--graph", "path:2", "--target", "compose", "--name", uniqueName(), "--port", fmt.Sprint(freePorts(t)))
	p := newProject(n, written.Name)
	p.up()
	first := p.run("sssp", "--source", "0", "--check")
	key, err := os.Stat(n.dir + "/nodes/0/node.key")
	if err != nil || key.Mode() != 0o600 || !strings.HasPrefix(p.containers()["0"].Config.User, fmt.Sprint(key.Sys().(*syscall.Stat_t).Uid, ":")) {
		t.Errorf("got %+v, %v", key, err)
	}

	asUser("renew", "--days", "10")
	p.up()
	for name, node := range p.status() {
		if left := time.Until(time.Unix(int64(scrape(t, node)["torpor_certificate_expiry_timestamp_seconds"]), 0)); left.Round(time.Hour) != 240*time.Hour {
			t.Errorf("the certificate of %s lasts another %v", name, left)
		}
	}
	if shown := decode[result](p.start("show", first.ID).exits(0)); shown.Cost != first.Cost {
		t.Errorf("the new containers show %+v", shown)
	}
}
