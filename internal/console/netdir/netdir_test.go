package netdir

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/contract/pki"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAFolderOfVersion1OpensWhole(t *testing.T) {
	// In virtual time, so that the certificates never expire.
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)))
		dir, err := Open("testdata/v1")
		check(t, err)
		g, err := dir.Graph()
		check(t, err)
		operator, err := dir.Operator()
		check(t, err)
		for id, name := range []string{"007", "Oslo"} {
			node, err := config.Load(dir.Config(id))
			check(t, err)
			credentials, err := pki.Load(node.Credentials.Authority, node.Credentials.Certificate, node.Credentials.Key)
			check(t, err)
			_, err = pki.LoadOverlayKey(node.Credentials.OverlayKey)
			check(t, err)
			check(t, credentials.VerifyOperator(operator.Sign([]byte("run"))))
			holder := pki.HolderOf(credentials.Certificate.Leaf)
			certified, isNode := holder.Name, holder.IsNode
			if !isNode || certified != name || node.Name != name || node.Network.Topology != g.Hash() ||
				node.Links[0].Address != dir.Nodes[1-id].Link || graph.Decimal(*node.Links[0].Weight).String() != "1.5" {
				t.Errorf("node %d is %q, with %+v", id, certified, node)
			}
		}
	})
}

func TestDamageIsNamed(t *testing.T) {
	for _, c := range []struct{ file, old, new, want string }{
		{indexFile, `"version": 1`, `"version": 2`, "upgrade ctl"},
		{indexFile, "{", "[", "is damaged"},
		{indexFile, `"1-oslo"`, `"../.."`, "lies outside"},
		{graphFile, "1.5", "2.5", "has been changed"},
	} {
		path := t.TempDir()
		check(t, os.CopyFS(path, os.DirFS("testdata/v1")))
		text, err := os.ReadFile(filepath.Join(path, c.file))
		check(t, err)
		check(t, os.WriteFile(filepath.Join(path, c.file), []byte(strings.Replace(string(text), c.old, c.new, 1)), 0o644))
		dir, err := Open(path)
		if err == nil {
			_, err = dir.Graph()
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s in %s: got %v, want %q", c.new, c.file, err, c.want)
		}
	}
}

func TestExpiredCertificatesAreNamedAndCanBeRenewed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(time.Date(2050, 1, 1, 0, 0, 0, 0, time.UTC)))
		path := t.TempDir()
		check(t, os.CopyFS(path, os.DirFS("testdata/v1")))
		dir, err := Open(path)
		check(t, err)
		if _, err := dir.Operator(); err == nil || !strings.Contains(err.Error(), "ctl renew") {
			t.Fatalf("got %v", err)
		}
		until := time.Now().Add(time.Hour)
		check(t, dir.Renew(until))
		operator, err := dir.Operator()
		check(t, err)
		node, err := pki.Load(dir.File(1, authorityFile), dir.File(1, nodeFile), dir.File(1, nodeKeyFile))
		check(t, err)
		check(t, node.VerifyOperator(operator.Sign(nil)))
		if pki.HolderOf(node.Certificate.Leaf).Name != "Oslo" || !node.Expires.Equal(until) || operator.VerifyOperator(node.Sign(nil)) == nil {
			t.Errorf("the node is %q until %v, or has become an operator", node.Certificate.Leaf.Subject, node.Expires)
		}
	})
}

func FuzzIndex(f *testing.F) {
	f.Add([]byte(`{"version": 1, "nodes": [{"name": "a", "folder": "0-a"}]}`))
	f.Add([]byte(`{"version": 1, "nodes": [{"name": "a", "folder": "../../x"}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		path := t.TempDir()
		check(t, os.WriteFile(filepath.Join(path, indexFile), text, 0o644))
		if dir, err := Open(path); err == nil && !strings.HasPrefix(dir.Config(len(dir.Nodes)-1), filepath.Join(path, nodesFolder)) {
			t.Errorf("a node's files lie at %s", dir.Config(len(dir.Nodes)-1))
		}
	})
}
