package read

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"strings"
	"testing"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a Buffer cannot fail
	_ = w.Close()
	return packed.String()
}

func TestCompressedFiles(t *testing.T) {
	testReadings(t, "edgelist", []reading{
		{name: "gzip", text: gzipped("a b 2\n"), rows: "a,b,2"},
		{name: "joined", text: gzipped("a b 2\n") + gzipped("b c 3\n"), rows: "a,b,2 b,c,3"},
		{name: "twice", text: gzipped(gzipped("\xff\xfea\x00 \x00b\x00")), rows: "a,b,1"},
		{name: "bzip2", text: "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x66\x70\x5e\x40\x00\x00\x02\x59\x00\x00\x10\x40\x00\x10\x00\x30\x00\x20\x00\x30\xcd\x00\xc1\xa5\x00\x9c\x5d\xc9\x14\xe1\x42\x41\x99\xc1\x79\x00", rows: "a,b,2"},
	})
	whole := gzipped("a b 2\n")
	testRefusals(t, []refusal{{"cut short", whole[:len(whole)-3], "", "cut short"}, {"header only", whole[:4], "", "cut short"}})
}

func TestUnpackingStopsAtTheLimit(t *testing.T) {
	// The damage at the end is never reached.
	packed := gzipped(strings.Repeat("a b\n", 100_000)) + "damage"
	if _, err := unpack([]byte(packed), 1000); !errors.Is(err, errTooManyBytes) {
		t.Errorf("got %v", err)
	}
}

func TestStandardInput(t *testing.T) {
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	var err error
	if os.Stdin, err = os.Open(save(t, gzipped("graph { a -- b }"))); err != nil {
		t.Fatal(err)
	}
	defer os.Stdin.Close()
	if got, err := Load("-", Options{}); err != nil || rowsOf(got.Graph) != "a,b,1" {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = Load("-", Options{})
	wantError(t, err, "standard input: the file is empty")
}
