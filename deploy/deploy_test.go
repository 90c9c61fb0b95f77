package deploy

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/config"
)

// noded is a real one, since Init inspects it and install.sh runs it.
var noded string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "torpor-deploy-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	noded = filepath.Join(folder, "noded")
	if output, err := exec.Command("go", "build", "-ldflags=-s", "-o", noded, "../cmd/noded").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func path3(t *testing.T) *graph.Graph {
	g, err := gen.Generate("path:3")
	check(t, err)
	return g
}

func tempFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o755))
	return path
}

func hostsFile(t *testing.T, rows string) string { return tempFile(t, "hosts.csv", "node,host\n"+rows) }

// initPath deploys a path of three nodes. For systemd, 0 and 1 share a host.
func initPath(t *testing.T, target string) (*netdir.Dir, *Result) {
	t.Helper()
	path, options := filepath.Join(t.TempDir(), "it's a net"), Options{Target: target, Daemon: noded, Name: "mesh"}
	if target == systemd {
		options.Hosts = hostsFile(t, "0,a.example\n1,A.example.\n2,[2001:db8::1]\n")
	}
	result, err := Init(path, path3(t), options)
	check(t, err)
	dir, err := netdir.Open(path)
	check(t, err)
	return dir, result
}

// snapshot reads a folder's files, but for the binaries.
func snapshot(t *testing.T, folder string) map[string][]byte {
	files := map[string][]byte{}
	check(t, fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "noded" {
			files[path], err = os.ReadFile(filepath.Join(folder, path))
		}
		return err
	}))
	return files
}

// holders lists the files that hold some contents, plainly or in base64.
func holders(files map[string][]byte, data []byte) (paths []string) {
	for path, text := range files {
		if bytes.Contains(text, data) || bytes.Contains(text, []byte(base64.StdEncoding.EncodeToString(data))) {
			paths = append(paths, path)
		}
	}
	return paths
}

func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	if !bytes.Contains(text, []byte(old)) {
		t.Fatalf("%s lacks %q", path, old)
	}
	check(t, os.WriteFile(path, bytes.Replace(text, []byte(old), []byte(replacement), 1), 0o644))
}

func forEachTarget(t *testing.T, test func(t *testing.T, dir *netdir.Dir, copies int)) {
	for target, copies := range map[string]int{compose: 1, systemd: 2, kubernetes: 2} {
		t.Run(target, func(t *testing.T) {
			t.Parallel()
			dir, _ := initPath(t, target)
			test(t, dir, copies)
		})
	}
}

func TestKeysGoOnlyWhereTheyMust(t *testing.T) {
	forEachTarget(t, func(t *testing.T, dir *netdir.Dir, copies int) {
		files := snapshot(t, dir.Path)
		for key, want := range map[string]int{"ca.key": 1, "operator.key": 1, "nodes/2/node.key": copies} {
			paths := holders(files, files[key])
			if len(paths) != want {
				t.Errorf("%s is in %q", key, paths)
			}
			for _, path := range paths {
				if info, err := os.Stat(filepath.Join(dir.Path, path)); err != nil || info.Mode() != secretMode || strings.Contains(path, "a.example") {
					t.Errorf("%s holds %s: %v, %v", path, key, info, err)
				}
			}
		}
	})
}

func TestInitAgainChangesNothingButCarriesRenewals(t *testing.T) {
	forEachTarget(t, func(t *testing.T, dir *netdir.Dir, copies int) {
		before := snapshot(t, dir.Path)
		_, err := Init(dir.Path, path3(t), Options{})
		check(t, err)
		if !maps.EqualFunc(before, snapshot(t, dir.Path), bytes.Equal) {
			t.Error("a second call changed the folder")
		}

		check(t, dir.Renew(time.Now().Add(time.Hour)))
		_, err = Init(dir.Path, nil, Options{})
		check(t, err)
		after := snapshot(t, dir.Path)
		const certificate = "nodes/2/node.pem"
		if stale, fresh := holders(after, before[certificate]), holders(after, after[certificate]); stale != nil || len(fresh) != copies {
			t.Errorf("the old certificate is in %q, and the new one in %q", stale, fresh)
		}
		for path, old := range before {
			restarts := path == "compose.yaml" || path == "kubernetes/statefulsets.yaml"
			if same := bytes.Equal(old, after[path]); same && restarts || !same && filepath.Ext(path) == ".key" {
				t.Errorf("%s: unchanged is %v", path, same)
			}
		}
	})
}

func TestMovingANodeKeepsEditsAndTheOthersPorts(t *testing.T) {
	dir, _ := initPath(t, systemd)
	edit(t, dir.Config(1), "awake_watts: 0.06", "awake_watts: 2 # measured")
	result, err := Init(dir.Path, nil, Options{Hosts: hostsFile(t, "0,b.example\n1,a.example\n2,a.example\n")})
	check(t, err)
	if got := fmt.Sprint(result.Hosts[0].Nodes, result.Hosts[0].UDP, result.Warnings); !strings.Contains(got, "[1 2] [7002 7003 7006 7007] [2001:db8::1 has no node") {
		t.Errorf("got %s", got)
	}
	files := snapshot(t, dir.Path)
	node, err := config.Load(dir.Path + "/systemd/a.example/nodes/1/node.yaml")
	check(t, err)
	if node.Power.AwakeWatts != 2 || !bytes.Contains(files["nodes/1/node.yaml"], []byte("# measured")) || node.Admin.Advertise != "a.example:7004" ||
		node.Links[0].Address != "b.example:7002" || node.Links[1].Address != "a.example:7002" || node.Overlay.Seeds[0] != "b.example:7003" {
		t.Errorf("got %+v", node)
	}
	if paths := holders(files, files["nodes/0/node.key"]); len(paths) != 2 || !bytes.Contains(files["network.json"], []byte("b.example:7000")) {
		t.Errorf("the moved node's key is in %q, and the index is %s", paths, files["network.json"])
	}
	if bundles, _ := os.ReadDir(dir.Path + "/systemd"); len(bundles) != 2 {
		t.Errorf("got the bundles %v", bundles)
	}
}

func TestAnEditedFileIsKeptAside(t *testing.T) {
	dir, _ := initPath(t, compose)
	edit(t, dir.Path+"/compose.yaml", "unless-stopped", "always # mine")
	edit(t, dir.Path+"/.env", "3000", "3001 # mine")
	result, err := Refresh(dir.Path)
	check(t, err)
	files := snapshot(t, dir.Path)
	if kept := holders(files, []byte("# mine")); len(kept) != 2 || bytes.Contains(files["compose.yaml"], []byte("# mine")) || !strings.Contains(fmt.Sprint(result.Warnings), "compose.yaml.edited-") {
		t.Errorf("the edits are in %q, with the warnings %q", kept, result.Warnings)
	}
}

func TestBadOptionsWriteNothing(t *testing.T) {
	hosts := func(rows string) Options { return Options{Target: systemd, Hosts: hostsFile(t, rows)} }
	for want, options := range map[string]Options{
		"name a target":                     {},
		`"swarm"; use compose`:              {Target: "swarm"},
		"needs --hosts":                     {Target: systemd},
		"leave out --hosts":                 {Target: compose, Hosts: "hosts.csv"},
		"--name is":                         {Target: compose, Name: "My Net"},
		"Prometheus has 9090":               {Target: compose, Port: 9090},
		"Grafana has 3000":                  {Target: compose, Port: 2989},
		`"2001:db8::1" cannot be a kube`:    {Target: kubernetes, Hosts: hostsFile(t, "0,2001:db8::1\n")},
		`"vm-" cannot be a kube`:            {Target: kubernetes, Hosts: hostsFile(t, "0,vm-\n")},
		"--port is 80":                      {Target: compose, Port: 80},
		`node "2" would get a port above`:   {Target: compose, Port: 32760},
		"--image is for":                    {Target: compose, Image: "torpor"},
		"in lower case":                     {Target: kubernetes, Image: "a b"},
		"CGO_ENABLED=0":                     {Target: compose, Daemon: tempFile(t, "noded", "#!/bin/sh\n")},
		"neither noded nor ctl":             {Target: compose, Daemon: os.Args[0]},
		`hosts.csv: node "2" has no row`:    hosts("0,a\n1,a\n"),
		`csv:3: "9" is not a node`:          hosts("0,a\n9,a\n"),
		`csv:3: node "0" has a row already`: hosts("0,a\n0,b\n"),
		`csv:2: "a:22" is no host`:          hosts("0,a:22\n"),
		`"$(id)" is no host`:                hosts("0,$(id)\n"),
		`"192.0.2.256" is no host`:          hosts("0,192.0.2.256\n"),
		"0.0.0.0 is not an address":         hosts("0,0.0.0.0\n"),
		"could not reach each other":        hosts("0,a\n1,localhost\n"),
	} {
		if options.Daemon == "" {
			options.Daemon = noded
		}
		path := filepath.Join(t.TempDir(), "net")
		if _, err := Init(path, path3(t), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := os.Stat(path); err == nil {
			t.Errorf("%q left a folder", want)
		}
	}
}

func TestAFolderInUseIsLeftAsItIs(t *testing.T) {
	dir, _ := initPath(t, compose)
	ring, err := gen.Generate("cycle:3")
	check(t, err)
	refuses := func(want string, g *graph.Graph, options Options) {
		t.Helper()
		before := snapshot(t, dir.Path)
		if _, err := Init(dir.Path, g, options); err == nil || !strings.Contains(err.Error(), want) || !maps.EqualFunc(before, snapshot(t, dir.Path), bytes.Equal) {
			t.Errorf("got %v, want %q and no change", err, want)
		}
	}
	refuses("another graph", ring, Options{})
	refuses("made for --target compose", nil, Options{Target: kubernetes})
	refuses("made with --name mesh", nil, Options{Name: "other"})
	edit(t, dir.Config(1), "awake_watts: 0.06", "awake_watts: -1")
	refuses("node.yaml: power.awake_watts is -1", nil, Options{Port: 8000})
	settings := filepath.Join(dir.Path, netdir.DeploymentFile)
	edit(t, settings, `"compose.yaml"`, `"../compose.yaml"`)
	refuses("is damaged", nil, Options{})
	edit(t, settings, `"version": 1`, `"version": 2`)
	refuses("upgrade ctl", nil, Options{})
	check(t, os.Remove(settings))
	refuses("holds a test network", path3(t), Options{Target: compose})
}
