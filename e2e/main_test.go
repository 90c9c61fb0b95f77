// Package e2e tests the built commands as their users run them, on real daemons.
package e2e

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/testkit"
)

const commandTimeout = 2 * time.Minute

// installed is a ctl with noded beside it. extended is a ctl alone, with more algorithms in its catalog.
var installed, extended string

func TestMain(m *testing.M) {
	// Most of these tests wait for rounds or timeouts, so more of them than there are cores can run at once.
	_ = flag.Set("test.parallel", "8")
	folder, err := os.MkdirTemp("", "torpor-e2e-")
	if err == nil {
		err = build(folder)
	}
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	_ = os.RemoveAll(folder)
	os.Exit(status)
}

func build(folder string) error {
	installed, extended = filepath.Join(folder, "bin", "ctl"), filepath.Join(folder, "extended", "ctl")
	overlay, err := extendCatalog(folder)
	if err != nil {
		return err
	}
	for _, args := range [][]string{
		{"build", "-o", filepath.Dir(installed) + "/", "../cmd/..."},
		{"build", "-o", extended, "-overlay", overlay, "../cmd/ctl"},
	} {
		if output, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			return fmt.Errorf("go %v: %w\n%s", args, err, output)
		}
	}
	return nil
}

// extendCatalog makes the edit that the docs describe, as a build overlay: an import, and a line per algorithm.
func extendCatalog(folder string) (overlay string, err error) {
	original, err := filepath.Abs("../algos/catalog/catalog.go")
	if err != nil {
		return "", err
	}
	source, err := os.ReadFile(original)
	if err != nil {
		return "", err
	}
	edited := strings.NewReplacer(
		"import (\n", "import (\n\"example.com/torpor/examples/colouring\"\n\"example.com/torpor/e2e/testdata/trouble\"\n",
		"var own = []Entry{", "var own = []Entry{\n{Program: colouring.Greedy},\n"+
			"{Program: trouble.Chatter},\n{Program: trouble.Panic},\n{Program: trouble.Deadlock},\n{Program: trouble.StoodUp},\n{Program: trouble.Sulk},\n"+
			"{Program: trouble.Mob},\n{Program: trouble.Murmur},\n{Program: trouble.Hubbub},\n",
	).Replace(string(source))
	replacement, overlay := filepath.Join(folder, "catalog.go"), filepath.Join(folder, "overlay.json")
	if err := os.WriteFile(replacement, []byte(edited), 0o644); err != nil {
		return "", err
	}
	return overlay, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, original, replacement), 0o644)
}

// dependOnSources reads the commands' folders. go test cannot see into a build,
// but it does drop a cached result when a folder that a test has read changes.
var dependOnSources = sync.OnceFunc(func() {
	for _, folder := range []string{"../cmd", "../deploy", "../internal", "../examples", "../clock", "../transport", "testdata"} {
		_ = filepath.WalkDir(folder, func(string, fs.DirEntry, error) error { return nil })
	}
})

// process is a command that a test has started.
type process struct {
	t *testing.T
	*exec.Cmd
	stdout, stderr bytes.Buffer
	// temp is its TMPDIR and its working directory.
	temp string
}

func start(t *testing.T, binary string, args ...string) *process {
	t.Helper()
	dependOnSources()
	ctx, cancel := context.WithTimeout(context.Background(), commandTimeout)
	t.Cleanup(cancel)
	p := &process{t: t, Cmd: exec.CommandContext(ctx, binary, args...), temp: t.TempDir()}
	// With no PATH, a noded installed on this machine stays out of the test.
	p.Stdout, p.Stderr, p.Dir, p.Env = &p.stdout, &p.stderr, p.temp, []string{"TMPDIR=" + p.temp}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

// exits waits for the process and checks its exit status.
func (p *process) exits(status int) *process {
	p.t.Helper()
	_ = p.Wait()
	if got := p.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v: exit status %d, want %d\n%.2000s\n%s", p.Args[1:], got, status, &p.stdout, &p.stderr)
	}
	return p
}

// complains checks that the process ends with one message, which holds all the fragments.
func (p *process) complains(status int, fragments ...string) {
	p.t.Helper()
	lines := strings.Split(strings.TrimSpace(p.exits(status).stderr.String()), "\n")
	message := lines[len(lines)-1]
	for _, fragment := range append(fragments, filepath.Base(p.Path)+": ") {
		if !strings.Contains(message, fragment) || strings.Contains(p.stderr.String(), "goroutine ") {
			p.t.Errorf("%v: want one message with %q, got:\n%s", p.Args[1:], fragment, &p.stderr)
		}
	}
}

// warns checks that a process which has ended has written all the fragments to standard error.
func (p *process) warns(fragments ...string) {
	p.t.Helper()
	for _, fragment := range fragments {
		if !strings.Contains(p.stderr.String(), fragment) {
			p.t.Errorf("%v: want %q in:\n%s", p.Args[1:], fragment, &p.stderr)
		}
	}
}

func decode[T any](p *process) (document T) {
	p.t.Helper()
	if err := json.Unmarshal(p.stdout.Bytes(), &document); err != nil {
		p.t.Fatalf("%v: %v in:\n%.2000s", p.Args[1:], err, &p.stdout)
	}
	return document
}

// result spells out the documented fields, so that renaming one fails these tests.
type result struct {
	Version   int
	ID        string
	Algorithm string
	Backend   string
	Status    string
	Error     string
	Refused   bool
	LeftOut   struct {
		Nodes []string
		Links [][2]string
	} `json:"left_out"`
	Cost, Setup algos.Cost
	SetupReused bool    `json:"setup_reused"`
	StartedAt   float64 `json:"started_at"`
	WallSeconds float64 `json:"wall_seconds"`
	SlotSeconds float64 `json:"slot_seconds"`
	Replays     int
	Notes       []string
	Check       struct{ Passed bool }
	Nodes       map[string]struct {
		Output     map[string]json.RawMessage
		Awake      int64
		SetupAwake int64      `json:"setup_awake"`
		RadioOn    float64    `json:"radio_on_seconds"`
		Spells     [][3]int64 `json:"awake_spells"`
		Traffic    struct {
			Rounds         int64   `json:"round_bytes"`
			Control        int64   `json:"control_bytes"`
			ControlRadioOn float64 `json:"control_radio_on_seconds"`
		}
	}
	Graph struct {
		Nodes []struct {
			ID, Label string
			Position  struct{ X, Y float64 }
			LeftOut   bool `json:"left_out"`
		}
		Edges []edgeResult
	}
}

type edgeResult struct {
	Source, Target string
	Weight         json.Number
	Messages       []int64
	LeftOut        bool `json:"left_out"`
}

type nodeStatus struct {
	State, Link, Overlay, Admin, Metrics, Run string
	Error                                     string
	PID, Members                              int
	Links                                     map[string]struct {
		Up    bool
		Error string
	}
	Mesh     meshStatus
	Warnings []string
	Expires  time.Time `json:"certificate_expires"`
}

// network is a test network and the ctl that runs it.
type network struct {
	t        *testing.T
	ctl, dir string
}

// newNetwork starts nothing, but stops whatever runs when the test ends.
func newNetwork(t *testing.T, ctl string) network {
	n := network{t, ctl, filepath.Join(t.TempDir(), "net")}
	t.Cleanup(func() { _ = n.start("testnet", "down").Wait() })
	return n
}

func up(t *testing.T, ctl, graph string) network {
	t.Helper()
	n := newNetwork(t, ctl)
	n.start("testnet", "up", "--graph", graph).exits(0)
	return n
}

func (n network) start(args ...string) *process {
	n.t.Helper()
	return start(n.t, n.ctl, append(args, "--net", n.dir, "--json")...)
}

func (n network) run(args ...string) result {
	n.t.Helper()
	return decode[result](n.start(append([]string{"run"}, args...)...).exits(0))
}

func (n network) status() map[string]nodeStatus {
	n.t.Helper()
	return decode[struct{ Nodes map[string]nodeStatus }](n.start("status").exits(0)).Nodes
}

// awaitIdle waits until all nodes are alive, out of any run, and see one another.
func (n network) awaitIdle() {
	n.t.Helper()
	testkit.Eventually(n.t, "every member is alive and idle", func() bool {
		nodes := n.status()
		for _, node := range nodes {
			if node.State != "alive" || node.Run != "" || node.Members != len(nodes) {
				return false
			}
		}
		return true
	})
}

// scrape returns a node's metrics by series, such as `name{label="value"}`.
func scrape(t *testing.T, node nodeStatus) map[string]float64 {
	t.Helper()
	response, err := (&http.Client{Transport: &http.Transport{DisableKeepAlives: true}}).Get(node.Metrics)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return seriesOf(string(page))
}

func seriesOf(page string) map[string]float64 {
	series := map[string]float64{}
	for line := range strings.Lines(page) {
		if cut := strings.LastIndexByte(line, ' '); line[0] != '#' && cut > 0 {
			series[line[:cut]], _ = strconv.ParseFloat(strings.TrimSpace(line[cut:]), 64)
		}
	}
	return series
}

// awaitRounds waits until a node has spent so many more rounds awake.
func awaitRounds(t *testing.T, node nodeStatus, more float64) {
	t.Helper()
	awaitTotal(t, node, scrape(t, node)[awakeRounds]+more)
}

const awakeRounds = "torpor_awake_rounds_total"

func awaitTotal(t *testing.T, node nodeStatus, rounds float64) {
	t.Helper()
	testkit.Eventually(t, "the run is under way", func() bool { return scrape(t, node)[awakeRounds] >= rounds })
}

// thorough says that the long forms of the tests are wanted, as in CI.
func thorough() bool { return os.Getenv("TORPOR_TARGETS") == "1" }

func onlyIfThorough(t *testing.T) {
	t.Helper()
	if !thorough() {
		t.Skip("TORPOR_TARGETS is not 1")
	}
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
