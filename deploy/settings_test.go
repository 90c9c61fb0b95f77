package deploy

import (
	"os"
	"path/filepath"
	"testing"

	"example.com/torpor/internal/console/netdir"
)

func TestSettingsOfVersion1OpenWhole(t *testing.T) {
	d := &deployment{path: "testdata/v1", graph: path3(t)}
	check(t, d.load())
	if d.Target != "systemd" || d.Name != "torpor-dep" || d.Port != 7100 || d.Seats["1"] != (seat{Host: "vm1.example", Block: 1}) || d.Written["bin/noded"] == "" {
		t.Errorf("got %+v", d.settings)
	}
}

func FuzzSettings(f *testing.F) {
	f.Add([]byte(`{"version": 1, "target": "compose", "name": "a", "port": 7000, "written": {"compose.yaml": "0"}}`))
	f.Add([]byte(`{"version": 1, "target": "compose", "name": "a", "port": 7000, "written": {"../x": "0"}}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		d := &deployment{path: t.TempDir(), graph: path3(t)}
		check(t, os.WriteFile(filepath.Join(d.path, netdir.DeploymentFile), text, 0o600))
		if d.load() != nil {
			return
		}
		for written := range d.Written {
			if !filepath.IsLocal(written) {
				t.Errorf("init would touch %s", written)
			}
		}
	})
}
