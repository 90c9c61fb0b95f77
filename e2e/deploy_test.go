package e2e

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"example.com/torpor/deploy"
)

// needsTools skips a slow test of a deployment unless it is asked for. Then a missing tool is a failure.
func needsTools(t *testing.T, tools ...string) {
	t.Helper()
	if os.Getenv("TORPOR_DEPLOY") == "" {
		t.Skipf("set TORPOR_DEPLOY=1 to run this, with %s", strings.Join(tools, ", "))
	}
	for _, name := range tools {
		if _, err := exec.LookPath(name); err != nil {
			t.Fatal(err)
		}
	}
	t.Parallel()
}

// tool runs a program that must succeed. It works in a cleanup too.
func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := tryTool(name, args...)
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
	return output
}

func tryTool(name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), commandTimeout)
	defer cancel()
	output, err := exec.CommandContext(ctx, name, args...).CombinedOutput()
	return strings.TrimSpace(string(output)), err
}

// background runs a server until the test ends, and shows its log if that fails.
func background(t *testing.T, name string, args ...string) *os.Process {
	t.Helper()
	var log strings.Builder
	server := exec.Command(name, args...)
	server.Stdout, server.Stderr, server.SysProcAttr = &log, &log, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Kill()
		if _ = server.Wait(); t.Failed() {
			t.Logf("%s %q:\n%.3000s", name, args, &log)
		}
	})
	return server.Process
}

// await is for conditions that take a process or a query to test. Its check says what is still lacking.
func await(t *testing.T, check func() error) {
	t.Helper()
	const patience, pause = 90 * time.Second, 250 * time.Millisecond
	for deadline := time.Now().Add(patience); ; time.Sleep(pause) {
		err := check()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("after %v: %v", patience, err)
		}
	}
}

// staticCtl is a ctl alone, built without cgo.
var staticCtl = sync.OnceValues(func() (string, error) {
	path := filepath.Join(filepath.Dir(filepath.Dir(installed)), "static", "ctl")
	if output, err := tryTool("env", "CGO_ENABLED=0", "go", "build", "-o", path, "../cmd/ctl"); err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return path, nil
})

// oddCactus has 11 nodes, with names that mean something to YAML, Compose, systemd, PromQL or a shell.
const oddCactus = `source,target,weight
Oslo,007,3
007,$HOME ${X},1
$HOME ${X},Oslo,4
Oslo,100% %n,1
100% %n,"say ""no"": #1",5
"say ""no"": #1",../up,9
../up,100% %n,2
../up,Zürich 東京,6
Zürich 東京,back\,5
007,{{.}} (a|b)*,3
{{.}} (a|b)*,it's; true,5
it's; true,OSLO,8
`

// initNetwork deploys oddCactus under a name that nothing else on this machine has.
func initNetwork(t *testing.T, args ...string) (network, deploy.Result) {
	t.Helper()
	ctl, err := staticCtl()
	if err != nil {
		t.Fatal(err)
	}
	n := network{t, ctl, filepath.Join(t.TempDir(), "net")}
	args = append([]string{"init", "--graph", writeFile(t, "graph.csv", oddCactus), "--name", uniqueName()}, args...)
	written := decode[deploy.Result](n.start(args...).exits(0))
	if written.Warnings != nil {
		t.Errorf("warnings: %q", written.Warnings)
	}
	return n, written
}

func uniqueName() string { return fmt.Sprintf("torpor-test-%08x", rand.Uint32()) }

// placeOn writes a hosts file that deals the nodes of oddCactus out to some hosts.
func placeOn(t *testing.T, hosts ...string) string {
	text, seen := "node,host\n", map[string]bool{"source": true, "target": true}
	for line := range strings.Lines(oddCactus) {
		for _, cell := range strings.Split(line, ",")[:2] {
			if !seen[cell] {
				text, seen[cell] = text+cell+","+hosts[len(seen)%len(hosts)]+"\n", true
			}
		}
	}
	return writeFile(t, "hosts.csv", text)
}

const portsPerTest = 50

var portRanges atomic.Int32

// freePorts returns the first of portsPerTest ports, below those of all other tests.
func freePorts(t *testing.T) int {
	t.Helper()
	const lowest, ranges = 1100, 38
next:
	for range ranges {
		first := lowest + (os.Getpid()+int(portRanges.Add(1)))%ranges*portsPerTest
		for port := first; port < first+portsPerTest; port++ {
			listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
			if err != nil {
				continue next
			}
			_ = listener.Close()
		}
		return first
	}
	t.Fatal("found no free ports")
	return 0
}

// awaitWhole waits until ctl sees every node with all its links and all the members.
func (n network) awaitWhole() {
	n.t.Helper()
	await(n.t, func() error {
		status := n.start("status")
		if err := status.Wait(); err != nil {
			return fmt.Errorf("%w: %s", err, &status.stderr)
		}
		nodes := decode[struct {
			Nodes map[string]struct {
				Members int
				Error   string
				Links   map[string]struct{ Error string }
			}
		}](status).Nodes
		for name, node := range nodes {
			if node.Members != len(nodes) {
				return fmt.Errorf("%s sees %d members %s", name, node.Members, node.Error)
			}
			for peer, link := range node.Links {
				if link.Error != "" {
					return fmt.Errorf("the link from %s to %s: %s", name, peer, link.Error)
				}
			}
		}
		return nil
	})
}

// runBoth runs a hybrid method and then a sleeping one, and returns the second's result.
func (n network) runBoth() result {
	n.t.Helper()
	hybrid, sleeping := n.run("diameter/hybrid", "--check"), n.run("sssp/sweep", "--source", "Oslo", "--check")
	if !hybrid.Check.Passed || hybrid.Cost.MaxGlobalLoad == 0 || !sleeping.Check.Passed || sleeping.SlotSeconds == 0 && sleeping.Replays == 0 {
		n.t.Fatalf("got %+v and %+v", hybrid, sleeping)
	}
	return sleeping
}

func TestInitNeedsNoCheckoutAndRenewReachesTheBundles(t *testing.T) {
	t.Parallel()
	n := network{t, extended, filepath.Join(t.TempDir(), "net")} // this ctl has no noded beside it
	n.start("init", "--graph", "path:2").complains(2, "--target")
	n.start("init", "--graph", "path:2", "--target", "systemd", "--hosts", writeFile(t, "hosts.csv", "node,host\n0,a.example\n1,b.example\n")).exits(0)
	n.start("testnet", "up").complains(2, "not a test network")

	bundle := filepath.Join(n.dir, "systemd", "b.example")
	before := tool(t, "cat", bundle+"/nodes/1/node.pem")
	n.start("renew", "--days", "10").exits(0)
	if after := tool(t, "cat", bundle+"/nodes/1/node.pem"); after == before || after != tool(t, "cat", n.dir+"/nodes/1/node.pem") {
		t.Error("the bundle lacks the renewed certificate")
	}
	start(t, bundle+"/noded", "--config", bundle+"/nodes/1/node.yaml", "--check").exits(0)
	start(t, bundle+"/noded", "--config", bundle+"/nodes/1/node.yaml", "--probe", "pulse").complains(2, "health or ready")
}
