package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "example.com/torpor/"

// layers lists package prefixes from the top down. The longest that fits decides.
var layers = [][]string{
	{"cmd", "examples", "e2e"},
	{"internal/cli"},
	{"internal/lab"},
	{"testnet", "deploy"},
	{"internal/console", "internal/node"},
	{"internal/contract", "testnet/sim", "algos/internal/algotest"},
	{"algos/catalog", "algos/check"},
	{"algos/"},
	{"algos", "clock", "transport"},
	{"graph", "internal/textfile", "internal/safefile", "internal/batch", "internal/wire", "internal/testkit"},
}

func layerOf(pkg string) int {
	layer, longest := -1, 0
	for i, prefixes := range layers {
		for _, prefix := range prefixes {
			if strings.HasPrefix(pkg, prefix) && len(prefix) > longest {
				layer, longest = i, len(prefix)
			}
		}
	}
	return layer
}

// sideOf returns the folder under internal that holds a package.
func sideOf(pkg string) string { return strings.Split(pkg, "/")[1] }

// pure lists what a node program may import from outside the project: nothing with I/O, time or shared state.
var pure = []string{"cmp", "container/heap", "errors", "fmt", "iter", "maps", "math", "math/bits", "math/rand/v2", "slices", "sort"}

func TestImportsPointDown(t *testing.T) {
	list, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	programs, models := layerOf("algos/sssp"), layerOf("clock")
	for line := range strings.Lines(string(list)) {
		imports := strings.Fields(line)
		pkg := strings.TrimPrefix(imports[0], module)
		if layerOf(pkg) < 0 {
			t.Errorf("%s belongs to no layer", pkg)
		}
		for _, path := range imports[1:] {
			imported, ours := strings.CutPrefix(path, module)
			var refusal string
			switch from, to := layerOf(pkg), layerOf(imported); {
			case ours && to < from:
				refusal = "that points up"
			case ours && from == to && from == layerOf("internal/node") && sideOf(pkg) != sideOf(imported):
				refusal = "what runs at the operator's and what runs on a node share only internal/contract"
			case ours && from == models && to == models:
				refusal = "the node model, the clock and the transport must not know one another"
			case from == programs && (ours && !strings.HasPrefix(imported, "algos") || !ours && !slices.Contains(pure, imported)):
				refusal = "a node program knows only its node"
			case ours && pkg == "testnet/sim" && imported != "algos" && imported != "graph":
				refusal = "the simulator stands on algos and graph alone"
			case (pkg == "clock" || pkg == "internal/node/engine" || strings.HasPrefix(pkg, "internal/node/mesh")) && slices.Contains([]string{"net", "os", "sync"}, imported):
				refusal = "it must run in virtual time"
			case strings.HasPrefix(pkg, "internal/node/mesh") && ours && !strings.HasPrefix(imported, "internal/node/mesh") && !slices.Contains([]string{"clock", "graph", "internal/wire"}, imported):
				refusal = "a mesh needs no coordinator, overlay, store or admin call"
			case imported == "internal/testkit" || imported == "algos/internal/algotest":
				refusal = "that is for tests"
			default:
				continue
			}
			t.Errorf("%s imports %s, but %s", pkg, imported, refusal)
		}
	}
}

// What a daemon links, it pays for in memory, once for every node.
func TestTheDaemonLinksNothingThatOnlyCtlNeeds(t *testing.T) {
	list, err := exec.Command("go", "list", "-deps", "../cmd/noded").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range []string{module + "graph/read", module + "deploy", module + "internal/console/report", module + "testnet/sim", "github.com/spf13/cobra", "testing"} {
		if slices.Contains(strings.Fields(string(list)), pkg) {
			t.Errorf("noded links %s", pkg)
		}
	}
}
