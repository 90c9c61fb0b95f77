package report

import (
	"bytes"
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.com/torpor/algos"
	"example.com/torpor/graph"
)

// fixture returns a document as the first release wrote it. Never regenerate these.
func fixture(t testing.TB, kind string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + kind + "-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func mustRead(t *testing.T, text string) Saved {
	t.Helper()
	saved, err := ReadSaved(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func TestDocumentsOfVersion1ReadWhole(t *testing.T) {
	d := mustRead(t, fixture(t, "result")).Result
	north, link := d.Nodes.Values[2], d.Graph.Edges[2]
	if d.Algorithm != "sssp/sweep" || !d.Check.Passed || !slices.Equal(d.Nodes.Keys, []string{"1", "2", "10"}) ||
		string(north.Output.Values[0]) != "5.75" || len(north.Spells) == 0 || north.Spells[0] == (algos.Spell{}) {
		t.Errorf("got %+v", d)
	}
	if node := d.Graph.Nodes[2]; node.Label != "Bodø" || *node.Position != (graph.Position{X: 14.4, Y: 67.3, Geographic: true}) ||
		link.Source != "2" || link.Target != "10" || link.Weight != "1.25" || link.Messages[0] == 0 {
		t.Errorf("got %+v", d.Graph)
	}
	if c := mustRead(t, fixture(t, "comparison")).Comparison; c.Problem != "sssp" || c.Results[0].Verdict() != "passed" || c.Results[1].Verdict() != "skipped" {
		t.Errorf("got %+v", c)
	}
	if g := mustRead(t, fixture(t, "growth")).Growth; g.Generator != "path:N" || g.Sizes[1].Nodes != 8 || g.Sizes[1].Results[0].Cost.Rounds != 21 {
		t.Errorf("got %+v", g)
	}
}

func TestAResultReadsAsShellsSaveIt(t *testing.T) {
	plain := fixture(t, "result")
	windows := strings.ReplaceAll(plain, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	for name, text := range map[string]string{
		"UTF-16": wide, "byte-order mark": "\uFEFF" + windows, "Windows-1252": strings.ReplaceAll(windows, "ø", "\xf8"),
		"a field of a later release": strings.Replace(plain, "{", `{"colour": [1],`, 1),
	} {
		if got := mustRead(t, text); !reflect.DeepEqual(got.Result, mustRead(t, plain).Result) || (got.Warning != "") != (name == "Windows-1252") {
			t.Errorf("%s: the result reads differently, or with the warning %q", name, got.Warning)
		}
	}
}

func TestWhatCannotBeDrawnIsRefusedWithItsCause(t *testing.T) {
	result := fixture(t, "result")
	with := func(old, replacement string) string { return strings.Replace(result, old, replacement, 1) }
	for _, c := range []struct{ text, want string }{
		{" \n", "empty"},
		{result[:len(result)/2], "cut short"},
		{`{"version": 1,}`, "line 1 is not JSON"},
		{result + result, "is not JSON"},
		{"warning: something\n" + result, "not a result"},
		{"source,target\na,b\n", "not a result"},
		{`{"nodes": [], "links": [], "version": 3}`, "not a result"},
		{`{"id": "x", "algorithm": "sssp/sweep", "routes": {}}`, "not a result"},
		{`{"version": 2, "algorithm": {"name": "sssp"}}`, "version 2, and this ctl reads up to 1"},
		{with(`"done"`, `"failed", "error": "node 7 crashed\u001b[2J"`), `failed: node 7 crashed\u001b[2J`},
		{with(`"done"`, `"running"`), "--wait"},
		{with(`"seed": 1`, `"seed": "one"`), `"seed" holds a string`},
		{with(`"target": "2"`, `"target": "3"`), "lacks an end"},
		{with(`"id": "2"`, `"id": "1"`), `disagree about node "1"`},
		{with(`"awake_spells": [`, `"awake_spells": [[5,1,1],`), "impossible spell"},
		{`{"problem": "sssp", "results": []}`, "0 results"},
		{`{"problem": "sssp", "results": [` + result + "," + with(`"target": "2"`, `"target": "10"`) + `]}`, "different graphs"},
		{`{"problem": "sssp", "sizes": [{"nodes": 0}]}`, "0 nodes"},
	} {
		if _, err := ReadSaved(strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func FuzzIndentChangesOnlySpace(f *testing.F) {
	f.Add(fixture(f, "result"))
	f.Add(`[[1,[2,3]],["a\"[\\",{}],[],{"a":[[1],{"b":null}]}]`)
	f.Fuzz(func(t *testing.T, text string) {
		var compact, again bytes.Buffer
		if json.Compact(&compact, []byte(text)) != nil {
			return
		}
		if err := json.Compact(&again, indent(compact.Bytes())); err != nil || again.String() != compact.String() {
			t.Errorf("%s became %s: %v", &compact, &again, err)
		}
	})
}
