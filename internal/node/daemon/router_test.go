package daemon

import (
	"log/slog"
	"slices"
	"testing"
	"time"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/node/mesh/route"
	"example.com/torpor/internal/testkit"
)

func TestRoutersFindALateNodeAndCarryPacketsDuringARun(t *testing.T) {
	const late = 3
	c := startClusterAs(t, "path:4", &netdir.Mesh{Period: 200 * time.Millisecond}, func(id int, _ *config.Node) bool { return id != late })
	must(c.AwaitShortest(t.Context(), c.graph, &runs.LeftOut{Nodes: []string{"3"}}, 100))(t)
	if got := must(c.Ping(t.Context(), 0, late, 0))(t); got.Cause != "unknown_destination" || got.DroppedAt != "0" {
		t.Errorf("a ping to a node that has never run: %+v", got)
	}
	c.launch(must(New(must(config.Load(c.Dir.Config(late)))(t), slog.New(slog.DiscardHandler)))(t))
	must(c.AwaitShortest(t.Context(), c.graph, nil, 100))(t)

	nap := request("probe/exchange")
	nap.Slot = new(time.Hour)
	if err := c.Submit(t.Context(), nap); err != nil {
		t.Fatal(err)
	}
	testkit.Eventually(t, "the run has begun", func() bool { return must(c.Scrape(t.Context(), late))(t)["torpor_awake_rounds_total"] > 0 })
	if got := must(c.Ping(t.Context(), 0, late, 30*time.Second))(t); !slices.Equal(got.Path, []string{"0", "1", "2", "3"}) {
		t.Errorf("a ping during a run: %+v", got)
	}
	must(c.Cancel(t.Context(), nap.ID))(t)
	if record := c.run(request("sssp/bellman-ford")); record.Status != runs.Done || record.Check(c.graph) != nil {
		t.Errorf("got %s: %s", record.Status, record.Error)
	}
	if bound := must(c.Scrape(t.Context(), late))(t)["torpor_clock_error_seconds"]; bound != 0 {
		t.Errorf("after a run, a clock that nobody keeps has an error of %v", bound)
	}
}

// Hosts files and peers will hold these addresses, so they must never change.
func TestAMeshAddressIsFixed(t *testing.T) {
	if got := meshAddress([]byte("key"), route.IDOf("Oslo")).String(); got != "fd2c:70e1:2b7a:0:4315:2cc9:7f45:7f27" {
		t.Errorf("got %s", got)
	}
}
