package e2e

import (
	"encoding/json"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/testkit"
)

// tunnel stands between ctl and one node's admin port, as `kubectl port-forward` does.
type tunnel struct {
	t           *testing.T
	near, far   string
	mu          sync.Mutex
	connections []io.Closer
}

// tunnelTo has ctl reach a node through a tunnel, which is not open yet. The nodes reach one another as before.
func (n network) tunnelTo(node nodeStatus) *tunnel {
	u, path := &tunnel{t: n.t, near: testkit.Address(n.t), far: node.Admin}, filepath.Join(n.dir, "network.json")
	text, _ := os.ReadFile(path)
	quoted, _ := json.Marshal(node.Admin)
	if err := os.WriteFile(path, []byte(strings.Replace(string(text), string(quoted), `"`+u.near+`"`, 1)), 0o644); err != nil {
		n.t.Fatal(err)
	}
	n.t.Cleanup(u.drop)
	return u
}

func (u *tunnel) hold(closer io.Closer) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.connections = append(u.connections, closer)
}

func (u *tunnel) open() {
	listener, err := net.Listen("tcp", u.near)
	if err != nil {
		u.t.Fatal(err)
	}
	u.hold(listener)
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", u.far); err == nil {
				u.hold(near)
				go func() { _, _ = io.Copy(far, near); _ = far.Close() }()
				go func() { _, _ = io.Copy(near, far); _ = near.Close() }()
			}
		}
	}()
}

func (u *tunnel) drop() {
	u.mu.Lock()
	defer u.mu.Unlock()
	for _, connection := range u.connections {
		_ = connection.Close()
	}
}

func TestCtlOutlivesAGapInItsOwnConnections(t *testing.T) {
	t.Parallel() // it mostly waits
	n := up(t, installed, "path:3")
	nodes := n.status()
	var tunnels []*tunnel
	for _, name := range []string{"0", "1", "2"} {
		tunnels = append(tunnels, n.tunnelTo(nodes[name]))
		tunnels[len(tunnels)-1].open()
	}
	slow := []string{"run", "probe/exchange", "--rounds", "60", "--slot", "20ms", "--check"}
	run := n.start(slow...)
	awaitRounds(t, nodes["1"], 3)
	tunnels[0].drop()
	run.exits(0)
	if r := n.run("sssp", "--source", "0", "--survivors", "--check"); len(r.Nodes) != 3 {
		t.Errorf("a node that only ctl cannot reach was left out: %+v", r.LeftOut)
	}

	run = n.start(slow...)
	awaitRounds(t, nodes["1"], 3)
	for _, u := range tunnels {
		u.drop()
	}
	time.Sleep(10 * time.Second) // the fault itself
	tunnels[2].open()
	run.exits(0)
}

func TestFaultsCanHitControlTraffic(t *testing.T) {
	t.Parallel() // it mostly waits
	n := up(t, installed, "cycle:4")
	id := n.run("sssp", "--source", "0").ID
	start(t, installed, "routes", "--net", n.dir).shows("from run " + id + ", sssp/sweep, ")
	n.start("testnet", "cut", "0", "1", "--control").exits(0)
	if r := n.run("sssp", "--source", "0", "--survivors", "--check"); len(r.Nodes) != 4 || !slices.Equal(r.LeftOut.Links, [][2]string{{"0", "1"}}) {
		t.Errorf("got %+v", r.LeftOut)
	}
	if r := n.run("probe", "--survivors", "--via", "0"); !slices.Equal(r.LeftOut.Nodes, []string{"1"}) {
		t.Errorf("a coordinator that cannot call node 1 left out %+v", r.LeftOut)
	}
	n.start("testnet", "heal", "0", "1").exits(0)
	n.run("probe", "--check")

	n.start("testnet", "set", "--loss", "60%", "--control").complains(2, "with control the limit is 0.5")
	n.start("testnet", "set", "--delay", "1ms", "--control").complains(2, "--loss")
	n.start("testnet", "kill", "2").exits(0)
	n.start("routes", id).exits(0).warns(`1 node is down now ("2")`)
}

func TestCtlAsksThroughTheGatewayWhereItCannotReach(t *testing.T) {
	t.Parallel()
	n := upAsMesh(t)
	for name, node := range n.status() {
		if name != "Oslo" {
			n.tunnelTo(node)
		}
	}
	for name, node := range n.status() {
		if node.State != "alive" {
			t.Errorf("%s is %s: %s", name, node.State, node.Error)
		}
	}
	n.start("routes", "--live", "--check").exits(0)
	if got := n.ping(0, "Vardø", "Voss"); !slices.Equal(got.Replies[0].Path, []string{"Vardø", "Alta", "Voss"}) {
		t.Errorf("got %+v", got)
	}
	far := n.run("apsp", "--via", "Alta", "--check")
	n.start("show", far.ID, "--check").exits(0)
	n.start("watch", "--listen", "0.0.0.0:8080").complains(2, "loopback")
}

func TestARestartFailsARunOnAMeshByName(t *testing.T) {
	t.Parallel()
	n := newNetwork(t, installed)
	n.start("testnet", "up", "--graph", "cycle:4", "--period", "1s").exits(0)
	// Nobody needs the node for an hour, and it is back before its route has been lost for long.
	run := n.start("run", "probe/exchange", "--slot", "1h")
	awaitTotal(t, n.status()["2"], 1)
	n.start("testnet", "restart", "2").exits(0)
	run.complains(1, `node "2"`, "restart")
	n.run("probe", "--check")
}

func TestEveryMethodEqualsTheSimulatorOnAMesh(t *testing.T) {
	onlyIfThorough(t)
	for entries := range slices.Chunk(catalog.All(), 8) {
		t.Run("from "+entries[0].Name, func(t *testing.T) {
			t.Parallel()
			n, graph := newNetwork(t, installed), writeFile(t, "cactus.csv", cactus)
			n.start("testnet", "up", "--graph", graph, "--period", "1s", "--gateway", "Zürich").exits(0)
			for _, entry := range entries {
				t.Log(entry.Name)
				n.runAsSimulated(graph, entry, arguments(t, entry, graph, "1", "Oslo"))
			}
		})
	}
}
