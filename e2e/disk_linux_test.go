package e2e

import (
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// fillDisk makes every write to a node's store fail, as on a full disk.
func fillDisk(t *testing.T, node nodeStatus) {
	t.Helper()
	limit := unix.Rlimit{Cur: 1, Max: 1}
	if err := unix.Prlimit(node.PID, unix.RLIMIT_FSIZE, &limit, nil); err != nil {
		t.Skip(err)
	}
}

func TestAFullDiskIsNamedAndLosesNothing(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:3")
	nodes, before := network.status(), network.run("probe")

	fillDisk(t, nodes["2"])
	r := network.run("sssp", "--source", "0", "--check")
	if notes := strings.Join(r.Notes, "\n"); !strings.Contains(notes, `will repeat the setup: node "2": cannot write`) || !strings.Contains(notes, `not stored everywhere: node "2"`) {
		t.Errorf("the notes are %q", r.Notes)
	}
	if warnings := network.status()["2"].Warnings; !strings.Contains(strings.Join(warnings, " "), "make room on its disk") {
		t.Errorf("the status warns of %q", warnings)
	}
	network.start("run", "probe", "--via", "2").complains(1, `node "2": cannot write to`, "store.db")

	fillDisk(t, nodes["0"])
	network.run("probe", "--check") // the next node coordinates

	network.start("testnet", "restart", "2").exits(0)
	network.start("show", before.ID, "--via", "2").shows(`"status": "done"`)
	network.start("show", r.ID).shows(`"status": "done"`)
	if network.run("sssp", "--source", "0", "--check").SetupReused {
		t.Error("the layers were reused although one node could not keep its share")
	}
}
