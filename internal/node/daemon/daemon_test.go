package daemon

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/testkit"
)

// These daemons share the test's process, so that the race detector and the leak check see them.
// memberlist's probes finish their timeouts after a shutdown.
func TestMain(m *testing.M) {
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("github.com/hashicorp/memberlist.(*Memberlist).probeNode"))
}

type cluster struct {
	*operator.Network
	t       *testing.T
	graph   *graph.Graph
	daemons []*Daemon
	running sync.WaitGroup
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// startCluster runs a daemon for each node whose config edit lets through.
func startCluster(t *testing.T, spec string, edit func(id int, node *config.Node) bool) *cluster {
	return startClusterAs(t, spec, nil, edit)
}

func startClusterAs(t *testing.T, spec string, mesh *netdir.Mesh, edit func(id int, node *config.Node) bool) *cluster {
	c := &cluster{t: t, graph: must(gen.Generate(spec))(t)}
	plans := make([]netdir.Plan, c.graph.N())
	for id := range plans {
		plans[id].Addresses = netdir.Addresses{Link: testkit.Address(t), Overlay: testkit.Address(t), Admin: testkit.Address(t), Metrics: testkit.Address(t)}
	}
	dir := must(netdir.Create(t.TempDir(), c.graph, plans, mesh))(t)
	c.Network = must(operator.Open(dir.Path))(t)
	for id := range plans {
		c.NeverRelay(id)
	}
	t.Cleanup(func() { c.running.Wait(); c.Close() })
	for id := range plans {
		node := must(config.Load(dir.Config(id)))(t)
		if edit != nil && !edit(id, node) {
			continue
		}
		c.launch(must(New(node, slog.New(slog.DiscardHandler)))(t))
		testkit.Eventually(t, "the node answers", func() bool {
			_, errs := c.Status(t.Context(), api.StatusRequest{}, id)
			return errs[id] == nil
		})
	}
	return c
}

func startMesh(t *testing.T, spec string) *cluster {
	c := startClusterAs(t, spec, &netdir.Mesh{Period: 400 * time.Millisecond}, nil)
	must(c.AwaitShortest(t.Context(), c.graph, nil, 100))(t)
	return c
}

func (c *cluster) launch(d *Daemon) {
	c.daemons = append(c.daemons, d)
	c.running.Go(func() {
		if err := d.Run(c.t.Context()); err != nil {
			c.t.Error(err)
		}
	})
}

func request(algorithm string) runs.Request {
	r := runs.Request{ID: runs.NewID(), Algorithm: algorithm, Seed: 1}
	entry, _ := catalog.Find(algorithm)
	r.Params = map[string]string{}
	for _, param := range entry.Params {
		if value, needed := testkit.ShortRun[param.Name]; needed {
			r.Params[param.Name] = value
		}
	}
	if entry.NeedsSources {
		r.Sources = []string{"1"}
	}
	return r
}

func (c *cluster) run(r runs.Request) *runs.Record {
	return must(c.Run(c.t.Context(), r, func(runs.Progress) {}))(c.t)
}

func wantError(t *testing.T, got string, fragments ...string) {
	t.Helper()
	for _, fragment := range fragments {
		if !strings.Contains(got, fragment) {
			t.Errorf("got %q, want %q in it", got, fragment)
		}
	}
}

func TestEveryMethodPassesItsCheck(t *testing.T) {
	c := startCluster(t, "triangles:6,weights=1..9", nil)
	for _, entry := range catalog.All() {
		r := request(entry.Name)
		if entry.Model == algos.Sleeping {
			r.Slot = new(50 * time.Microsecond)
		}
		for id := range c.graph.N() {
			if entry.Input == algos.PartsAndValues {
				r.Values = append(r.Values, runs.NodeValue{Node: c.graph.Name(id), Part: fmt.Sprint(id / 3), Value: fmt.Sprint(id)})
			}
		}
		if record := c.run(r); record.Status != runs.Done {
			t.Errorf("%s: %s", entry.Name, record.Error)
		} else if err := record.Check(c.graph); err != nil && entry.Check != nil {
			t.Errorf("%s: %v", entry.Name, err)
		}
	}
}

func TestASingleNodeIsANetwork(t *testing.T) {
	c := startCluster(t, "path:1", nil)
	r := request("sssp")
	r.Sources = []string{"0"}
	if record := c.run(r); record.Status != runs.Done || record.Check(c.graph) != nil {
		t.Errorf("got %+v", record)
	}
}

func TestCredentialsGrantOnlyTheirOwnRole(t *testing.T) {
	c := startCluster(t, "path:2", nil)
	target, node, ctx := c.Dir.Nodes[0], c.daemons[1].credentials, t.Context()
	ours := must(c.Dir.Operator())(t)
	foreign := must(pki.NewAuthority())(t)
	stranger := must(pki.Parse(foreign.Certificate, must(foreign.IssueOperator())(t)))(t)
	stranger.Authority = ours.Authority
	client := func(credentials *pki.Credentials, name string) api.Carrier {
		direct := api.NewDirect(credentials)
		direct.Place(name, target.Admin)
		t.Cleanup(direct.Close)
		return direct
	}
	refusal := func(_ any, err error) string {
		if err == nil {
			return "no error"
		}
		return err.Error()
	}
	used := request("probe")
	c.run(used)
	fresh, replayed := must(json.Marshal(request("probe")))(t), must(json.Marshal(used))(t)

	wantError(t, refusal(api.Status.Call(ctx, client(stranger, "0"), "0", api.StatusRequest{})), "unreachable")
	wantError(t, refusal(api.Status.Call(ctx, client(ours, "1"), "1", api.StatusRequest{})), "certificate is valid for")
	wantError(t, refusal(api.Submit.Call(ctx, client(node, "0"), "0", ours.Sign(fresh))), "may not call")
	wantError(t, refusal(api.Watch.Call(ctx, client(node, "0"), "0", api.RunID{Run: used.ID})), "may not call")
	wantError(t, refusal(api.Runs.Call(ctx, client(node, "0"), "0", api.None{})), "may not call")
	wantError(t, refusal(api.Cancel.Call(ctx, client(node, "0"), "0", api.RunID{Run: used.ID})), "may not call")
	wantError(t, refusal(api.Reload.Call(ctx, client(node, "0"), "0", api.None{})), "may not call")
	wantError(t, refusal(api.Release.Call(ctx, client(node, "0"), "0", api.Verdict{RunID: api.RunID{Run: used.ID}})), "not in run")
	wantError(t, refusal(api.Submit.Call(ctx, client(ours, "0"), "0", ours.Sign(replayed))), "submitted before")
	wantError(t, refusal(api.Submit.Call(ctx, client(ours, "0"), "0", ours.Sign(make([]byte, api.MaxRequestBytes)))), "the limit is")
	wantError(t, refusal(api.Enlist.Call(ctx, client(ours, "0"), "0", api.Enlistment{Signed: ours.Sign(fresh)})), "may not call")
	wantError(t, refusal(api.Enlist.Call(ctx, client(node, "0"), "0", api.Enlistment{Signed: node.Sign(fresh)})), "not signed by this network's operator")
	wantError(t, refusal(api.Enlist.Call(ctx, client(node, "0"), "0", api.Enlistment{Signed: ours.Sign(replayed)})), "already left")
}

func TestANodeRefusesAnotherNodesCertificate(t *testing.T) {
	c := startCluster(t, "path:2", func(int, *config.Node) bool { return false })
	node := must(config.Load(c.Dir.Config(0)))(t)
	node.Credentials = must(config.Load(c.Dir.Config(1)))(t).Credentials
	if _, err := New(node, slog.Default()); err == nil || !strings.Contains(err.Error(), `certificate of "1"`) {
		t.Errorf("got %v", err)
	}
	if info := must(os.Stat(node.Credentials.Key))(t); info.Mode().Perm() != 0o600 {
		t.Errorf("the key has mode %v", info.Mode())
	}
}

func TestARunNamesWhatIsWrongWithTheNetwork(t *testing.T) {
	heavier := new(config.Weight(2 * graph.One))
	for want, edit := range map[string]func(int, *config.Node) bool{
		`node "2", a neighbour of "1", has not joined`: func(id int, _ *config.Node) bool { return id != 2 },
		`between "1" and "2" weighs 1 at one end and 2`: func(id int, node *config.Node) bool {
			if id == 2 {
				node.Links[0].Weight = heavier
			}
			return true
		},
		"restore the links": func(_ int, node *config.Node) bool {
			for port := range node.Links {
				node.Links[port].Weight = heavier
			}
			return true
		},
		`the link from "1" to "2" is down`: func(id int, node *config.Node) bool {
			if id == 1 {
				node.Links[1].Address = testkit.Address(t)
			}
			return true
		},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel() // some wait for the network to settle
			wantError(t, startCluster(t, "path:3", edit).run(request("probe")).Error, want)
		})
	}
}

func TestAnotherProtocolIsRefused(t *testing.T) {
	c := startCluster(t, "path:2", func(id int, _ *config.Node) bool { return id == 0 })
	later := must(New(must(config.Load(c.Dir.Config(1)))(t), slog.New(slog.DiscardHandler)))(t)
	later.protocol++
	c.launch(later)
	wantError(t, c.run(request("probe")).Error, `node "1" speaks protocol 3`, "one version")
}

func TestTwoNodesWithOneNameAreRefused(t *testing.T) {
	c := startCluster(t, "path:3", nil)
	c.run(request("probe"))
	twin := must(config.Load(c.Dir.Config(2)))(t)
	twin.Link.Listen, twin.Metrics.Listen, twin.Store = testkit.Address(t), testkit.Address(t), filepath.Join(t.TempDir(), "store.db")
	for _, service := range []*config.Service{&twin.Admin, &twin.Overlay.Service} {
		service.Listen = testkit.Address(t)
		service.Advertise = service.Listen
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	c.running.Go(func() { _ = must(New(twin, slog.New(slog.DiscardHandler)))(t).Run(ctx) })
	testkit.Eventually(t, "a member has seen both", func() bool {
		statuses, _ := c.Status(t.Context(), api.StatusRequest{Probe: true})
		return statuses[0].Problems != nil || statuses[1].Problems != nil
	})
	wantError(t, c.run(request("probe")).Error, `two nodes are called "2"`, twin.Admin.Listen, c.Dir.Nodes[2].Admin)
	stop()
	testkit.Eventually(t, "runs work again", func() bool { return c.run(request("probe")).Status == runs.Done })
}

func TestRunsSubmittedAtOnceThroughTwoNodesHaveAWinner(t *testing.T) {
	t.Run("by the admin ports", func(t *testing.T) { raceRuns(t, startCluster(t, "cycle:4", nil)) })
	t.Run("by the links", func(t *testing.T) { raceRuns(t, startMesh(t, "cycle:4")) })
}

func raceRuns(t *testing.T, c *cluster) {
	c.run(request("probe"))
	for range 5 {
		var both sync.WaitGroup
		var done atomic.Int32
		for _, via := range []string{"0", "2"} {
			network := must(operator.Open(c.Dir.Path))(t)
			both.Go(func() {
				defer network.Close()
				_ = network.Via(via)
				record, err := network.Run(t.Context(), request("probe"), func(runs.Progress) {})
				if err == nil && record.Status == runs.Done {
					done.Add(1)
					err = record.Check(c.graph)
				} else if err == nil {
					err = errors.New(record.Error)
				}
				if err != nil && !strings.Contains(err.Error(), "busy with run") {
					t.Errorf("through node %s: %v", via, err)
				}
			})
		}
		if both.Wait(); done.Load() == 0 {
			t.Error("both runs were refused")
		}
	}
	if record := c.run(request("probe")); record.Status != runs.Done {
		t.Errorf("afterwards: %s", record.Error)
	}
}

func TestAPortTakenDuringSleepFailsTheRun(t *testing.T) {
	c := startCluster(t, "path:2", nil)
	r := request("probe/exchange")
	r.Slot = new(500 * time.Millisecond)
	var squatter net.PacketConn
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	record := must(c.Run(ctx, r, func(runs.Progress) {
		if squatter == nil {
			squatter, _ = net.ListenPacket("udp", c.Dir.Nodes[1].Link)
		}
	}))(t)
	wantError(t, record.Error, `node "1"`, "is in use")
	if squatter != nil {
		squatter.Close()
	}
	if record := c.run(request("probe")); record.Status != runs.Done {
		t.Errorf("after the port was freed: %s", record.Error)
	}
}

func TestAMemberThatMissedItsReleaseIsFreeForTheNextRun(t *testing.T) {
	c := startCluster(t, "path:2", nil)
	c.run(request("probe"))
	operator := must(c.Dir.Operator())(t)
	direct := api.NewDirect(c.daemons[0].credentials)
	defer direct.Close()
	direct.Place("1", c.Dir.Nodes[1].Admin)
	enlist := func(r runs.Request, over string) error {
		_, err := api.Enlist.Call(t.Context(), direct, "1", api.Enlistment{Signed: operator.Sign(must(json.Marshal(r))(t)), Over: over})
		return err
	}
	failed := request("probe")
	if err := enlist(failed, ""); err != nil {
		t.Fatal(err)
	}
	// While a heartbeat waits, the member does not ask whether its run goes on.
	defer c.daemons[1].attend(api.Caller{Holder: pki.Holder{Name: "0"}}, api.RunID{Run: failed.ID})()
	wantError(t, fmt.Sprint(enlist(request("probe"), "")), "busy with run "+failed.ID)
	if err := enlist(request("probe"), failed.ID); err != nil {
		t.Error(err)
	}
}

func TestAReleaseThatOvertakesItsRollCallLeavesNobodyInTheRun(t *testing.T) {
	c := startCluster(t, "path:2", nil)
	r, caller, member := request("probe"), api.Caller{Holder: pki.Holder{Name: "0"}}, c.daemons[1]
	_, _ = member.release(t.Context(), caller, api.Verdict{RunID: api.RunID{Run: r.ID}})
	_, err := member.enlist(t.Context(), caller, api.Enlistment{Signed: must(c.Dir.Operator())(t).Sign(must(json.Marshal(r))(t))})
	wantError(t, fmt.Sprint(err), "already left")
}
