package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

type history struct {
	Runs []struct{ ID, Algorithm, Status, Coordinator string }
}

func TestRunsAreStoredAndReachedThroughAnyNode(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "cycle:4,weights=1..9")
	reported := network.start("run", "sssp", "--source", "1").exits(0)
	first := decode[result](reported)
	network.start("testnet", "kill", "0", "1", "2", "3").exits(0)
	network.start("runs").complains(1, "not running")
	network.start("testnet", "restart", "2").exits(0)
	if shown := network.start("show", first.ID).exits(0); shown.stdout.String() != reported.stdout.String() {
		t.Errorf("reported:\n%s\nstored:\n%s", &reported.stdout, &shown.stdout)
	}
	network.start("show", first.ID, "--check").shows(`"passed": true`)
	network.start("show", "no-such-run").complains(2, "no node holds such a run", "of those that answered")
	network.start("testnet", "up").exits(0)

	id := decode[result](network.start(append(endless, "--detach", "--via", "3")...).exits(0)).ID
	awaitRounds(t, network.status()["1"], 3)
	network.start("show", id, "--via", "1").shows(`"status": "running"`)
	network.start("run", "probe").complains(1, "ctl cancel "+id)
	network.start("cancel", id, "--via", "1").shows(`"status": "cancelled"`)
	network.start("show", id, "--wait").complains(1, "cancelled")

	last := decode[result](network.start("run", "mst/low-energy", "--detach", "--slot", "1ms").exits(0)).ID
	out := filepath.Join(t.TempDir(), "tree.csv")
	network.start("show", last, "--wait", "--check", "--out", out).shows(`"passed": true`)
	start(t, installed, "graph", "info", out, "--json").shows(`"nodes": 4`, `"edges": 3`)
	for _, via := range []string{"0", "1", "2", "3"} {
		var got []string
		for _, run := range decode[history](network.start("runs", "--via", via).exits(0)).Runs {
			if run.Status != "failed" { // only the node that was asked knows of the refused run
				got = append(got, run.ID, run.Status)
			}
		}
		if want := strings.Join([]string{last, "done", id, "cancelled", first.ID, "done"}, " "); strings.Join(got, " ") != want {
			t.Errorf("through node %s: got %v, want %s", via, got, want)
		}
	}
}

func TestADamagedStoreStopsItsNodeAndStaysAsItIs(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:2")
	network.start("testnet", "kill", "1").exits(0)
	path := filepath.Join(network.dir, "nodes", "1", "store.db")
	if err := os.Truncate(path, 9000); err != nil {
		t.Fatal(err)
	}
	network.start("testnet", "up").complains(1, `node "1"`, "store.db is damaged", "move it away")
	if info, err := os.Stat(path); err != nil || info.Size() != 9000 {
		t.Errorf("the file has changed: %v", err)
	}
}

func TestRenewedCertificatesWorkBesideOldOnes(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:3")
	network.start("renew", "--days", "7").exits(0)
	network.start("testnet", "restart", "1").exits(0)
	network.run("probe", "--check")
	nodes := network.status()
	renewed, old := nodes["1"], nodes["2"]
	if left := time.Until(renewed.Expires); left > 7*24*time.Hour || left < 6*24*time.Hour || time.Until(old.Expires) < 365*24*time.Hour ||
		!strings.Contains(strings.Join(renewed.Warnings, " "), "ctl renew") ||
		scrape(t, renewed)["torpor_certificate_expiry_timestamp_seconds"] != float64(renewed.Expires.Unix()) {
		t.Errorf("got %+v and %+v", renewed, old)
	}
}

func TestANetworkWithNoRunsSaysSo(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:2")
	for _, args := range [][]string{{"show"}, {"routes"}, {"report", "--out", "page.html"}} {
		network.start(args...).complains(2, "no run yet")
	}
}
