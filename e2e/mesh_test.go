package e2e

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/torpor/internal/testkit"
)

// ring has one shortest path for every pair, also without any one node or link.
const ring = "source,target,weight\nOslo,Bergen,1.5\nBergen,=Bodø,2\n=Bodø,Alta,4\nAlta,Voss,8\nVoss,Oslo,16\nAlta,Vardø,0\n"

type routingTables map[string]map[string]struct {
	Dist json.Number
	Next *string
}

type pingResult struct {
	Sent, Received int
	Replies        []struct {
		Seconds float64
		Path    []string
	}
	Drops []struct{ Cause, At string }
}

func (n network) ping(status int, args ...string) pingResult {
	n.t.Helper()
	return decode[pingResult](n.start(append([]string{"ping", "--count", "1"}, args...)...).exits(status))
}

// awaitRoutes waits until the live tables are what apsp computes on a graph.
func (n network) awaitRoutes(graph string) {
	n.t.Helper()
	want := routingTables{}
	computed := start(n.t, installed, "sim", "apsp", "--graph", writeFile(n.t, "rest.csv", graph), "--json").exits(0)
	for name, node := range decode[struct {
		Nodes map[string]struct{ Output routingTables }
	}](computed).Nodes {
		want[name] = node.Output["routes"]
	}
	await(n.t, func() error {
		live := n.start("routes", "--live").exits(0)
		if !reflect.DeepEqual(decode[struct{ Routes routingTables }](live).Routes, want) {
			return fmt.Errorf("the live routes are %s", &live.stdout)
		}
		return nil
	})
}

func without(graph, word string) string {
	return strings.Join(slices.DeleteFunc(strings.SplitAfter(graph, "\n"), func(line string) bool { return strings.Contains(line, word) }), "")
}

func upAsMesh(t *testing.T) network {
	n := newNetwork(t, installed)
	n.start("testnet", "up", "--graph", writeFile(t, "ring.csv", ring), "--period", "500ms", "--gateway", "Oslo", "--mains", "Voss").exits(0)
	return n
}

func TestAMeshSleepsCarriesPacketsAndRuns(t *testing.T) {
	t.Parallel()
	n := upAsMesh(t)
	n.start("routes", "--live", "--check").exits(0)
	n.awaitRoutes(ring)
	start(t, installed, "routes", "--live", "Oslo", "Voss", "--net", n.dir).shows("Oslo Voss 15.5 Bergen", "runner-up Voss 16 1 longer by 0.5")
	start(t, installed, "routes", "--live", "Alta", "Oslo", "--net", n.dir).shows("leads back through Alta")
	got := n.ping(0, "Vardø", "Oslo", "--count", "2", "--interval", "10ms")
	if got.Sent != 2 || got.Received != 2 || got.Replies[1].Seconds <= 0 || !slices.Equal(got.Replies[1].Path, []string{"Vardø", "Alta", "=Bodø", "Bergen", "Oslo"}) {
		t.Errorf("got %+v", got)
	}
	if series := scrape(t, n.status()["Bergen"]); series["torpor_mesh_packets_forwarded_total"] < 4 || series[`torpor_mesh_meetings_kept_total{peer="Oslo"}`] == 0 || series["torpor_mesh_routes"] != 5 {
		t.Errorf("got %v", series)
	}

	sleeps := func() bool {
		nodes := n.status()
		node, mains := nodes["Bergen"], nodes["Voss"].Mesh
		return node.State == "alive" && node.Mesh.State == "asleep" && node.Mesh.NextWake > 0 && node.Mesh.Share < 0.5 && node.Mesh.Period == 0.5 &&
			node.Mesh.Root == "Oslo" && node.Mesh.Address.IsPrivate() && node.Mesh.Address != mains.Address && mains.State == "awake" && mains.Share > 0.99
	}
	testkit.Eventually(t, "the routers sleep", sleeps)
	for _, args := range [][]string{{"sssp/sweep", "--source", "Oslo", "--slot", "5ms"}, {"diameter/hybrid"}} {
		live := n.run(append(args, "--check")...)
		simulated := decode[result](start(t, installed, append([]string{"sim", "--json", "--graph", n.dir + "/graph.csv"}, args[:min(len(args), 3)]...)...).exits(0))
		if !live.Check.Passed || live.Cost != simulated.Cost {
			t.Errorf("%s costs %+v, and %+v in the simulator", live.Algorithm, live.Cost, simulated.Cost)
		}
	}
	testkit.Eventually(t, "they sleep again, with the overlay closed", sleeps)
}

type meshStatus struct {
	State, Root string
	Period      float64 `json:"period_seconds"`
	Share       float64 `json:"radio_on_share"`
	NextWake    float64 `json:"next_wake_seconds"`
	Address     netip.Addr
}

func TestAMeshRepairsItself(t *testing.T) {
	t.Parallel()
	n := upAsMesh(t)
	n.start("testnet", "cut", "Bergen", "=Bodø").exits(0)
	n.awaitRoutes(without(ring, "Bergen,=Bodø"))
	n.start("testnet", "heal", "Bergen", "=Bodø").exits(0)
	n.awaitRoutes(ring)

	n.start("testnet", "kill", "Oslo").exits(0)
	n.awaitRoutes(without(ring, "Oslo"))
	testkit.Eventually(t, "status tells down from searching", func() bool {
		nodes := n.status()
		return nodes["Oslo"].State == "down" && nodes["Bergen"].State == "alive" && nodes["Bergen"].Mesh.State == "searching" && nodes["Alta"].Mesh.State != "searching"
	})
	if got := n.ping(1, "Alta", "Oslo", "--timeout", "200ms"); got.Received != 0 || got.Drops[0].Cause != "no_route" || got.Drops[0].At != "Alta" {
		t.Errorf("got %+v", got)
	}
	if dropped := scrape(t, n.status()["Alta"])[`torpor_mesh_packets_dropped_total{cause="no_route"}`]; dropped != 1 {
		t.Errorf("%v drops are counted", dropped)
	}
	n.start("ping", "Oslo", "Alta").complains(1, `"Oslo"`, "not running")
	n.start("testnet", "kill", "Alta").exits(0)
	if got := n.run("apsp", "--survivors", "--check"); !got.Check.Passed || !slices.Equal(got.LeftOut.Nodes, []string{"Alta", "Oslo", "Vardø", "Voss"}) {
		t.Errorf("a run on a split mesh left out %+v", got.LeftOut)
	}
	n.start("testnet", "restart", "Oslo", "Alta").exits(0)
	n.awaitRoutes(ring)
}

func TestWhatIsNoMeshIsRefused(t *testing.T) {
	t.Parallel()
	n := newNetwork(t, installed)
	for _, period := range []string{"0", "99ms", "61m", "-1s"} {
		n.start("testnet", "up", "--graph", "path:2", "--period", period).complains(2, "--period", "100ms to 1h")
	}
	n.start("testnet", "up", "--graph", "path:2", "--gateway", "0").complains(2, "add --period")
	n.start("testnet", "up", "--graph", "path:2", "--period", "1s", "--gateway", "0,7").complains(2, "--gateway", `"7"`)

	hosts := writeFile(t, "hosts.csv", "node,host\n0,a.example\n1,b.example\n")
	n.start("init", "--graph", "path:2", "--target", "systemd", "--hosts", hosts, "--period", "5s", "--gateway", "1").exits(0)
	n.start("init", "--period", "5s", "--port", "7100").exits(0)
	if text, _ := os.ReadFile(n.dir + "/systemd/b.example/nodes/1/node.yaml"); !strings.Contains(string(text), "mesh:\n  period: 5s\n  gateway: true\n") {
		t.Errorf("the config is:\n%s", text)
	}
	n.start("init", "--period", "6s").complains(2, "a period of 5s")
	n.start("init", "--gateway", "0").complains(2, "other gateways")
	n.start("ping", "0", "9").complains(2, `"9"`)
	n.start("ping", "0", "1", "--count", "0").complains(2, "--count")

	plain := newNetwork(t, installed)
	plain.start("init", "--graph", "path:2", "--target", "systemd", "--hosts", hosts).exits(0)
	plain.start("init", "--period", "5s").complains(2, "no period")
	plain.start("ping", "0", "1").complains(2, "not a mesh")
	plain.start("routes", "--live").complains(2, "not a mesh")
}

func TestAShortSoakOfAMesh(t *testing.T) {
	onlyIfThorough(t)
	report := decode[struct{ Faults []struct{ Right int } }](
		start(t, installed, "testnet", "soak", "--graph", "grid:3x3,weights=1..9", "--period", "500ms", "--runs", "9", "--busy", "0", "--json").exits(0))
	if len(report.Faults) != 9 || slices.ContainsFunc(report.Faults, func(f struct{ Right int }) bool { return f.Right != 1 }) {
		t.Errorf("got %+v", report)
	}
}
