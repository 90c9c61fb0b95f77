package config

import (
	"os"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"example.com/torpor/graph"
)

// sample is the annotated file in the docs, so that it stays valid.
func sample(t testing.TB) string {
	page, err := os.ReadFile("../../../docs/configuration.md")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(string(page), "```yaml\n")
	text, _, _ = strings.Cut(text, "```")
	return text
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	node, err := parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return node
}

func TestTheSampleReadsHoweverItWasSaved(t *testing.T) {
	text := sample(t)
	want := mustParse(t, text)
	if want.Links[0].Peer != "Bergen" || graph.Decimal(*want.Links[0].Weight).String() != "305.5" || want.Admin.Advertise != "oslo.example:7000" {
		t.Errorf("got %+v", want)
	}
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, saved := range map[string]string{
		"BOM": "\ufeff" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "UTF-16": string(wide), "fenced": "---\n" + text + "---\n",
		"capitals": strings.NewReplacer("name:", "NAME:", "peer:", `"Peer":`, "links:", "Links:").Replace(text), "decimal comma": strings.ReplaceAll(text, "305.5", "305,5"),
	} {
		if got := mustParse(t, saved); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestNamesAndNumbersStayAsWritten(t *testing.T) {
	for _, name := range []string{"007", "1.10", "no", "1e3"} {
		node := mustParse(t, strings.NewReplacer("name: Oslo", "name: "+name, "nodes: 40", "nodes: 010").Replace(sample(t)))
		if node.Name != name || node.Network.Nodes != 10 {
			t.Errorf("%s and 010 became %s and %d", name, node.Name, node.Network.Nodes)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"log_level:", "loglevel:", `unknown key "loglevel"`},
		{"  seeds:", "  seed:", `unknown key "seed"`},
		{"version: 1", "version: 2", "upgrade noded"},
		{"name: Oslo", "name:", "name: a node has an empty name"},
		{"name: Oslo", "name: [a]", "line 2: a value of kind seq"},
		{"name: Oslo", "name: Oslo\nname: Rome", "already defined"},
		{"name: Oslo", "name: Bergen", "this node itself"},
		{"nodes: 40", "nodes: 1.5", `"1.5" is not a whole number`},
		{"nodes: 40", "nodes: 2", "alone are 3"},
		{"weight: 305.5", "weight: -1", "weight -1 is negative"},
		{"weight: 305.5", "weight: 3,055", `"3,055" is not a number`},
		{"weight: 305.5", "weight: 0.1234567", "6 decimal places"},
		{"weight: 305.5", "weight:", `link to "Bergen" is missing`},
		{"peer: Bergen", "peer: Stockholm", "listed twice"},
		{"bergen.example:7002", "bergen.example", "write HOST:PORT"},
		{"0.0.0.0:7002", "0.0.0.0:70000", "link.listen"},
		{"advertise: oslo.example:7003", "", "overlay.advertise is \"0.0.0.0:7003\", which others cannot dial"},
		{"0.0.0.0:7002", "0.0.0.0:7003", "link.listen and overlay.listen are both"},
		{"topology: 6f1c", "topology: x", "copy the 32 digits"},
		{"  nodes: 40", "\tnodes: 40", "not tabs"},
		{"key: node.key", "key:", "credentials.key is missing"},
		{"log_level: info", "log_level: loud", "use debug, info"},
		{"log_level: info", "faults: {loss: 5}", "from 0 to 1"},
		{"log_level: info", "faults: {clock_offset: 5}", "not a duration"},
		{"log_level: info", "---\nname: Rome", "more than one"},
		{sample(t), "# nothing\n", "the file is empty"},
	} {
		if _, err := parse([]byte(strings.Replace(sample(t), c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.new, err, c.want)
		}
	}
}

func FuzzAValidConfigSurvivesWriting(f *testing.F) {
	for _, name := range []string{"Oslo", `"null"`, `"~"`, `" a: #b"`, "0x10", `"- 'x'"`} {
		f.Add(strings.Replace(sample(f), "name: Oslo", "name: "+name, 1) + "faults: {loss: 0.05, clock_offset: -90s}\n")
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := parse([]byte(text))
		if err != nil {
			return
		}
		written, err := want.Marshal()
		if err != nil {
			t.Fatal(err)
		}
		if got := mustParse(t, string(written)); got.Name != want.Name || !reflect.DeepEqual(got.Faults, want.Faults) || len(want.Links) > 0 && !reflect.DeepEqual(got.Links, want.Links) {
			t.Errorf("%+v came back as %+v", want, got)
		}
	})
}
