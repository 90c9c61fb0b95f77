package deploy

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"example.com/torpor/internal/testkit"
)

// withMocks returns a PATH that starts with some shell scripts, by name.
func withMocks(t *testing.T, scripts map[string]string) string {
	path := os.Getenv("PATH")
	for name, script := range scripts {
		path = filepath.Dir(tempFile(t, name, "#!/bin/sh\n"+script)) + ":" + path
	}
	return "PATH=" + path
}

func TestThePrintedStepInstallsABundleAndGuardsKeys(t *testing.T) {
	root, temp := t.TempDir(), t.TempDir()
	mocks := withMocks(t, map[string]string{"ssh": `shift; exec sh -c "$*"`, "sudo": `exec "$@"`})
	install := func(result *Result) (string, error) {
		step := exec.Command("sh", "-c", result.Steps[slices.IndexFunc(result.Hosts, func(h Host) bool { return h.Host == "a.example" })])
		step.Env = []string{mocks, "DESTDIR=" + root, "TMPDIR=" + temp}
		output, err := step.CombinedOutput()
		return string(output), err
	}
	wantUnits := func(result *Result, want int) {
		t.Helper()
		output, err := install(result)
		if units, _ := os.ReadDir(root + "/etc/systemd/system"); err != nil || len(units) != want {
			t.Fatalf("got the units %v: %v\n%s", units, err, output)
		}
	}
	dir, result := initPath(t, systemd)
	wantUnits(result, 2)
	result, err := Init(dir.Path, nil, Options{Hosts: hostsFile(t, "0,b.example\n1,a.example\n2,b.example\n")})
	check(t, err)
	wantUnits(result, 1)

	_, stranger := initPath(t, systemd)
	if output, err := install(stranger); err == nil || !strings.Contains(output, "keys of another network") {
		t.Errorf("got %v: %s", err, output)
	}
	files := snapshot(t, root)
	if paths := holders(files, snapshot(t, dir.Path)["nodes/1/node.key"]); len(paths) != 1 {
		t.Errorf("the key is in %q", paths)
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("the step left %v on the host", left)
	}
}

func TestForwardsMatchTheIndexAndEndWithTheScript(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	dir, _ := initPath(t, kubernetes)
	log := tempFile(t, "log", "")
	script := exec.Command(dir.Path + "/kubernetes/forward.sh")
	// The first forward to each pod ends at once, as if the pod had restarted.
	script.Env = []string{"LOG=" + log, withMocks(t, map[string]string{"kubectl": `seen=$(grep -cF -e "$*" "$LOG"); echo $$ "$*" >>"$LOG"; [ $seen = 0 ] || exec sleep 30`})}
	check(t, script.Start())
	t.Cleanup(func() { _ = script.Process.Signal(syscall.SIGTERM) })
	var calls string
	testkit.Eventually(t, "each forward is made twice", func() bool {
		text, _ := os.ReadFile(log)
		calls = string(text)
		return strings.Count(calls, "\n") == 2*len(dir.Nodes)
	})
	for id, node := range dir.Nodes {
		host, port, _ := strings.Cut(node.Admin, ":")
		if want := fmt.Sprintf("--namespace mesh port-forward --address %s pod/node-%d-0 %s:7000", host, id, port); strings.Count(calls, want) != 2 {
			t.Errorf("want %q twice in:\n%s", want, calls)
		}
	}
	check(t, script.Process.Signal(syscall.SIGTERM))
	_ = script.Wait()
	for line := range strings.Lines(calls) {
		pid, err := strconv.Atoi(strings.Fields(line)[0])
		if err != nil || syscall.Kill(pid, 0) == nil {
			t.Errorf("still running: %s", line)
		}
	}
}
